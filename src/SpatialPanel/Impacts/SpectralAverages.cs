using System.Numerics;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using Derivatives = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace SpatialPanel.Impacts;

/// <summary>
/// With common coefficients and one W, D_h = d_h(W) for a scalar function d_h that obeys the same recursion. Its trace and
/// its total are then weighted sums over a few values of d_h, whatever the number of units.
/// </summary>
/// <param name="system">The terms in the response, with their values.</param>
/// <param name="lags">The same terms, with their coefficients' positions.</param>
/// <param name="source">The W through which the regressor enters with coefficient 1; null for the identity.</param>
/// <param name="horizon">The last horizon.</param>
/// <param name="length">That of each vector of <see cref="Averages"/>.</param>
internal sealed class SpectralAverages(LagSystem system, IReadOnlyList<FittedTerm> lags, SpatialOperator? source, int horizon, int length)
{
    private const double FullAccuracy = 1e-14;

    /// <summary>One for each horizon from 0; null if the matrices differ, or no table resolves d_h.</summary>
    public Averages[]? TryCompute(Func<Probes> probes)
    {
        (TraceRule? direct, TraceRule? total) = system.Terms.Operators() switch
        {
            // d_h is linear in the source's W, whose averages then do as its eigenvalue.
            [] => (At(source is null ? 0 : Enumerable.Range(0, system.Size).Average(i => source.Matrix[i, i])), At(source?.Matrix.RowSums().Average() ?? 0)),
            [SpatialOperator w] when source is null || source == w => (w.Traces(Degree(w, probes().Tolerance), probes()), TotalRule(w)),
            _ => (null, null),
        };
        return direct is null || total is null ? null : [.. Apply(direct).Zip(Apply(total), (trace, sum) => new Averages(trace / system.Size, sum / system.Size))];
    }

    private TraceRule At(double eigenvalue) => new([eigenvalue], [system.Size]);

    // The last horizon has the pole of highest order, but may drown the first if the process is explosive.
    private int? Degree(SpatialOperator w, double tolerance)
    {
        int? Resolving(int h) => PolynomialBasis.DegreeFor(w.Spectrum.IsReal, w.BasisRadius, z => Steps(z, h)[h], tolerance);
        return system.Impact.Strength < 1 && Resolving(0) is int first && (horizon == 0 ? first : Resolving(horizon)) is int last ? Math.Max(first, last) : null;
    }

    // 1'f(W)1 is n f(s) when every row sums to s, and otherwise follows from the moments 1'p_j(W)1.
    private TraceRule? TotalRule(SpatialOperator w)
    {
        double? common = w.Cache.Get(nameof(TotalRule), () => w.Matrix.RowSums() is var sums && sums.Max() - sums.Min() <= 1e-14 * Math.Abs(sums[0]) ? sums[0] : (double?)null);
        return common is double sum ? At(sum) : Degree(w, FullAccuracy) is not int degree ? null : w.Cache.Get((nameof(TotalRule), degree), () =>
        {
            PolynomialBasis basis = w.Basis(degree);
            var moments = new double[degree + 1];
            Block current = Block.Ones(w.Size, 1);
            Block? previous = null;
            for (int j = 0; j <= degree; j++)
            {
                moments[j] = current.ColumnSums()[0];
                (previous, current) = (basis.IsChebyshev ? current : null, w.Matrix.Multiply(current, Block.Uninitialized(w.Size, 1), (previous is null ? 1 : 2) / basis.Radius, -1, previous));
            }

            return new TraceRule(basis.Nodes, basis.Weights(moments));
        });
    }

    private Derivatives[] Apply(TraceRule rule)
    {
        Derivatives[] sums = [.. Enumerable.Range(0, horizon + 1).Select(_ => Derivatives.Build.Dense(length))];
        foreach ((Complex z, Complex weight) in rule.Nodes.Zip(rule.Weights))
        {
            void Add(int place, Complex[] path)
            {
                for (int h = 0; h <= horizon; h++)
                {
                    sums[h][place] += (weight * path[h]).Real;
                }
            }

            Complex[] steps = Steps(z, horizon);
            Add(0, steps);

            // A derivative obeys the same recursion, forced by the coefficient's own regressor.
            for (int k = 0; length > 1 && k < lags.Count; k++)
            {
                LagTerm term = system.Terms[k];
                Add(1 + lags[k].Coefficients[0], Recur(z, h => h < term.Lag ? 0 : (term.W is null ? 1 : z) * steps[h - term.Lag], horizon));
            }
        }

        return sums;
    }

    private Complex[] Steps(Complex z, int last) => Recur(z, _ => source is null ? 1 : z, last);

    private Complex[] Recur(Complex z, Func<int, Complex> forcing, int last)
    {
        var path = new Complex[last + 1];
        for (int h = 0; h <= last; h++)
        {
            Complex right = forcing(h), left = 1;
            foreach (LagTerm term in system.Terms)
            {
                Complex coefficient = term[0] * (term.W is null ? 1 : z);
                left -= term.Lag == 0 ? coefficient : 0;
                right += term.Lag > 0 && term.Lag <= h ? coefficient * path[h - term.Lag] : 0;
            }

            path[h] = right / left;
        }

        return path;
    }
}
