using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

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
