using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>tr f(W_1, ..., W_m) ≈ Re Σ weight f(node), a node holding a number for each matrix.</summary>
internal sealed record NodeRule((Complex[] Node, Complex Weight)[] Points)
{
    // The distance of the stencil's points from zero, in spectral radii.
    private const double Reach = 0.5;

    // Powers converge more slowly than Chebyshev's polynomials.
    private const int FewestPowers = 48;

    /// <summary>
    /// A stand-in for matrices that need not commute, whose cost is free of n. It is right for every product of at most
    /// two matrices, and with <paramref name="degree"/> also for the powers of each up to that degree.
    /// </summary>
    public static NodeRule Approximate(IReadOnlyList<SpatialOperator> matrices, int units, int? degree)
    {
        int m = matrices.Count;
        List<(Complex[] Node, Complex Weight)> points = [];
        for (int a = 0; a < m && degree is not null; a++)
        {
            TraceRule own = OwnRule(matrices[a], degree.Value);
            points.AddRange(own.Nodes.Select((node, q) => (matrices.Select((_, b) => b == a ? node : 0).ToArray(), own.Weights[q])));
        }

        if (m > (degree is null ? 0 : 1))
        {
            double Moment(SpatialOperator a, SpatialOperator b) => a.Matrix.TraceOfProduct(b.Matrix) / a.BasisRadius / b.BasisRadius;
            points.AddRange(Stencil(matrices, Matrix<double>.Build.Dense(m, m, (a, b) => a == b && degree is not null ? 0 : Moment(matrices[a], matrices[b]))));
        }

        return new NodeRule([.. points, (new Complex[m], units - points.Sum(point => point.Weight.Real))]);
    }

    // On the circle of the spectral radius, the powers beyond the degree would be taken for the identity, whose trace
    // is n. Under strong dependence that swamps the result; on a smaller circle they are merely left out.
    private static TraceRule OwnRule(SpatialOperator w, int degree)
    {
        degree = w.Spectrum.IsReal ? degree : Math.Max(degree, FewestPowers);
        TraceRule rule = w.Traces(degree, ProbePlan.Choose([w], 0.2, 1, Accuracy.Auto).Probes)!;
        if (w.Spectrum.IsReal || rule.Nodes.Length == w.Size)
        {
            return rule;
        }

        var inner = new PolynomialBasis(isChebyshev: false, w.BasisRadius * Math.Pow(1e-4, 1.0 / degree), degree);
        return new TraceRule(inner.Nodes, inner.Weights([.. Enumerable.Range(0, degree + 1).Select(power => power == 0 ? w.Size : rule.Trace(z => Complex.Pow(z / inner.Radius, power)))]));
    }

    // Two opposite points along each eigenvector reproduce the given second moments.
    private static IEnumerable<(Complex[], Complex)> Stencil(IReadOnlyList<SpatialOperator> matrices, Matrix<double> secondMoments)
    {
        var axes = Dense.Symmetrized(secondMoments).Evd(Symmetricity.Symmetric);
        return from axis in Enumerable.Range(0, matrices.Count)
               from step in new[] { -Reach, Reach }
               select (matrices.Select((w, a) => (Complex)(step * axes.EigenVectors[a, axis] * w.BasisRadius)).ToArray(), axes.EigenValues[axis] / (2 * Reach * Reach));
    }
}
