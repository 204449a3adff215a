using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The parts of the likelihood and of its adjustment that depend on δ and the weights alone.</summary>
internal interface ITraces
{
    /// <summary>Whether they can be had at a δ that the model admits.</summary>
    bool Covers(Lags lags);

    /// <summary>log|I - λW| and its derivatives, for W1 or W3.</summary>
    LogDeterminant LogDeterminant(SpatialOperator w, double lambda);

    /// <summary>tr K^a_j at a T + j, for K^a_j = B3 W_a 𝓑^{j-ℓ} B1⁻¹ B3⁻¹ and j = 0..T-1; zero for j &lt; ℓ.</summary>
    double[] Responses(Lags lags);
}

/// <summary>K^a_j as a function of an eigenvalue of W, where W1 and W2 are multiples of one matrix W.</summary>
internal static class ScalarResponses
{
    /// <summary>Writes the values at z in the order of <see cref="ITraces.Responses"/>, for W1 = W and W2 = <paramref name="second"/> W.</summary>
    public static void At(LagStructure structure, Lags lags, Complex z, Span<Complex> values, double second = 1)
    {
        Complex impact = 1 / (1 - (lags.Spatial * z)), root = (lags.Time + (lags.SpaceTime * second * z)) * impact;
        for (int a = 0; a < structure.Rows.Count; a++)
        {
            DynamicRow row = structure.Rows[a];
            Complex value = row.W is null ? impact : row.Lag == 0 ? z * impact : second * z * impact;
            values[a * structure.Periods] = 0;
            for (int j = row.Lag; j < structure.Periods; j++, value *= root)
            {
                values[(a * structure.Periods) + j] = value;
            }
        }
    }

    /// <param name="structure">The model.</param>
    /// <param name="lags">δ.</param>
    /// <param name="rule">The rule of W; null for a model without spatial lags of the response.</param>
    /// <param name="second">The multiple of W that stands for W2.</param>
    public static double[] Traces(LagStructure structure, Lags lags, TraceRule? rule, double second = 1)
    {
        rule ??= new TraceRule([0], [structure.Units]);
        var traces = new double[structure.Rows.Count * structure.Periods];
        var values = new Complex[traces.Length];
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            At(structure, lags, rule.Nodes[q], values, second);
            for (int f = 0; f < traces.Length; f++)
            {
                traces[f] += (rule.Weights[q] * values[f]).Real;
            }
        }

        return traces;
    }
}
