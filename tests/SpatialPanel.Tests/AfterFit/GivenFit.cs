using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Tests.AfterFit;

/// <summary>A model whose "fit" has the coefficients that a test gives it, with correlated errors.</summary>
internal sealed record GivenModel(string Text, Dictionary<string, double> Values) : PanelModel<GivenFit>(Text)
{
    public SpatialWeights SpatialLag { get; init; }

    public SpatialWeights SpaceTimeLag { get; init; }

    public SpatialWeights Durbin { get; init; }

    public double StdError { get; init; } = 0.01;

    public double? LogLikelihood { get; init; }

    public string Warning { get; init; }

    private protected override GivenFit Estimate(PanelData panel, FitOptions options)
    {
        var sample = new Sample(panel, new("spatial lag", SpatialLag), new("space-time lag", SpaceTimeLag), new("Durbin", Durbin));
        var design = new PanelDesign(sample, Parsed, new DesignNeeds { ResponseLags = 1, Durbin = Durbin ?? SpatialLag });
        return new GivenFit(new FitParts
        {
            Model = this,
            Options = options,
            Design = design,
            ModelName = new Label("given", "Given coefficients"),
            Estimator = new Label("given", "given"),
            Variance = new Label("given", "given"),
            Effects = "none",
            Names = [.. Values.Keys],
            Estimates = [.. Values.Values],
            Covariance = new DenseCovariance(Matrix<double>.Build.Dense(Values.Count, Values.Count, (i, j) => StdError * StdError * Math.Pow(-0.4, Math.Abs(i - j)))),
            Residuals = new Block(sample.Units, design.Periods.Count - 1),
            Convergence = new Convergence(0, 0, 0),
            LogLikelihood = LogLikelihood,
            Warnings = Warning is null ? [] : [Warning],
        });
    }
}

internal sealed class GivenFit(FitParts parts) : FitResult(parts);
