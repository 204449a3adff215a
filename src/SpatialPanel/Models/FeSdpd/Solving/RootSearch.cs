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

    /// <summary>The maximiser of the concentrated likelihood.</summary>
    public static NewtonMaximum Ascent(CrossProducts products, ITraces traces)
    {
        LagStructure structure = products.Data.Structure;
        var likelihood = new Likelihood(products, traces);
        var score = new EstimatingEquations(products, new TraceAdjustment(structure, traces, corrected: false));
        return new NewtonMaximum(point => products.Concentrate(point.PointwiseDivide(structure.Scales)) is { } at && score.Score(at) is { } gradient
            ? new Objective(likelihood.Conditional(at), gradient.SubVector(products.Data.BetaCount, structure.Count).PointwiseDivide(structure.Scales))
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

    private RoughRoot[] RootsFrom(IReadOnlyList<Vector<double>> starts)
    {
        var newton = new NewtonRoot(Rough) { MostIterations = 30, Tolerance = 1e-8 };
        IReadOnlyList<Root> near = newton.SolveFrom(starts);
        IEnumerable<Root> far = newton.SolveFrom([WithTimeLag(starts[0], BeyondUnitRoot)]).Where(root => near.All(known => (known.Point - root.Point).InfinityNorm() > 1e-5));
        return [.. near.Select(root => new RoughRoot(root.Point, root.IsStable, root.Iterations)), .. far.Select(root => new RoughRoot(root.Point, root.IsStable && root.Point[0] < 1, root.Iterations))];
    }
}

/// <summary>A root of the rough equations. It is a candidate if it is stable, unless it lies past a unit root and was found only by looking there.</summary>
internal sealed record RoughRoot(Vector<double> Point, bool IsCandidate, int Iterations);
