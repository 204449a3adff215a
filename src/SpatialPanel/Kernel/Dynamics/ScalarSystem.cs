using System.Numerics;

namespace SpatialPanel.Kernel;

/// <summary>
/// A <see cref="StackedSystem"/> with a number in place of each matrix. With one matrix W, every block of O_j D is the
/// function of W that this evaluates, so W's spectral tables give its trace and diagonal.
/// </summary>
internal sealed class ScalarSystem
{
    private readonly IReadOnlyList<LagOperator> terms;
    private readonly int[][] matrixOf;

    public ScalarSystem(IReadOnlyList<LagOperator> terms, TimeSlots slots)
    {
        List<SpatialOperator> matrices = [.. terms.SelectMany(term => term.Matrices).Distinct()];
        (this.terms, Slots, Matrices) = (terms, slots, matrices);
        matrixOf = [.. terms.Select(term => term.ByPeriod.Select(w => w is null ? -1 : matrices.IndexOf(w)).ToArray())];
    }

    public IReadOnlyList<SpatialOperator> Matrices { get; }

    public TimeSlots Slots { get; }

    /// <summary>The number of blocks: term j's are at j * Slots.Count + slot.</summary>
    public int Count => terms.Count * Slots.Count;

    /// <summary>The blocks of every O_j D when matrix a is the number <c>node[a]</c>.</summary>
    public Complex[] Responses(ReadOnlySpan<double> coefficients, params ReadOnlySpan<Complex> node)
    {
        int periods = Slots.Periods, count = Slots.Count;
        var responses = new Complex[Count];
        Span<Complex> path = stackalloc Complex[periods], value = stackalloc Complex[terms.Count];
        Complex inverse = 1;
        for (int s = 0; s < (Slots.IsStationary ? 1 : periods); s++)
        {
            for (int t = s; t < periods; t++)
            {
                if (t == 0 || !Slots.IsStationary)
                {
                    inverse = ValuesIn(t, coefficients, node, value);
                }

                Complex sum = t == s ? 1 : 0;
                for (int j = 0; j < value.Length; j++)
                {
                    int lag = terms[j].Lag;
                    sum += lag > 0 && t - lag >= s ? coefficients[j] * value[j] * path[t - lag] : 0;
                }

                path[t] = sum * inverse;
                for (int j = 0; j < value.Length; j++)
                {
                    int lag = terms[j].Lag;
                    responses[(j * count) + Slots.Of(t, s)] = t - lag >= s ? value[j] * path[t - lag] : 0;
                }
            }
        }

        return responses;
    }

    /// <summary>The trace of every block under a rule.</summary>
    public double[] Traces(ReadOnlySpan<double> coefficients, NodeRule rule)
    {
        var traces = new double[Count];
        foreach ((Complex[] node, Complex weight) in rule.Points)
        {
            Complex[] responses = Responses(coefficients, node);
            for (int b = 0; b < traces.Length; b++)
            {
                traces[b] += (weight.Real * responses[b].Real) - (weight.Imaginary * responses[b].Imaginary);
            }
        }

        return traces;
    }

    // Writes each term's number in period t, and returns 1 / B_t.
    private Complex ValuesIn(int t, ReadOnlySpan<double> coefficients, ReadOnlySpan<Complex> node, Span<Complex> value)
    {
        Complex filter = 1;
        for (int j = 0; j < value.Length; j++)
        {
            value[j] = matrixOf[j][t] < 0 ? 1 : node[matrixOf[j][t]] / terms[j].Radius;
            filter -= terms[j].Lag == 0 ? coefficients[j] * value[j] : 0;
        }

        return 1 / filter;
    }
}
