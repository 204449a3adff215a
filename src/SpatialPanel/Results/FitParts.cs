using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Results;

/// <summary>A choice under two names: the word of the command line and of JSON, and the phrase of the summary.</summary>
internal sealed record Label(string Key, string Words);

/// <summary>What every model hands to <see cref="FitResult"/>.</summary>
internal sealed record FitParts
{
    public required PanelModel Model { get; init; }

    public required FitOptions Options { get; init; }

    public required PanelDesign Design { get; init; }

    public required Label ModelName { get; init; }

    public required Label Estimator { get; init; }

    public required Label Variance { get; init; }

    /// <summary>The effects, in words.</summary>
    public required string Effects { get; init; }

    public required IReadOnlyList<string> Names { get; init; }

    public required IReadOnlyList<double> Estimates { get; init; }

    public required ICovariance Covariance { get; init; }

    /// <summary>The estimated innovations v in the kernel's order; the columns are the design's last periods.</summary>
    public required Block Residuals { get; init; }

    public required Convergence Convergence { get; init; }

    /// <summary>The probes behind the estimate; null if nothing was probed.</summary>
    public ProbePlan? Probing { get; init; }

    /// <summary>In the kernel's order.</summary>
    public double[]? UnitEffects { get; init; }

    /// <summary>For the periods of the residuals.</summary>
    public double[]? TimeEffects { get; init; }

    /// <summary>Only where the estimate maximises a likelihood.</summary>
    public double? LogLikelihood { get; init; }

    public IReadOnlyList<TestResult> Tests { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
