using SpatialPanel.IO;
using SpatialPanel.Plots.Charts;

namespace SpatialPanel.Plots;

/// <summary>Figures of results. An unknown name, or a result with nothing to draw, is a <see cref="BadInputException"/>.</summary>
public static class Figures
{
    /// <summary>Estimates with their intervals; for STARDL, the mean group.</summary>
    /// <param name="fit">Any fit.</param>
    /// <param name="names">By default all but the intercept and the variance parameters.</param>
    public static Figure Coefficients(FitResult fit, params string[] names) => new(CoefficientCharts.Of([("", Given(fit))], Given(names)));

    /// <summary>The estimates of several fits, with their intervals.</summary>
    /// <param name="fits">The fits under their labels.</param>
    /// <param name="names">By default all but the intercept and the variance parameters.</param>
    public static Figure Coefficients(FitComparison fits, params string[] names) => new(CoefficientCharts.Of(Given(fits).Columns, Given(names)));

    /// <summary>One STARDL coefficient in every unit, from the lowest to the highest, with intervals.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="term">Such as <c>spatial_lag</c>.</param>
    public static Figure UnitCoefficients(StardlResult fit, string term) => new(CoefficientCharts.ByUnit(Given(fit), Given(term)));

    /// <summary>TVC-SPD coefficients over time, each in its pointwise band.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="terms">By default those that vary.</param>
    public static Figure Paths(TvcSpdResult fit, params string[] terms) => new(PeriodCharts.Paths(Given(fit), Given(terms)));

    /// <summary>Direct, indirect and total impacts: by period where they vary, or else by horizon.</summary>
    /// <param name="impacts">From <see cref="FitResult.Impacts"/>.</param>
    /// <param name="term">One regressor; by default each in a panel of its own.</param>
    /// <param name="period">Where impacts vary by period, draws those of this one by horizon.</param>
    public static Figure Impacts(ImpactTable impacts, string? term = null, string? period = null) => new(HorizonCharts.Impacts(Given(impacts), term, period));

    /// <summary>STARDL's cumulative dynamic multipliers by horizon.</summary>
    /// <param name="multipliers">From <see cref="StardlResult.DynamicMultipliers"/>.</param>
    /// <param name="source">One source; by default each in a panel of its own.</param>
    /// <param name="unit">One unit; by default the mean group and the spread across units.</param>
    public static Figure Multipliers(StardlMultipliers multipliers, string? source = null, string? unit = null) => new(HorizonCharts.Multipliers(Given(multipliers), source, unit));

    /// <summary>The connectedness table as a heat map: the effect on each unit or group of a step in each other.</summary>
    /// <param name="diffusion">From <see cref="StardlResult.Diffusion"/> or <see cref="StardlResult.DiffusionByGroup"/>.</param>
    /// <param name="horizon">By default the long run, or the farthest horizon if there is none.</param>
    public static Figure Connectedness(StardlDiffusion diffusion, int? horizon = null) => new(NetworkCharts.HeatMap(Given(diffusion), horizon));

    /// <summary>Each unit's influence on the others against its dependence on them.</summary>
    /// <param name="connectedness">From <see cref="StardlResult.Connectedness"/>.</param>
    /// <param name="horizon">By default the long run, or the farthest horizon if there is none.</param>
    /// <param name="absolute">True for the bounded indices of absolute effects, false for the paper's signed ones. By default the former, if they were computed.</param>
    public static Figure DependenceInfluence(StardlConnectedness connectedness, int? horizon = null, bool? absolute = null) =>
        new(NetworkCharts.DependenceInfluence(Given(connectedness), horizon, absolute));

    /// <summary>The estimated factors of an IFE-DSPD fit over time.</summary>
    public static Figure Factors(IfeDspdResult fit) => new(PeriodCharts.Factors(Given(fit).Factors));

    /// <summary>The unobserved factors of a STARDL fit over time.</summary>
    public static Figure Factors(StardlResult fit) => new(PeriodCharts.Factors([.. Given(fit).Factors.Select(factor => factor.Values)]));

    /// <summary>The selection criterion against the number of factors.</summary>
    public static Figure FactorSelection(IfeDspdSelection selection) => new(TestCharts.Selection(Given(selection)));

    /// <summary>The score statistic against the time lag, with the values that it does not reject.</summary>
    public static Figure Score(ScoreInterval interval) => new(TestCharts.Score(Given(interval)));

    /// <summary>A Moran scatter plot: the spatial lag of a standardised variable against the variable.</summary>
    /// <param name="moran">From <see cref="PanelTests.Moran"/>.</param>
    /// <param name="period">By default the last.</param>
    /// <param name="name">What the variable is, for the title.</param>
    public static Figure Moran(MoranResult moran, string? period = null, string? name = null) => new(TestCharts.Moran(Given(moran), period, name));

    /// <summary>A value for each unit, in colour on its polygon or point. Units of the map without a value are grey.</summary>
    /// <param name="map">The shapes; it must have every unit that has a value.</param>
    /// <param name="values">By unit id, such as <see cref="FitResult.UnitEffects"/> or <see cref="PanelValues.OfPeriod"/>.</param>
    /// <param name="name">What the values are, for the title and the colour bar.</param>
    public static Figure Map(UnitMap map, IEnumerable<KeyValuePair<string, double>> values, string name) => new(MapChart.Of(Given(map), Given(values), Given(name)));

    private static T Given<T>(T value, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(value))] string name = "") => value ?? throw new ArgumentNullException(name);
}
