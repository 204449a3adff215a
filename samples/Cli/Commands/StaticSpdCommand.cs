using System.CommandLine;

namespace SpatialPanel.Cli;

internal sealed class StaticSpdCommand() : ModelCommand(
    "static",
    "A static spatial panel with any of a spatial lag, a spatial error and W(x) terms, under fixed effects (Lee and Yu 2010) or random effects.",
    "--data munnell.csv --unit state --time year --formula \"log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp\" --spatial-error us48.gal --effects random --hausman")
{
    private readonly Choice<Effects> effects = new(
        "--effects", "Two-way effects need weights whose rows sum to one.", ("unit", Effects.Unit), ("two-way", Effects.TwoWay), ("time-dummies", Effects.TimeDummies), ("random", Effects.Random));

    private readonly Choice<StaticSpdErrorForm> errorForm = new(
        "--error-form", "Whether random effects stand outside the spatial error (baltagi) or share it (kkp).", ("baltagi", StaticSpdErrorForm.Baltagi), ("kkp", StaticSpdErrorForm.Kkp));

    private readonly Choice<StaticSpdVariance> variance = new(
        "--variance",
        "For fixed effects: information (auto), or expected, a sandwich for non-normal errors. For random effects: hessian (auto with a spatial lag) or gls (auto without).",
        ("auto", StaticSpdVariance.Auto),
        ("information", StaticSpdVariance.Information),
        ("expected", StaticSpdVariance.Expected),
        ("hessian", StaticSpdVariance.Hessian),
        ("gls", StaticSpdVariance.Gls));

    private readonly Option<bool> hausman = new("--hausman", "--test") { Description = "Also test random against fixed unit effects." };

    protected override IEnumerable<Option> OwnOptions => [Roles.SpatialLag, Roles.SpatialError, Roles.Durbin, effects, errorForm, variance, hausman];

    protected override PanelModel Build(ModelRun run) => new StaticSpdModel(run.Formula)
    {
        Effects = effects.In(run.Parsed),
        ErrorForm = errorForm.In(run.Parsed),
        Variance = variance.In(run.Parsed),
        SpatialLag = run.Weights(Roles.SpatialLag),
        SpatialError = run.Weights(Roles.SpatialError),
        Durbin = run.WeightsByPeriod(Roles.Durbin),
    };

    protected override IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run) => run.Parsed.GetValue(hausman)
        ? [run.Fit(model), ((StaticSpdModel)model).CompareEffects(run.Panel, run.Options, run.Progress, run.Terminal.Cancellation)]
        : base.Results(model, run);
}
