using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>How much of a connectedness table a network's size allows, with the values and what is left out.</summary>
internal sealed record NetworkPlan(NetworkMeasures Measures, Block Values, IReadOnlyList<string> Warnings)
{
    private const int MostWholeMatrices = 2_000;
    private const int MostUnitErrors = 500;
    private const int FewestColours = 32;
    private const int MostColours = 512;

    public static NetworkPlan Choose(StardlSystem system, UnitCovariance covariance, Variable variable, MultiplierOptions what, Accuracy accuracy)
    {
        int units = system.Data.Units;
        bool whole = accuracy == Accuracy.Exact || units <= (accuracy == Accuracy.Auto ? MostWholeMatrices : 4 * FewestColours);
        bool unitErrors = whole && (accuracy == Accuracy.Exact || units <= MostUnitErrors);
        List<string> warnings = unitErrors || what.Intervals != MultiplierIntervals.Delta ? [] :
            [$"With {Phrase.Count(units, "unit")}, only the totals have delta-method errors. For each unit's, use exact accuracy or the bootstrap, or sum by groups."];
        NetworkPlan With(Probes probes)
        {
            var measures = new NetworkMeasures(variable, what, probes, unitErrors);
            return new NetworkPlan(measures, measures.Values(system), warnings);
        }

        if (whole)
        {
            return With(new Probes([.. Enumerable.Range(0, units)], isExact: true));
        }

        warnings.Add("The direct effects come from colour probes, and the indices on absolute values, which need whole matrices, are left out. Exact accuracy gives both.");
        Graph graph = ProbePlan.JointGraph(system.Lags.Terms.Concat(system.TermsOf(variable)).Operators());
        NetworkPlan? coarse = null;
        for (int colours = FewestColours; ; colours *= 2)
        {
            NetworkPlan fine = With(colours < units ? new Probes(Colouring.Spread(graph, colours), isExact: false) : new Probes([.. Enumerable.Range(0, units)], isExact: false));
            double gap = colours >= units ? 0 : coarse?.Gap(fine, covariance, system.SlotsOf(variable)[0], units) ?? double.PositiveInfinity;
            if (gap <= 0.02 || colours == MostColours)
            {
                warnings.AddRange(gap <= 0.02 ? [] : [$"{colours} colours leave a numerical error of up to {Phrase.Number(gap, 2)} standard errors in the direct effects."]);
                return fine;
            }

            coarse = fine;
        }
    }

    // In standard errors of the unit's own slope, which those of its direct effects exceed in all but rare cases.
    private double Gap(NetworkPlan other, UnitCovariance covariance, int slot, int units) => (
        from row in Enumerable.Range(0, Values.Rows)
        from unit in Enumerable.Range(0, units)
        let column = Measures.ColumnOf(UnitMeasure.Direct, unit)
        select Math.Abs(Values[row, column] - other.Values[row, column]) / Math.Sqrt(covariance.Own(unit, slot, slot))).Where(double.IsFinite).DefaultIfEmpty().Max();
}
