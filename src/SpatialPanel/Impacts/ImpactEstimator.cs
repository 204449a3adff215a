using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Impacts;

/// <summary>Makes a fit's table of impacts: for each distinct period, the horizons and the long run, with their errors.</summary>
internal sealed class ImpactEstimator(FitResult fit, int horizons, int draws, FitOptions options)
{
    private static readonly string[] KindNames = ["direct", "indirect", "total"];

    private readonly FittedEquation equation = fit.Equation;
    private readonly double criticalValue = Coefficient.CriticalValue(options.ConfidenceLevel);
    private readonly List<(string? Period, string Text)> warnings = [];
    private readonly List<ProbePlan> plans = [];

    public ImpactTable Estimate()
    {
        IReadOnlyList<(string? Period, ImpactEquation Equation)> periods = ImpactEquation.ByPeriod(fit);
        ImpactEquation first = periods[0].Equation;
        bool varies = periods.Count > 1;
        options.RequireMemory((horizons + 2.0) * ((first.Variables.Count * 4.0 * fit.Coefficients.Count) + ((first.AllTerms.Count() + 2.0) * first.Units)), "Ask for fewer horizons.");
        Impact[] rows = first.Variables.Count == 0 ? [] : [.. periods.SelectMany(period => InPeriod(period.Equation, period.Period))];
        IEnumerable<string> byPeriod = warnings.GroupBy(warning => warning.Text, (text, group) => varies ? $"In {Phrase.List(group.Select(warning => warning.Period!).Distinct())}: {text}" : text);
        string method = draws > 0 ? $"{Phrase.Count(draws, "normal draw")} of the coefficients with seed {options.Seed}; percentile intervals" : "delta method";
        int? colours = plans.Where(plan => !plan.Probes.IsExact).Max(plan => (int?)plan.Probes.Count);
        return new ImpactTable(rows, method, options.ConfidenceLevel, colours, [.. byPeriod, .. Doubts(first), .. fit.Warnings]) { IsStatic = !first.IsDynamic };
    }

    private IEnumerable<string> Doubts(ImpactEquation first)
    {
        if (first.Variables.Count == 0)
        {
            yield return "The formula has no regressor, so there are no impacts.";
        }

        if (plans.MaxBy(plan => plan.Error) is { MeetsGoal: false } worst)
        {
            yield return $"Responses reach so far through W that colour probes leave a numerical error of about {Phrase.Number(worst.Error, 2)} standard errors in the direct and indirect impacts. Exact accuracy removes it, at a much higher cost.";
        }

        foreach (string entanglement in first.Entanglements())
        {
            yield return entanglement;
        }
    }

    private List<Impact> InPeriod(ImpactEquation current, string? period)
    {
        void Warn(string text) => warnings.Add((period, text));
        if (current.AllTerms.SelectMany(term => term.Coefficients).Where(index => index >= 0 && fit.Coefficients[index].StdError is null).Distinct().ToArray() is [_, ..] held)
        {
            Warn($"The errors of the impacts treat {Phrase.List(held.Select(index => fit.Coefficients[index].Name))} as known, for want of a standard error, so they may be too small.");
        }

        // The short run has a calculator of its own, so that asking for horizons does not change it.
        List<Impact> rows = [.. Rows(current, 0, period)];
        if (!current.IsDynamic)
        {
            return [.. Enumerable.Range(0, horizons + 1).SelectMany(h => rows.Select(row => row with { Horizon = h }))];
        }

        rows.AddRange(horizons == 0 ? [] : Rows(current, horizons, period).Where(row => row.Horizon > 0));
        LagSystem system = current.SystemAt(fit.Parts.Estimates);
        if (system.IsStable)
        {
            rows.AddRange(Rows(current, null, period));
        }
        else
        {
            Warn(Instability.Explain(system));
        }

        return rows;
    }

    private IEnumerable<Impact> Rows(ImpactEquation current, int? horizon, string? period)
    {
        Work.Report("Impacts", horizon is null ? 0.7 : horizon == 0 ? 0 : 0.3);
        var calculator = new ImpactCalculator(current, horizon, fit, options.Accuracy);
        Averages[][] estimates = calculator.AtEstimate();
        plans.AddRange(calculator.Probing is { } plan ? [plan] : []);
        if (horizon is null && calculator.UnitResponse is { Total: var total } && 2 * DeltaError(total) > Math.Abs(total[0]))
        {
            warnings.Add((period, "The process is within two standard errors of a unit root, so the long-run impacts could be of any size and their intervals do not hold."));
        }

        Averages[][][]? simulated = draws > 0 ? Simulate(current, calculator, period) : null;
        Averages[][]? centre = simulated is null ? null : calculator.At(fit.Parts.Estimates);
        return estimates.SelectMany((byHorizon, v) => byHorizon.Select((estimate, h) =>
        {
            Coefficient[] kinds = [.. estimate.Kinds.Select((vector, k) =>
                Infer(KindNames[k], vector, simulated?.Select(draw => vector[0] + (draw[v][h].Kinds[k][0] - centre![v][h].Kinds[k][0])).ToArray(), period))];
            return new Impact(current.Variables[v].Name, period, horizon is null ? null : h, kinds[0], kinds[1], kinds[2]);
        }));
    }

    private Coefficient Infer(string kind, Vector<double> estimate, double[]? simulated, string? period)
    {
        if (!double.IsFinite(estimate[0]))
        {
            throw Instability.Overflow(horizons);
        }

        double error = simulated?.StandardDeviation() ?? DeltaError(estimate), tail = (1 - options.ConfidenceLevel) / 2;
        if (!double.IsFinite(error))
        {
            warnings.Add((period, "Some impacts have no standard error, since their estimated variance is not positive. Try another variance for the fit."));
            return new Coefficient(kind, estimate[0], null, criticalValue);
        }

        return new Coefficient(kind, estimate[0], error, criticalValue)
        {
            Percentiles = simulated is null ? null : (simulated.QuantileCustom(tail, QuantileDefinition.R7), simulated.QuantileCustom(1 - tail, QuantileDefinition.R7)),
        };
    }

    // NaN where the variance is negative.
    private double DeltaError(Vector<double> estimate)
    {
        double[] gradient = estimate.ToArray()[1..];
        int[] used = [.. Enumerable.Range(0, gradient.Length).Where(index => gradient[index] != 0)];
        Vector<double> g = Vector<double>.Build.Dense(used.Length, k => gradient[used[k]]);
        return used.Length == 0 ? 0 : Math.Sqrt(equation.VarianceOf?.Invoke(gradient) ?? g * fit.Parts.Covariance.Select(used) * g);
    }

    private Averages[][][] Simulate(ImpactEquation current, ImpactCalculator calculator, string? period)
    {
        const int DrawsPerReport = 50;
        var source = new ImpactDraws(fit, current, options.Seed);
        var results = new Averages[][]?[draws];
        for (int first = 0; first < draws; first += DrawsPerReport)
        {
            Work.Report("Simulating impacts", first / (double)draws);
            Work.Each(Math.Min(DrawsPerReport, draws - first), offset =>
            {
                double[] values = source.Draw(first + offset);
                LagSystem system = current.SystemAt(values);
                results[first + offset] = system.IsAdmissible && (!calculator.IsLongRun || system.IsStable) ? calculator.At(values) : null;
            });
        }

        if (results.Count(result => result is null) is > 0 and int lost)
        {
            string fault = calculator.IsLongRun ? "have no long run and were left out of its errors" : "have a spatial lag out of range and were left out of the errors";
            warnings.Add((period, $"{Phrase.Integer(lost)} of {Phrase.Count(draws, "draw")} {fault}, which therefore understate the uncertainty."));
        }

        if (source.IsIndefinite)
        {
            warnings.Add((period, "The fit's covariance is not positive semidefinite, so its negative eigenvalues were set to zero for the draws."));
        }

        return [.. results.OfType<Averages[][]>()];
    }
}
