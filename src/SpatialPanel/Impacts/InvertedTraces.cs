using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Impacts;

/// <summary>
/// f = tr(M⁻¹P) / n by selected inversion, for M = a I - Σ c_k W_k with common coefficients. It is exact however far
/// responses reach. Each ∂f/∂c_k takes one more inversion, and a ∂f/∂a + Σ c_k ∂f/∂c_k = -f gives the last derivative.
/// </summary>
internal static class InvertedTraces
{
    /// <summary>For each source, the value and its derivatives as in <see cref="Averages"/>; null where the factors would be too large.</summary>
    public static Vector<double>[]? TryCompute(LagSystem system, IReadOnlyList<FittedTerm> lags, IReadOnlyList<IReadOnlyList<LagTerm>> sources, int length)
    {
        LagTerm[] now = [.. system.Terms.Where(term => term.Lag == 0)];
        Vector<double>? Traces(params LagTerm[] more) => new LagSystem(system.Size, [.. now, .. more]).ExactLongRunDiagonals(sources) is { } diagonals
            ? Vector<double>.Build.DenseOfEnumerable(diagonals.Select(diagonal => diagonal.Average()))
            : null;
        if (Traces() is not { } values)
        {
            return null;
        }

        // The step is short against the distance to the nearest pole.
        double diagonal = 1 - now.Where(term => term.W is null).Sum(term => term[0]), reach = Math.Abs(diagonal) * Math.Max(1e-4, 1 - system.Impact.Strength);
        Dictionary<SpatialOperator, Vector<double>> slopes = now.Operators().ToDictionary(w => w, w =>
        {
            double step = 1e-6 * reach / w.BasisRadius;
            return (Traces(new LagTerm(0, step, w))! - values) / step;
        });
        Vector<double> ownSlope = now.Where(term => term.W is not null).Aggregate(values, (sum, term) => sum + (term[0] * slopes[term.W!])) / diagonal;
        return [.. values.Select((value, source) =>
        {
            Vector<double> result = Vector<double>.Build.Dense(length);
            result[0] = value;
            foreach ((LagTerm term, FittedTerm lag) in system.Terms.Zip(lags).Where(pair => pair.First.Lag == 0))
            {
                result[1 + lag.Coefficients[0]] += (term.W is null ? ownSlope : slopes[term.W])[source];
            }

            return result;
        })];
    }
}
