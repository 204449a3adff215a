using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>A local maximum, with the likelihood that it maximises.</summary>
internal sealed record Peak(ProfileLikelihood Likelihood, Profile Top, int Iterations, double LastStep)
{
    public Point At => Top.At;

    /// <summary>The least accurate probes behind it.</summary>
    public ProbePlan? Probing { get; init; }
}

/// <summary>
/// Newton ascent in coordinates on a scale of about one: λ and ρ times their spectral radii, and log(1 + d), which tames the
/// flat tail of the variance ratio and still reaches zero exactly.
/// </summary>
internal sealed record Climb(RandomEffectsData Data, ProfileLikelihood Likelihood)
{
    /// <summary>A ratio that gets this far is taken to be running away.</summary>
    public const double LargestRoot = 1e10;

    /// <summary>Keeps ρ where the likelihood is tabulated.</summary>
    public (double Lower, double Upper) Errors { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The same for d.</summary>
    public double MostRoot { get; init; } = 2 * LargestRoot;

    private double LagRadius => Data.Lag?.BasisRadius ?? 1;

    private double ErrorRadius => Data.Error?.BasisRadius ?? 1;

    public Peak? From(Point start)
    {
        var newton = new NewtonMaximum(Evaluate)
        {
            Lower = Coordinates(new(double.NegativeInfinity, Errors.Lower, 0)),
            Upper = Coordinates(new(double.PositiveInfinity, Errors.Upper, MostRoot)),
            LongestStep = 0.4,
            Tolerance = 1e-10,
        };
        return newton.Solve(Coordinates(start)) is { } found && Likelihood.At(PointAt(found.Point)) is { } top ? new Peak(Likelihood, top, found.Iterations, found.LastStep) : null;
    }

    private Objective? Evaluate(Vector<double> coordinates) => Likelihood.At(PointAt(coordinates)) is { } here
        ? new Objective(here.Value, Present(here.Score.Lag / LagRadius, here.Score.Error / ErrorRadius, here.Score.Root * (1 + here.At.Root)))
        : null;

    private Vector<double> Coordinates(Point point) => Present(point.Lag * LagRadius, point.Error * ErrorRadius, Math.Log(1 + point.Root));

    private Point PointAt(Vector<double> x) => new(Data.Lag is null ? 0 : x[0] / LagRadius, Data.Error is null ? 0 : x[x.Count - 2] / ErrorRadius, Math.Exp(x[x.Count - 1]) - 1);

    private Vector<double> Present(double lag, double error, double root) =>
        Vector<double>.Build.DenseOfEnumerable(new double?[] { Data.Lag is null ? null : lag, Data.Error is null ? null : error, root }.OfType<double>());
}
