namespace SpatialPanel.Cli.Tests;

public class SpatialErrorSdpdCommandTests
{
    private const string Formula = "log(sales) ~ log(price/cpi) + log(ndi/cpi)";

    [Fact]
    public void Flags_reach_the_model()
    {
        CommandLine run = Run("--effects", "fixed", "--initial", "2.5", "--predictors", "time-mean", "--variance", "resampled", "--draws", "200", "--format", "json");
        Coefficient expected = new SpatialErrorSdpdModel(Formula)
        {
            SpatialError = Files.Us46(),
            Effects = Effects.Unit,
            Initial = InitialCondition.StartedBefore(2.5),
            Predictors = InitialPredictors.TimeMean,
            Variance = SpatialErrorSdpdVariance.Resampled,
            Draws = 200,
        }.Fit(Files.Cigarettes().SelectPeriods(1985, 1990)).Coefficients["time_lag"];
        ((string)run.Json["variance"]).Should().Be("resampled");
        ((double)run.Coefficient("time_lag")["estimate"]).Should().BeApproximately(expected.Estimate, 1e-9);
        ((double)run.Coefficient("time_lag")["std_error"]).Should().BeApproximately(expected.StdError.Value, 1e-7);
    }

    [Fact]
    public void The_first_equation_is_in_the_json_but_not_in_the_summary()
    {
        CommandLine json = Run("--test", "--format", "json");
        ((string)json.Json["variance"]).Should().Be("whitened");
        json.Coefficient("initial:log(price/cpi)[1987]").Should().NotBeNull();
        json.Json["tests"].AsArray().Select(test => (string)test["name"]).Should().Equal("hausman", "unit_means_wald", "unit_means_lr");
        Run().Output.Should().Contain("phi_zeta").And.NotContain("initial:");
    }

    [Theory]
    [InlineData("--initial", "early", "--initial takes")]
    [InlineData("--initial", "NaN", "m of 0 or more")]
    [InlineData("--draws", "500", "resampled")]
    public void Bad_flags_exit_with_status_two(string flag, string value, string message)
    {
        CommandLine run = Run(flag, value);
        run.Status.Should().Be(2);
        run.Error.Should().Contain(message);
    }

    private static CommandLine Run(params string[] flags) => CommandLine.Run(
        ["error-sdpd", "--data", Files.Sample("cigarettes.csv"), "--unit", "state", "--time", "year", "--periods", "1985:1990", "--formula", Formula, "--spatial-error", Files.Sample("us46.gal"), .. flags]);
}
