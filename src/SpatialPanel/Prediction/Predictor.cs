using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Prediction;

/// <summary>Evaluates a fitted equation period by period, inside the sample or beyond it.</summary>
internal sealed class Predictor(FitResult fit)
{
    private readonly FittedEquation equation = fit.Equation;
    private readonly PanelDesign design = fit.Parts.Design;

    // Periods with the same spatial lags share one solver.
    private (LagTerm[] Terms, IBlockSolver Solver)? filter;

    private int Units => design.Sample.Units;

    public PanelValues InSample(bool solve)
    {
        IReadOnlyList<string> periods = fit.Residuals.Periods;
        List<Block> columns = [];
        foreach ((int t, string period) in periods.Index())
        {
            int column = design.Periods.Count - periods.Count + t;
            IReadOnlyList<FittedTerm> terms = equation.TermsIn(period, period);
            Block ValueOf(FittedTerm term) => term.Regressor is null
                ? design.Response.Slice(column - term.Lag, 1)
                : design.Evaluator.Evaluate(term.Regressor, design.FirstPanelPeriod + column - term.Lag, 1);
            Block levels = Levels(period, fit.Parts.TimeEffects?[t] ?? 0, equation.Factors?.Row(t).ToArray());
            columns.Add(solve ? Solve(terms, fit.Parts.Estimates, ValueOf, levels, periods.Count) : Add(terms, fit.Parts.Estimates, ValueOf, levels));
        }

        return design.Sample.ByUnitAndPeriod(Block.Join(columns), periods);
    }

    public Forecast Forecast(FuturePanel future, ForecastAssumptions assumptions)
    {
        var unknowns = new FutureUnknowns(fit, equation, assumptions);
        List<Block> path = [.. Enumerable.Range(0, design.Periods.Count).Select(column => design.Response.Slice(column, 1))];
        IReadOnlyList<FittedTerm> terms = [];
        foreach ((int t, string period) in future.Periods.Index())
        {
            Work.ThrowIfCancelled();
            terms = equation.TermsIn(unknowns.CoefficientsOf, period);
            Block ValueOf(FittedTerm term) => term.Regressor is Term regressor ? future.Evaluate(regressor, t - term.Lag) : path[^term.Lag];
            path.Add(Solve(terms, unknowns.Coefficients, ValueOf, Levels(period, unknowns.TimeEffect(period), unknowns.Factors(period)), future.Periods.Count));
            if (!path[^1].Data.All(double.IsFinite))
            {
                throw new BadInputException($"The forecast overflows in period {period}. Forecast fewer periods, and check the regressors.") { Period = period };
            }
        }

        bool isStable = new LagSystem(Units, terms.Where(term => term.Regressor is null).Select(term => term.At(unknowns.Coefficients))).IsStable;
        return new Forecast(
            design.Sample.ByUnitAndPeriod(Block.Join(path[design.Periods.Count..]), future.Periods),
            design.Formula.Response.Name,
            design.Periods[^1],
            [.. isStable ? [] : (string[])["The fitted process is not stable, so the forecasts drift further with every period."], .. fit.Warnings]);
    }

    private static Block Add(IEnumerable<FittedTerm> terms, IReadOnlyList<double> values, Func<FittedTerm, Block> valueOf, Block sum)
    {
        foreach (FittedTerm term in terms)
        {
            term.At(values).AddTo(sum, valueOf(term));
        }

        return sum;
    }

    private Block Solve(IReadOnlyList<FittedTerm> terms, IReadOnlyList<double> values, Func<FittedTerm, Block> valueOf, Block levels, int periods)
    {
        ILookup<bool, FittedTerm> isSpatialLag = terms.ToLookup(term => term is { Regressor: null, Lag: 0 });
        LagTerm[] lags = [.. isSpatialLag[true].Select(term => term.At(values))];
        if (filter?.Terms.Zip(lags).All(pair => pair.First.W == pair.Second.W && pair.First.Coefficients.AsSpan().SequenceEqual(pair.Second.Coefficients)) != true)
        {
            var system = new LagSystem(Units, lags);
            filter = values == fit.Parts.Estimates || system.IsAdmissible
                ? (lags, system.Impact.Inverse(periods))
                : throw new BadInputException("The assumed spatial lag is outside the range in which the equations can be solved. Give one nearer to zero.");
        }

        return filter!.Value.Solver.Solve(Add(isSpatialLag[false], values, valueOf, levels));
    }

    private Block Levels(string period, double timeEffect, double[]? factors)
    {
        Block effects = Block.Create(Units, 1, (i, _) => (fit.Parts.UnitEffects?[i] ?? 0) + (factors is null ? 0 : Spans.Dot(equation.Loadings!.Row(i), factors)));
        new LagFilter(Units, [.. (equation.EffectsFilter?.Invoke(period) ?? []).Select(term => term.At(fit.Parts.Estimates))]).Inverse(1).Solve(effects, effects);
        return Block.Create(Units, 1, (i, _) => effects.Data[i] + timeEffect + (equation.UnitLevels?[i] ?? 0));
    }
}
