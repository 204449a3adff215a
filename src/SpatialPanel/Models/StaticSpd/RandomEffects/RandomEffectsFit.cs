using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>The highest maximum of the random-effects likelihood, and what a result needs of it.</summary>
internal sealed class RandomEffectsFit
{
    private const double NearEdge = 0.99;

    private readonly StaticSpdModel model;
    private readonly FitOptions options;
    private readonly RandomEffectsData data;
    private readonly IReadOnlyList<Peak> peaks;
    private readonly int starts;

    public RandomEffectsFit(StaticSpdModel model, PanelDesign design, FitOptions options)
    {
        (this.model, this.options, data) = (model, options, new RandomEffectsData(model, design, options));
        var search = new PeakSearch(data, options);
        (peaks, starts) = (search.Maxima(), search.Starts().Count());
        if (peaks.Count == 0 || Best.At.Root > Climb.LargestRoot)
        {
            throw new NoSolutionException(peaks.Count == 0
                ? "The likelihood has no maximum inside the range of the parameters, or is flat there. Drop the spatial lag or error, or try fixed effects or other weights."
                : "The likelihood rises without end with the variance of the effects: the changes of the response over time are fitted all but exactly. Check that it varies within units, or use fixed effects.");
        }
    }

    private Peak Best => peaks[0];

    // In the order of θ; null for a parameter that the model lacks.
    private string?[] Names => [.. data.Slopes, data.Lag is null ? null : "spatial_lag", data.Error is null ? null : "spatial_error", RandomEffectsData.Ratio, "sigma2"];

    public FitParts ToParts(Label modelName)
    {
        var covariance = new ProfileCovariance(data, Best);
        string[] names = [.. Names.OfType<string>()];
        bool isGls = model.ChosenVariance == StaticSpdVariance.Gls;
        Vector<double> estimates = ToReported(data.Means.Length - 1) * Vector<double>.Build.Dense(covariance.Theta(Best.Top));
        estimates[0] += data.Means[^1];
        Matrix<double> map = ToReported(isGls ? data.Slopes.Count : data.Means.Length - 1), reported = (map * covariance.Compute(isGls)).TransposeAndMultiply(map);
        (Block residuals, Block effects) = SplitErrors();
        return new FitParts
        {
            Model = model,
            Options = options,
            Design = data.Design,
            ModelName = modelName,
            Estimator = new("qml", "quasi-maximum likelihood"),
            Variance = StaticSpdEstimation.Describe(model.ChosenVariance),
            Effects = data.Error is null ? "random" : data.HasOwnEffects ? "random, outside the spatial error (Baltagi)" : "random, inside the spatial error (KKP)",
            Names = names,
            Estimates = [.. estimates],
            Covariance = new DenseCovariance(Dense.Symmetrized(reported), Best.At.Root == 0 ? [names.Length - 2] : null),
            Residuals = residuals,
            UnitEffects = effects.Data,
            Convergence = new Convergence(starts, Best.Iterations, Best.LastStep, [.. peaks.Skip(1).Select(Describe)]),
            Probing = Best.Probing,
            LogLikelihood = Best.Top.Value,
            Warnings = [.. Warnings()],
        };
    }

    // Drops the absent parameters, and gives the intercept back the means of the first columns of [X, Wy].
    private Matrix<double> ToReported(int columns)
    {
        int[] present = [.. Names.Index().Where(entry => entry.Item is not null).Select(entry => entry.Index)];
        return Matrix<double>.Build.Dense(present.Length, Names.Length, (i, j) => (present[i] == j ? 1 : 0) - (i == 0 && j < columns ? data.Means[j] : 0));
    }

    // The lasting part of u is predicted by d(I + dC)⁻¹Cū in Baltagi's form, and by dū/(1 + d) otherwise.
    private (Block Residuals, Block Effects) SplitErrors()
    {
        double root = Best.At.Root;
        LinearMap filter = LinearMap.Filter(data.Columns.Layout.W, Best.At.Error), precision = filter.Transposed * filter;
        Block rotated = data.Columns.Combine(Best.Top.Weights), means = rotated.Slice(0, 1).Scale(1 / Math.Sqrt(data.Periods));
        Block effects = data.HasOwnEffects
            ? Krylov.ConjugateGradient((x, y) => x.CopyTo(y).Add(root, precision.Apply(x)), precision.Apply(means).Scale(root), new Block(data.Units, 1), 1e-12)
            : means.Scale(root / (1 + root));
        Block shocks = rotated.Times(ComponentLayout.MeanAndContrasts(data.Periods)).AddProduct(-1, effects, Block.Ones(1, data.Periods));
        return (filter.Apply(shocks), effects);
    }

    private OtherSolution Describe(Peak other) => new(
        Names[data.Slopes.Count..].Zip([other.At.Lag, other.At.Error, other.At.Root / data.Periods]).Where(pair => pair.First is not null).Select(pair => (pair.First!, pair.Second)),
        "lower maximum",
        other.Top.Value);

    private IEnumerable<string> Warnings()
    {
        if (Best.At.Root == 0)
        {
            yield return $"The variance ratio {RandomEffectsData.Ratio} is at its boundary, exactly 0, so this is the pooled fit. The ratio has no standard error, and the others treat it as known.";
        }

        if (peaks.Count > 1)
        {
            yield return $"The likelihood has another local maximum, lower by {Phrase.Number(Best.Top.Value - peaks[1].Top.Value, 3)}. The standard errors do not reflect it; compare fixed effects, and fits with one spatial parameter.";
        }

        if (data.Lag?.Spectrum.Admits(Best.At.Lag / NearEdge) == false || data.Error?.Spectrum.Admits(Best.At.Error / NearEdge) == false)
        {
            yield return "A spatial parameter is within 1% of the edge of its range, where the normal approximation fails. Look for an omitted common trend, or add period dummies.";
        }

        if (model.Variance == StaticSpdVariance.Gls && data.Lag is not null)
        {
            yield return "GLS standard errors treat the spatial lag as known, so those of the slopes, the intercept and the impacts are wrong. Use the Hessian variance, except to reproduce other software.";
        }
    }
}
