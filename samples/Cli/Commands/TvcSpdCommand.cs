using System.CommandLine;

namespace SpatialPanel.Cli;

internal sealed class TvcSpdCommand() : ModelCommand(
    "tvc-spd",
    "A fixed-effects spatial panel whose coefficients change over time (Xu 2020), with tests of whether and when they do. "
    + "NAMES is a list such as \"log(emp),spatial_lag\"; it may hold spatial_error, slopes (every regressor) or all. In the spatial lag's file name, {period} stands for each period's label.",
    "--data munnell.csv --unit state --time year --periods 1970:1975 --formula \"log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp\" --spatial-lag us48.gal --effects two-way --test")
{
    private readonly Choice<TvcSpdEstimator> estimator = new("--estimator", "The robust one allows each unit its own error variance.", ("aqs", TvcSpdEstimator.Aqs), ("robust", TvcSpdEstimator.Robust));
    private readonly Choice<Effects> effects = new("--effects", "Two-way effects need weights whose rows sum to one.", ("unit", Effects.Unit), ("two-way", Effects.TwoWay), ("time-dummies", Effects.TimeDummies));

    private readonly Choice<TvcSpdVariance> variance = new(
        "--variance",
        "For aqs: a sandwich around the expected (auto), observed or debiased Hessian. For robust: the OPMD, published or order-free (auto).",
        ("auto", TvcSpdVariance.Auto),
        ("expected", TvcSpdVariance.Expected),
        ("observed", TvcSpdVariance.Observed),
        ("debiased", TvcSpdVariance.Debiased),
        ("opmd", TvcSpdVariance.Opmd),
        ("opmd-order-free", TvcSpdVariance.OpmdOrderFree));

    private readonly Option<bool> errorVaries = new("--error-varies") { Description = "Give the spatial error a value for each period." };
    private readonly RestrictionFlags restrictions = new("--", "In the model,");
    private readonly RestrictionFlags hypothesis = new("--test-", "Test the null that");
    private readonly Option<bool> test = new("--test") { Description = "Test the null that every coefficient is constant." };
    private readonly Option<string> scan = new("--scan") { Description = "Test one break in these coefficients at each date. Default: all.", HelpName = "NAMES", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> testsOnly = new("--tests-only") { Description = "Print the tests or the scan without fitting the model itself." };

    protected override IEnumerable<Option> OwnOptions =>
        [Roles.SpatialLag, Roles.SpatialError, Roles.Durbin, estimator, effects, variance, errorVaries, .. restrictions.Options, test, .. hypothesis.Options, scan, testsOnly];

    protected override PanelModel Build(ModelRun run) => new TvcSpdModel(run.Formula)
    {
        SpatialLag = run.WeightsByPeriod(Roles.SpatialLag),
        SpatialError = run.Weights(Roles.SpatialError),
        Durbin = run.WeightsByPeriod(Roles.Durbin),
        Estimator = estimator.In(run.Parsed),
        Effects = effects.In(run.Parsed),
        Variance = variance.In(run.Parsed),
        ErrorVaries = run.Parsed.GetValue(errorVaries),
        Restrictions = restrictions.Read(run.Parsed) ?? TvcSpdRestrictions.None,
    };

    protected override IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run)
    {
        Reportable[] tests = [.. Tests((TvcSpdModel)model, run)];
        if (run.Parsed.GetValue(testsOnly))
        {
            return tests.Length > 0 ? tests : throw new BadInputException("--tests-only needs something to print. Add --test or --scan.");
        }

        try
        {
            return [.. base.Results(model, run), .. tests];
        }
        catch (NoSolutionException failure) when (tests.Length > 0)
        {
            // A score test needs only the fit under its null.
            run.Terminal.Error.WriteLine($"Only the tests are printed, since the model itself has no solution. {failure.Message}");
            return tests;
        }
    }

    private IEnumerable<Reportable> Tests(TvcSpdModel model, ModelRun run)
    {
        TvcSpdRestrictions? chosen = hypothesis.Read(run.Parsed);
        if (chosen is not null || run.Parsed.GetValue(test))
        {
            yield return model.TestHomogeneity(run.Panel, chosen, run.Options, run.Progress, run.Terminal.Cancellation);
        }

        if (run.Parsed.GetResult(scan) is not null)
        {
            yield return model.ScanBreaks(run.Panel, RestrictionFlags.Names(run.Parsed.GetValue(scan) ?? "all"), run.Options, run.Progress, run.Terminal.Cancellation);
        }
    }
}
