using SpatialPanel.Kernel;

namespace SpatialPanel.Diagnostics;

/// <summary>
/// Tests from the correlations r_ij = z_i'z_j of the units' standardised series (Pesaran 2004; Baltagi, Feng and Kao 2012).
/// No pair is visited: Σ r_ij = |Z'1|² and Σ r_ij² = |Z'Z|², both over all i and j.
/// </summary>
internal static class PairwiseCorrelations
{
    private const string Hypothesis = "units are uncorrelated";

    public static TestTable Test(AlignedValues data, SpatialWeights? neighbours)
    {
        Block z = data.Values.Copy();
        bool[] varies = [.. Enumerable.Range(0, z.Rows).Select(i => AlignedValues.Standardize(z.Row(i)))];
        double n = varies.Count(unit => unit), periods = z.Columns, pairs = n * (n - 1) / 2;
        if (periods < 3 || n < 2)
        {
            throw new BadInputException($"Correlations between units need at least 3 periods and 2 units whose values vary; there are {Phrase.Count(z.Columns, "period")} and {Phrase.Count((long)n, "such unit")}.");
        }

        double sum = (z.ColumnSums().Sum(total => total * total) - n) / 2, lm = periods * (z.Cross(z).Enumerate().Sum(entry => entry * entry) - n) / 2;
        double scaled = (lm - pairs) / Math.Sqrt(2 * pairs);
        TestResult[] tests =
        [
            TestResult.StandardNormal("cd", Hypothesis, sum * Math.Sqrt(periods / pairs), twoSided: true),
            .. neighbours is null ? [] : (TestResult[])[Local(z, varies, data.Sample.Align(neighbours).Graph)],
            pairs <= int.MaxValue ? TestResult.ChiSquare("cd_lm", Hypothesis, lm, (int)pairs) : TestResult.Invalid("cd_lm", Hypothesis, "It is for few units and many periods.", lm),
            TestResult.StandardNormal("cd_scaled_lm", Hypothesis, scaled, twoSided: true),
            TestResult.StandardNormal("cd_corrected_lm", Hypothesis, scaled - (n / (2 * (periods - 1))), twoSided: true),
        ];
        return new TestTable("Cross-sectional dependence", tests) { Warnings = [.. Doubts(data, varies)] };
    }

    private static TestResult Local(Block z, bool[] varies, Graph graph)
    {
        const string Name = "cd_local", Local = "neighbours are uncorrelated";
        double sum = 0, pairs = 0;
        for (int i = 0; i < z.Rows; i++)
        {
            foreach (int j in graph.Neighbours(i))
            {
                if (j > i && varies[i] && varies[j])
                {
                    sum += Spans.Dot(z.Row(i), z.Row(j));
                    pairs++;
                }
            }
        }

        return pairs == 0 ? TestResult.Invalid(Name, Local, "W links no pair of units.") : TestResult.StandardNormal(Name, Local, sum * Math.Sqrt(z.Columns / pairs), twoSided: true);
    }

    private static IEnumerable<string> Doubts(AlignedValues data, bool[] varies)
    {
        Block values = data.Values;
        if (data.Sample.Ids.Where((_, i) => !varies[i]).Order(StringComparer.Ordinal).ToArray() is [_, ..] constant)
        {
            yield return $"Left out of the correlations, since their values do not vary: {Phrase.List(constant)}.";
        }

        // Each T r² has mean T / (T - 1), which shifts the scaled statistic by n / (2 (T - 1)).
        if (2 * values.Rows > values.Columns)
        {
            yield return $"With {Phrase.Count(values.Rows, "unit")} and {Phrase.Count(values.Columns, "period")}, cd_lm and cd_scaled_lm reject too often. Read cd_corrected_lm instead.";
        }

        if (values.ColumnSums().Sum(total => total * total) < 1e-12 * values.Dot(values))
        {
            yield return "The values sum to zero in each period, as after time effects. That pulls cd towards -sqrt(T / 2) whatever the dependence, so its p-value does not hold.";
        }
    }
}
