using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Section 7.2, QML-EM. The expected likelihood given the factors' posterior is an ordinary one in which F joins the regressors,
/// with r pseudo-rows that hold a root of T V. So each step is one QML of the responses and least squares for the regressors.
/// </summary>
internal sealed class FactorEm
{
    private readonly StardlData data;
    private readonly FeedbackRoute route;
    private readonly UnitRegressions regressions;
    private readonly Func<Block?, RegressorFit> fitRegressors;
    private readonly FactorIteration iteration;
    private StardlFit fit;

    private FactorEm(StardlData data, FeedbackRoute route)
    {
        int rows = data.Periods + data.Model.FactorCount;
        (this.data, this.route, regressions, fitRegressors) = (data, route, UnitRegressions.OfResponse(data, rows, keep: true), RegressorFit.Prepare(data, rows));
        fit = new Projection(regressions, null, withInstruments: false).At(new double[data.Units]) with { Regressors = fitRegressors(null) };
        iteration = new FactorIteration(fit, "EM", "Use fewer factors, or none.");
    }

    public static StardlFit Fit(StardlData data, FeedbackRoute route) => new FactorEm(data, route).Run();

    private static Block Stack(Block top, Block bottom) => new(top.Rows + bottom.Rows, top.Columns, [.. top.Data, .. bottom.Data]);

    private StardlFit Run()
    {
        int periods = data.Periods, count = data.Model.FactorCount;
        Block components = new LeadingComponents(count).Of(Posterior(new Block(data.Units * (1 + fit.Regressors!.Variables.Count), count)).WhitenedErrors);
        Matrix<double> mean = components.ToMatrix().Transpose().NormalizeColumns(2) * Math.Sqrt(periods), variance = Matrix<double>.Build.Dense(count, count);
        while (!iteration.HasSettled(fit, Maximise(mean, variance)))
        {
            // Parameter expansion (Liu, Rubin and Wu 1998): rescaling L by the factors' second moment only speeds things up.
            Matrix<double> moment = Dense.TryCholesky(Dense.Symmetrized(mean.TransposeThisAndMultiply(mean) / periods) + variance)
                ?? throw new NoSolutionException("An unobserved factor has vanished. Use fewer factors.");
            FactorPosterior posterior = Posterior(Loadings().Times(moment));
            (mean, variance) = (posterior.Mean, posterior.Variance);
        }

        // The factors are identified up to a rotation; this one makes L'Ω⁻¹L diagonal and descending.
        Matrix<double> rotation = LeadingComponents.Descending(Posterior(Loadings()).Information).Vectors;
        rotation *= Matrix<double>.Build.DenseOfDiagonalArray(LeadingComponents.Signs(Loadings().Times(rotation)));
        Maximise(mean * rotation, rotation.TransposeThisAndMultiply(variance) * rotation);
        return fit with { Convergence = iteration.Convergence, LogLikelihood = Posterior(Loadings()).LogLikelihood() };
    }

    private StardlFit Maximise(Matrix<double> mean, Matrix<double> variance)
    {
        int periods = data.Periods;
        Matrix<double> root = Dense.SymmetricFunction(periods * variance, value => Math.Sqrt(Math.Max(0, value)));
        Block factors = Block.Create(mean.ColumnCount, regressions.Rows, (k, t) => t < periods ? mean[t, k] : root[t - periods, k]);
        return fit = StardlEstimation.Qml(new Projection(regressions, factors, withInstruments: false), route, fit.Maximum) with { Regressors = fitRegressors(factors) };
    }

    private Block Loadings() => Stack(fit.Loadings, fit.Regressors!.Loadings);

    private FactorPosterior Posterior(Block loadings) =>
        new(Stack(fit.Errors(), fit.Regressors!.Errors), loadings, fit.Coefficients.Column(data.VarianceSlot), fit.Regressors.Noise, unit => iteration.Collapse([data.Sample.Ids[unit]]));
}
