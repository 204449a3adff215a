// Random against fixed effects in six years of US cigarette demand (Baltagi and Levin 1992), with spatial errors.
using SpatialPanel;

PanelData panel = PanelData.ReadCsv(Path.Combine(AppContext.BaseDirectory, "cigarettes.csv"), unit: "state", time: "year").SelectPeriods(1985, 1990);
SpatialWeights w = SpatialWeights.Read(Path.Combine(AppContext.BaseDirectory, "us46.gal")).RowStandardize();

var model = new SpatialErrorSdpdModel("log(sales) ~ log(price/cpi) + log(ndi/cpi)")
{
    SpatialError = w,

    // With 46 states, a coefficient for each regressor in each year would use up the first equation.
    Predictors = InitialPredictors.TimeMean,
};

SpatialErrorSdpdComparison comparison = model.CompareEffects(panel);
Console.WriteLine(comparison.Random.Summary());
Console.WriteLine();
Console.WriteLine(comparison.Summary());

// An exogenous first year passes the persistence of the state effects on to the time lag.
SpatialErrorSdpdResult exogenous = (model with { Initial = InitialCondition.Exogenous }).Fit(panel);
Console.WriteLine();
Console.WriteLine(FormattableString.Invariant($"Time lag if 1985 is taken as exogenous: {exogenous.Coefficients["time_lag"].Estimate:F3}"));
