using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// The likelihood's modes and the homoskedastic equations' roots under rough traces. Every estimator's roots lie near them,
/// and finding them costs nothing in n. Points are δ times <see cref="LagStructure.Scales"/>.
/// </summary>
internal sealed class RootSearch
{
    // Second roots usually lie a little above a time lag of one.
    private const double BeyondUnitRoot = 1.3;

    // With similar W1 and W3 the likelihood may have a second mode, with their roles exchanged.
    private static readonly (double Spatial, double Error)[] Corners = [(0, 0), (0.6, -0.4), (-0.4, 0.7)];

    private readonly CrossProducts products;
    private readonly LagStructure structure;
    private readonly SearchTraces traces;

    public RootSearch(CrossProducts products, bool corrected)
    {
        Work.Report("Searching", 0);
        (this.products, structure) = (products, products.Data.Structure);
        traces = new SearchTraces(structure);
        Rough = Scaled(new EstimatingEquations(products, new TraceAdjustment(structure, traces, corrected)));
        Vector<double>[] corners = [.. Corners.Take(structure.W1 is null || structure.W3 is null ? 1 : Corners.Length).Select(corner =>
            products.LeastSquares(corner.Spatial / (structure.W1?.BasisRadius ?? 1), corner.Error / (structure.W3?.BasisRadius ?? 1)).PointwiseMultiply(structure.Scales))];
        IReadOnlyList<Maximum> modes = Ascent(products, traces).SolveFrom(corners);
        Starts = [.. modes.Select(mode => mode.Point), .. corners];
        Roots = corrected ? RootsFrom(Starts) : [.. modes.Select(mode => new RoughRoot(mode.Point, true, mode.Iterations))];
    }

    /// <summary>The rough equations.</summary>
    public VectorFunction Rough { get; }

    /// <summary>Where the search began, the highest mode first.</summary>
    public IReadOnlyList<Vector<double>> Starts { get; }

    public IReadOnlyList<RoughRoot> Roots { get; }

    /// <summary>The best guess at the estimate.</summary>
    public Vector<double> Pilot => Roots.FirstOrDefault(root => root.IsCandidate)?.Point ?? Starts[0];

    public static Vector<double> WithTimeLag(Vector<double> point, double timeLag) => point.MapIndexed((a, value) => a == 0 ? timeLag : value, Zeros.Include);

    /// <summary>The concentrated equations as a function of a point.</summary>
    public static VectorFunction Scaled(EstimatingEquations equations) =>
        point => equations.Concentrated(point.PointwiseDivide(equations.Structure.Scales))?.PointwiseDivide(equations.Structure.Scales);

    /// <summary>The maximiser of the concentrated likelihood, or of the adjusted one.</summary>
    public static NewtonMaximum Ascent(CrossProducts products, ITraces traces, bool corrected = false)
    {
        LagStructure structure = products.Data.Structure;
        var likelihood = new Likelihood(products, traces);
        var score = new EstimatingEquations(products, new TraceAdjustment(structure, traces, corrected));
        return new NewtonMaximum(point => products.Concentrate(point.PointwiseDivide(structure.Scales)) is { } at && score.Score(at) is { } gradient
            ? new Objective(corrected ? likelihood.Adjusted(at) : likelihood.Conditional(at), gradient.SubVector(products.Data.BetaCount, structure.Count).PointwiseDivide(structure.Scales))
            : null)
        {
            Tolerance = 1e-8,
        };
    }

    /// <summary>The rough adjusted likelihood, by which stable roots are ranked.</summary>
    public double Height(Parameters at) => traces.Covers(structure.Unpack(at.Delta)) ? new Likelihood(products, traces).Adjusted(at) : double.NegativeInfinity;

    /// <summary>The smallest standard error at the pilot, roughly; zero if it is unknown.</summary>
    public double SmallestError() =>
        products.Concentrate(Pilot.PointwiseDivide(structure.Scales)) is { } at && Differences.Central(Rough, Pilot) is { } jacobian && Dense.TryInvert(jacobian) is { } inverse
            ? Math.Sqrt(at.Sigma2 * inverse.Diagonal().AbsoluteMinimum())
            : 0;

    /// <summary>The largest factor by which correlation between the equations inflates a standard error at the pilot.</summary>
    public double Inflation() => Differences.Central(Rough, Pilot) is { } jacobian && Dense.TryInvert(jacobian) is { } inverse
        ? Math.Sqrt(jacobian.Diagonal().PointwiseMultiply(inverse.Diagonal()).AbsoluteMaximum())
        : 1;

    /// <summary>Points on both sides of the pilot along the ridge on which λ1 and λ3 trade places; none unless the model has both.</summary>
    public IEnumerable<Vector<double>> RidgeStarts()
    {
        Vector<double> pilot = Pilot;
        foreach (double share in structure.W1 is null || structure.W3 is null ? [] : (double[])[0.25, -0.25, 0.6, -0.6])
        {
            double shift = share * (1 - Math.Max(pilot[1], pilot[^1]));
            yield return pilot.MapIndexed((a, value) => value + (shift * (a == 0 ? 0 : a == 1 ? 1 : a == pilot.Count - 1 ? -1 : -pilot[0])), Zeros.Include);
        }
    }

    private RoughRoot[] RootsFrom(IReadOnlyList<Vector<double>> starts)
    {
        var newton = new NewtonRoot(Rough) { MostIterations = 30, Tolerance = 1e-8 };
        IReadOnlyList<Root> near = newton.SolveFrom(starts);
        if (!near.Any(root => root.IsStable))
        {
            // Newton's method is as content with a saddle; climbing the adjusted likelihood is not. Without a root the climb runs off in ρ.
            NewtonMaximum climb = Ascent(products, traces, corrected: true) with { LongestStep = 0.05, MostIterations = 30 };
            near = [.. newton.SolveFrom(climb.SolveFrom(starts.Take(1)).Select(top => top.Point)).Where(root => root.IsStable), .. near];
        }

        IEnumerable<Root> far = newton.SolveFrom([WithTimeLag(starts[0], BeyondUnitRoot)]).Where(root => near.All(known => (known.Point - root.Point).InfinityNorm() > 1e-5));
        return [.. near.Select(root => new RoughRoot(root.Point, root.IsStable, root.Iterations)), .. far.Select(root => new RoughRoot(root.Point, root.IsStable && root.Point[0] < 1, root.Iterations))];
    }
}

/// <summary>A root of the rough equations. It is a candidate if it is stable, unless it lies past a unit root and was found only by looking there.</summary>
internal sealed record RoughRoot(Vector<double> Point, bool IsCandidate, int Iterations);
