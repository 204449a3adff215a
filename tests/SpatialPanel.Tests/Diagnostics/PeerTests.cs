using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Diagnostics;

[Trait("Category", "Golden")]
public class PeerTests
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["lml"] = "lm_lag",
        ["lme"] = "lm_error",
        ["rlml"] = "robust_lm_lag",
        ["rlme"] = "robust_lm_error",
        ["LM1"] = "bsk_effects",
        ["LM2"] = "bsk_error",
        ["LMH"] = "bsk_joint",
        ["CLMlambda"] = "bsk_error_given_effects",
        ["CLMmu"] = "bsk_effects_given_error",
        ["cd"] = "cd",
        ["lm"] = "cd_lm",
        ["sclm"] = "cd_scaled_lm",
        ["bcsclm"] = "cd_corrected_lm",
    };

    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void Cross_section_dependence_agrees_with_plm(string data)
    {
        var peer = PeerCases.Open("plm-cd", data);
        foreach (JsonNode expected in peer.Cases)
        {
            JsonNode options = expected["options"];
            TestTable table = PanelTests.CrossSectionDependence(PanelTests.Residuals(peer.Panel, peer.Formula, PeerCases.EffectsOf(options)), peer.W);
            Check(table[options["w"] is null ? Names[(string)options["test"]] : "cd_local"], expected, 1e-9);
            table.Warnings.Any(warning => warning.Contains("time effects")).Should().Be(PeerCases.EffectsOf(options) == Effects.TwoWay);
        }
    }

    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void Lm_tests_agree_with_splm_which_counts_the_period_that_demeaning_loses(string data)
    {
        var peer = PeerCases.Open("splm-tests", data);
        foreach (JsonNode expected in CasesOf(peer, "slmtest"))
        {
            (Effects effects, string name) = (PeerCases.EffectsOf(expected["options"]), Names[(string)expected["options"]["test"]]);
            Check(PanelTests.LagrangeMultiplier(peer.Panel, peer.Formula, peer.W, effects, uncorrected: true)[name], expected, 1e-8);
            if (effects != Effects.TwoWay)
            {
                double share = effects == Effects.Unit ? 1 - (1.0 / peer.Panel.Periods.Count) : 1;
                PanelTests.LagrangeMultiplier(peer.Panel, peer.Formula, peer.W, effects)[name].Statistic.Should().BeApproximately(share * (double)expected["statistic"], 1e-6);
            }
        }
    }

    // splm's optimiser stops early in the two conditional tests.
    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void Baltagi_Song_Koh_agrees_with_splm(string data)
    {
        var peer = PeerCases.Open("splm-tests", data);
        TestTable table = PanelTests.BaltagiSongKoh(peer.Panel, peer.Formula, peer.W);
        foreach (JsonNode expected in CasesOf(peer, "bsktest"))
        {
            string test = (string)expected["options"]["test"];
            Check(table[Names[test]], expected, test.StartsWith('C') ? 1e-6 : 1e-9);
        }
    }

    private static JsonNode[] CasesOf(PeerCases peer, string function) =>
        [.. peer.Cases.Where(expected => (string)expected["options"]["function"] == function).Should().NotBeEmpty().And.Subject];

    private static void Check(TestResult test, JsonNode expected, double tolerance)
    {
        (double statistic, double p) = ((double)expected["statistic"], (double)expected["p_value"]);
        test.Statistic.Should().BeApproximately(statistic, tolerance * Math.Abs(statistic), (string)expected["name"]);
        test.DegreesOfFreedom.Should().Be((int?)expected["df"]);
        test.PValue.Should().BeApproximately(p, (1e-3 * p) + 1e-290, (string)expected["name"]);
    }
}
