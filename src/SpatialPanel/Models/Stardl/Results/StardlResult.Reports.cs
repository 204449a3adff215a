using System.Text.Json.Nodes;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Reporting;

namespace SpatialPanel;

public sealed partial class StardlResult
{
    /// <summary>The coefficient tables of the named units, or of all if none is named, with their instruments' diagnostics.</summary>
    /// <exception cref="BadInputException">A unit is unknown.</exception>
    public Reportable UnitTables(params string[] units)
    {
        string[] chosen = units.Length == 0 ? [.. Units] : [.. units];
        ReportTable[] tables = [.. chosen.Select(unit => ReportTable.OfCoefficients($"Unit {unit}", OfUnit(unit), Options.ConfidenceLevel))];
        ReportTable[] diagnostics = InstrumentDiagnostics.Count == 0 ? [] :
        [
            new("Instruments", ["Unit", "First-stage F", "p", "Partial R2", "Exogeneity t", "p", "Sargan", "p"], [.. chosen.Where(InstrumentDiagnostics.ContainsKey).Select(unit =>
            {
                InstrumentDiagnostics d = InstrumentDiagnostics[unit];
                return new Cell[]
                {
                    unit, Cell.Fixed(d.FirstStageF, 2), Cell.PValue(d.FirstStagePValue), Cell.Fixed(d.PartialRSquared, 3),
                    Cell.Fixed(d.ExogeneityT, 2), Cell.PValue(d.ExogeneityPValue), Cell.Fixed(d.Sargan, 2), Cell.PValue(d.SarganPValue),
                };
            })]),
        ];
        return new Extract(
            () => new Report("Coefficients by unit", [], [.. tables, .. diagnostics], []),
            () => new JsonObject { ["unit_tables"] = Json.List(chosen, unit => new JsonObject { ["unit"] = unit, ["coefficients"] = Json.List(OfUnit(unit), Json.Of) }) });
    }

    private protected override IEnumerable<(string Name, string Value)> OwnFacts()
    {
        if (Model.UsesInstruments)
        {
            yield return ("Instruments", string.Join(", ", Data.Instruments.Select(instrument => instrument.Term.Name)));
        }

        if (Factors.Count > 0)
        {
            yield return ("Factors", $"{Factors.Count} unobserved");
        }

        if (Model.SpatialLagBound is double bound)
        {
            yield return ("Bound", $"spatial lags within {Phrase.Number(bound)} of zero, reached by {Phrase.Count(UnitsAtBoundary.Count, "unit")}");
        }

        yield return ("Stability", $"radius {Cell.Fixed(Stability.SpatialRadius, 3).Text} in space, {Cell.Fixed(Stability.TimeRadius, 3).Text} in time, at most {Cell.Fixed(system.UnitRadii.Max(), 3).Text} within a unit");
    }

    private protected override IEnumerable<ReportTable> Tables()
    {
        yield return new ReportTable(
            "Mean group, and the spread across units",
            ["", "Mean", "S.e. (dispersion)", "S.e. (sampling)", "Minimum", "Median", "Maximum"],
            [.. MeanGroup.Select(entry => (Cell[])[entry.Key, .. ((double?[])
                [entry.Value.Estimate, entry.Value.DispersionStdError, entry.Value.SamplingStdError, entry.Value.Minimum, entry.Value.Median, entry.Value.Maximum]).Select(Cell.Number)])])
        {
            Notes =
            [
                "The dispersion error is for the mean of a population of units, the sampling error for the mean of these. "
                + (Model.TimeLags > 0 ? "Neither allows for the downward bias of order 1/T in the time lags. " : "")
                + "Each unit's own table is in UnitTables (--unit-tables).",
            ],
        };
        if (InstrumentDiagnostics.Count > 0)
        {
            double alpha = 1 - Options.ConfidenceLevel;
            Cell[] Row(string name, Func<InstrumentDiagnostics, double?> value, Func<InstrumentDiagnostics, double?>? p)
            {
                double[] sorted = [.. InstrumentDiagnostics.Values.Select(value).OfType<double>().Order()];
                double? At(double share) => sorted.Length == 0 ? null : Variance.Resampling.Quantile(sorted, share);
                return [name, Cell.Number(At(0)), Cell.Number(At(0.5)), Cell.Number(At(1)), Cell.Fixed(p is null || sorted.Length == 0 ? null : InstrumentDiagnostics.Values.Count(d => p(d) < alpha), 0)];
            }

            yield return new ReportTable("Instruments, across units", ["", "Minimum", "Median", "Maximum", $"Units with p < {Phrase.Number(alpha)}"],
            [
                Row("First-stage F", d => d.FirstStageF, d => d.FirstStagePValue), Row("Partial R2", d => d.PartialRSquared, null),
                Row("Exogeneity t", d => d.ExogeneityT, d => d.ExogeneityPValue), Row("Sargan", d => d.Sargan, d => d.SarganPValue),
            ]);
        }
    }

    private protected override void AddOwnJson(JsonObject json)
    {
        static JsonObject Nested(IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> values) => new(values.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Json.Of(entry.Value))));
        json["lags"] = new JsonArray(Model.TimeLags, Model.RegressorLags);
        json["mean_group"] = Json.List(MeanGroup, entry => entry.Value.ToJson(new JsonObject { ["name"] = entry.Key }));
        json["stability"] = new JsonObject
        {
            ["stable"] = Stability.IsStable,
            ["spatial_radius"] = Json.Number(Stability.SpatialRadius),
            ["time_radius"] = Json.Number(Stability.TimeRadius),
            ["unit_radius"] = Json.Of(Stability.UnitRadius),
        };
        json["units_at_boundary"] = Json.List(UnitsAtBoundary, unit => unit);
        json["instruments"] = Json.List(Data.Instruments, instrument => instrument.Term.Name);
        json["instrument_diagnostics"] = Json.List(InstrumentDiagnostics, entry => new JsonObject
        {
            ["unit"] = entry.Key,
            ["first_stage_f"] = Json.Number(entry.Value.FirstStageF),
            ["first_stage_p"] = Json.Number(entry.Value.FirstStagePValue),
            ["partial_r2"] = Json.Number(entry.Value.PartialRSquared),
            ["exogeneity_t"] = Json.Number(entry.Value.ExogeneityT),
            ["exogeneity_p"] = Json.Number(entry.Value.ExogeneityPValue),
            ["sargan"] = Json.Number(entry.Value.Sargan),
            ["sargan_p"] = Json.Number(entry.Value.SarganPValue),
        });
        json["unobserved_factors"] = Json.List(Factors, factor => new JsonObject
        {
            ["values"] = Json.Of(factor.Values),
            ["loadings"] = Json.Of(factor.Loadings),
            ["regressor_loadings"] = Nested(factor.RegressorLoadings),
        });
        json["regressor_equations"] = Json.List(RegressorEquations, entry => new JsonObject
        {
            ["regressor"] = entry.Key,
            ["coefficients"] = Nested(entry.Value.Coefficients),
            ["noise_covariances"] = Nested(entry.Value.NoiseCovariances),
        });
    }
}
