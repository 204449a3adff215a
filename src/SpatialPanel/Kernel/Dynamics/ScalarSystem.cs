using System.Numerics;

namespace SpatialPanel.Kernel;

/// <summary>
/// A <see cref="StackedSystem"/> with a number in place of each matrix. With one matrix W, every block of O_j D is the
/// function of W that this evaluates, so W's spectral tables give its trace and diagonal.
/// </summary>
internal sealed class ScalarSystem
{
    private readonly int[] lags;
    private readonly double[] inverseRadii;
    private readonly int[][] matrixOf;

    public ScalarSystem(IReadOnlyList<LagOperator> terms, TimeSlots slots)
    {
        List<SpatialOperator> matrices = [.. terms.SelectMany(term => term.Matrices).Distinct()];
        (Slots, Matrices, lags, inverseRadii) = (slots, matrices, [.. terms.Select(term => term.Lag)], [.. terms.Select(term => 1 / term.Radius)]);
        matrixOf = [.. terms.Select(term => term.ByPeriod.Select(w => w is null ? -1 : matrices.IndexOf(w)).ToArray())];
    }

    public IReadOnlyList<SpatialOperator> Matrices { get; }

    public TimeSlots Slots { get; }

    /// <summary>The number of blocks: term j's are at j * Slots.Count + slot.</summary>
    public int Count => lags.Length * Slots.Count;

    /// <summary>The blocks of every O_j D when matrix a is the number <c>node[a]</c>.</summary>
    public Complex[] Responses(ReadOnlySpan<double> coefficients, params ReadOnlySpan<Complex> node)
    {
        var responses = new Complex[Count];
        Fill(coefficients, node, responses, new Complex[Slots.Periods + lags.Length]);
        return responses;
    }

    /// <summary>The trace of every block under a rule.</summary>
    public double[] Traces(ReadOnlySpan<double> coefficients, NodeRule rule)
    {
        var traces = new double[Count];
        Complex[] responses = new Complex[Count], scratch = new Complex[Slots.Periods + lags.Length];
        foreach ((Complex[] node, Complex weight) in rule.Points)
        {
            Fill(coefficients, node, responses, scratch);
            for (int b = 0; b < traces.Length; b++)
            {
                traces[b] += (weight.Real * responses[b].Real) - (weight.Imaginary * responses[b].Imaginary);
            }
        }

        return traces;
    }

    // Writes the same entries at every node; the others are zero.
    private void Fill(ReadOnlySpan<double> coefficients, ReadOnlySpan<Complex> node, Complex[] responses, Span<Complex> scratch)
    {
        (int periods, int count, bool stationary) = (Slots.Periods, Slots.Count, Slots.IsStationary);
        Span<Complex> path = scratch[..periods], value = scratch[periods..];
        Complex inverse = 1;
        for (int s = 0; s < (stationary ? 1 : periods); s++)
        {
            for (int t = s; t < periods; t++)
            {
                if (t == 0 || !stationary)
                {
                    inverse = ValuesIn(t, coefficients, node, value);
                }

                Complex sum = t == s ? 1 : 0;
                int slot = Slots.Of(t, s);
                for (int j = 0; j < lags.Length; j++)
                {
                    if (lags[j] > 0 && t - lags[j] >= s)
                    {
                        Complex response = responses[(j * count) + slot] = value[j] * path[t - lags[j]];
                        sum += new Complex(coefficients[j] * response.Real, coefficients[j] * response.Imaginary);
                    }
                }

                path[t] = sum * inverse;
                for (int j = 0; j < lags.Length; j++)
                {
                    if (lags[j] == 0)
                    {
                        responses[(j * count) + slot] = value[j] * path[t];
                    }
                }
            }
        }
    }

    // Writes each term's number in period t, and returns 1 / B_t.
    private Complex ValuesIn(int t, ReadOnlySpan<double> coefficients, ReadOnlySpan<Complex> node, Span<Complex> value)
    {
        (double real, double imaginary) = (1, 0);
        for (int j = 0; j < value.Length; j++)
        {
            value[j] = matrixOf[j][t] is >= 0 and int a ? new Complex(node[a].Real * inverseRadii[j], node[a].Imaginary * inverseRadii[j]) : Complex.One;
            if (lags[j] == 0)
            {
                (real, imaginary) = (real - (coefficients[j] * value[j].Real), imaginary - (coefficients[j] * value[j].Imaginary));
            }
        }

        double scale = 1 / ((real * real) + (imaginary * imaginary));
        return new Complex(real * scale, -imaginary * scale);
    }
}
