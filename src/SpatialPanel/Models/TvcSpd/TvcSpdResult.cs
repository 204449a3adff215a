using System.Text.Json.Nodes;
using SpatialPanel.Estimation;
using SpatialPanel.Reporting;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel;

/// <summary>
/// A fitted <see cref="TvcSpdModel"/>. A constant coefficient is named by its term; any other is listed for every period, as
/// <c>x1[1970]</c>. The log-likelihood is the adjusted one, which the AQS estimate maximises when the spatial error is common.
/// </summary>
public sealed partial class TvcSpdResult : FitResult
{
    private const int TermsPerTable = 4;

    private readonly Cumulants? cumulants;

    internal TvcSpdResult(FitParts parts, IReadOnlyList<string> terms, Cumulants? cumulants)
        : base(parts) => (Terms, this.cumulants) = (terms, cumulants);

    /// <summary>The model that was fitted.</summary>
    public new TvcSpdModel Model => (TvcSpdModel)base.Model;

    /// <summary>The names that <see cref="ByPeriod"/> takes: the regressors, then any of <c>time_effect</c>, <c>spatial_lag</c> and <c>spatial_error</c>.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The estimated third cumulant of the errors; 0 with two periods, which do not identify it. Null for the robust estimator.</summary>
    public double? ThirdCumulant => cumulants?.Third;

    /// <summary>The estimated fourth cumulant of the errors. Null for the robust estimator.</summary>
    public double? FourthCumulant => cumulants?.Fourth;

    /// <summary>
    /// The error variance of direct QML, which is too small by the factor (T - 1)/T; its other estimates are this fit's.
    /// Null where that does not hold: for the robust estimator and a varying spatial error.
    /// </summary>
    public double? Sigma2Qml => LogLikelihood is null ? null : Coefficients[ParameterLayout.Sigma2].Estimate * (Periods.Count - 1) / Periods.Count;

    /// <summary>A coefficient in each period, in order of time, whether it varies or not. The first time effect is zero, and is left out.</summary>
    /// <exception cref="BadInputException">The term is not one of <see cref="Terms"/>.</exception>
    public IReadOnlyDictionary<string, Coefficient> ByPeriod(string term)
    {
        if (!Terms.Contains(term))
        {
            throw new BadInputException($"There is no term '{term}'. There are {Phrase.List(Terms, 15)}.") { Column = term };
        }

        string NameIn(string period) => Coefficients.Contains(term) ? term : $"{term}[{period}]";
        string[] periods = [.. Periods.Where(period => Coefficients.Contains(NameIn(period)))];
        return new Keyed<Coefficient>(new IdList(periods), [.. periods.Select(period => Coefficients[NameIn(period)])], "period");
    }

    private protected override IEnumerable<(string Name, string Value)> OwnFacts() =>
        Model.Restrictions.Rules.Count > 0 ? [("Restrictions", Model.Restrictions.ToString())] : [];

    private protected override IEnumerable<ReportTable> Tables()
    {
        string[] varying = [.. Terms.Where(term => !Coefficients.Contains(term))];
        int tables = (varying.Length + TermsPerTable - 1) / TermsPerTable;
        foreach (string[] terms in tables == 0 ? [] : varying.Chunk((varying.Length + tables - 1) / tables))
        {
            yield return PeriodTable(terms[0] == varying[0] ? "Coefficients by period" : "Coefficients by period, continued", terms);
        }

        IEnumerable<Coefficient> constant = Terms.Except(varying).Append(ParameterLayout.Sigma2).Select(name => Coefficients[name]);
        yield return ReportTable.OfCoefficients("Common to all periods", constant, Options.ConfidenceLevel);
    }

    private protected override void AddOwnJson(JsonObject json)
    {
        json["restrictions"] = Model.Restrictions.ToString();
        json["third_cumulant"] = Json.Number(ThirdCumulant);
        json["fourth_cumulant"] = Json.Number(FourthCumulant);
        json["sigma2_qml"] = Json.Number(Sigma2Qml);
    }

    // A row for each run of periods in which none of the terms changes.
    private ReportTable PeriodTable(string title, string[] terms)
    {
        IReadOnlyDictionary<string, Coefficient>[] paths = [.. terms.Select(ByPeriod)];
        Cell[] CellsIn(int t) => [.. paths.Select(path => path.GetValueOrDefault(Periods[t])).SelectMany(c => (Cell[])[Cell.Number(c?.Estimate ?? 0), Cell.Number(c?.StdError)])];
        List<IReadOnlyList<Cell>> rows = [];
        for (int first = 0, last; first < Periods.Count; first = last + 1)
        {
            Cell[] cells = CellsIn(first);
            for (last = first; last + 1 < Periods.Count && CellsIn(last + 1).SequenceEqual(cells);)
            {
                last++;
            }

            rows.Add([first == last ? Periods[first] : $"{Periods[first]} to {Periods[last]}", .. cells]);
        }

        return new ReportTable(title, ["Period", .. terms.SelectMany(term => (string[])[term, "s.e."])], rows);
    }
}
