using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class SpatialErrorSdpdResult
{
    // Unit means stand for a part of the effects, so they stay fixed in impacts and forecasts.
    internal override FittedEquation Equation => base.Equation with { UnitLevels = Model.AddUnitMeans ? PartOfUnitMeans() : null };

    internal override LikelihoodBasis Likelihood => new(
        Model.IsFixed ? "all first differences of the response" : Model.Initial.IsExogenous ? "the response given its first period" : "the response with its first period",
        Coefficients.Count,
        Observations);

    private protected override string? NestingFault(FitResult restricted)
    {
        // An infinite or zero m lies on the edge of the estimated one's range, where the ratio is not chi-square.
        SpatialErrorSdpdModel theirs = ((SpatialErrorSdpdResult)restricted).Model;
        bool startIsNested = theirs.Initial == Model.Initial || (Model.Initial.IsEstimated && theirs.Initial.Periods is > 0 and < double.PositiveInfinity);
        bool effectsAreNested = theirs.EffectsProcess == Model.EffectsProcess
            || (theirs.EffectsProcess == EffectsProcess.Independent && (Model.EffectsProcess == EffectsProcess.OwnSpatial || theirs.SpatialError is null));
        return base.NestingFault(restricted) ?? (startIsNested && effectsAreNested
            ? null
            : $"The two fits make different assumptions about {(startIsNested ? "the effects" : "the first observation")}, so the ratio is not chi-square. Compare AIC and BIC.");
    }

    private double[] PartOfUnitMeans()
    {
        var part = new double[Units.Count];
        foreach (Regressor x in Parts.Design.Regressors.Where(x => Coefficients.Contains($"mean:{x.Name}")))
        {
            double weight = Coefficients[$"mean:{x.Name}"].Estimate / x.Values.Columns;
            for (int i = 0; i < part.Length; i++)
            {
                part[i] += weight * Spans.Sum(x.Values.Row(i));
            }
        }

        return part;
    }
}
