using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Several fits side by side, as in a paper: a column for each, with standard errors in parentheses.</summary>
public sealed class FitComparison : Reportable
{
    private static readonly Cell Blank = new("", null, true);

    private readonly (string Label, FitResult Fit)[] columns;

    /// <summary>Columns headed (1), (2) and so on.</summary>
    /// <exception cref="BadInputException">There is no fit.</exception>
    public FitComparison(params FitResult[] fits)
        : this([.. (fits ?? []).Select((fit, index) => ($"({index + 1})", fit))])
    {
    }

    /// <summary>Columns under the given labels.</summary>
    /// <exception cref="BadInputException">There is no fit, or a label is empty or occurs twice.</exception>
    public FitComparison(params (string Label, FitResult Fit)[] fits)
    {
        columns = [.. fits ?? []];
        if (columns.Length == 0 || columns.Any(column => column.Fit is null || string.IsNullOrWhiteSpace(column.Label)) || columns.DistinctBy(column => column.Label).Count() < columns.Length)
        {
            throw new BadInputException("A comparison needs at least one fit, and a label of its own for each.");
        }
    }

    /// <summary>Columns under the labels of a dictionary, in its order; in F#, <c>FitComparison(dict [ "QML", qml; "Robust", robust ])</c>.</summary>
    /// <exception cref="BadInputException">There is no fit, or a label is empty or occurs twice.</exception>
    public FitComparison(IEnumerable<KeyValuePair<string, FitResult>> fits)
        : this([.. (fits ?? []).Select(column => (column.Key, column.Value))])
    {
    }

    internal IReadOnlyList<(string Label, FitResult Fit)> Columns => columns;

    internal override Report Describe()
    {
        string? mismatch = LikelihoodMismatch();
        IEnumerable<Cell[]> likelihoods = mismatch is not null || columns.All(column => column.Fit.LogLikelihood is null) ? [] :
        [
            Row("Log-likelihood", fit => Cell.Fixed(fit.LogLikelihood, 3)),
            Row("AIC", fit => Cell.Fixed(fit.Aic, 3)),
            Row("BIC", fit => Cell.Fixed(fit.Bic, 3)),
        ];
        var table = new ReportTable("", ["", .. columns.Select(column => column.Label)], [.. CoefficientRows(), .. DescriptionRows(), .. likelihoods])
        {
            Notes = ["Standard errors in parentheses. * p < 0.10, ** p < 0.05, *** p < 0.01.", .. mismatch is null ? [] : (string[])[mismatch]],
        };
        return new Report("Fits side by side", [], [table], [.. Warnings()]);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["fits"] = Json.List(columns, column => Json.Merge([new JsonObject { ["label"] = column.Label }, column.Fit.ToJsonObject()])),
        ["warnings"] = Json.List(Warnings().Append(LikelihoodMismatch()).OfType<string>(), warning => warning),
    };

    private static Cell Starred(Coefficient c)
    {
        Cell cell = Cell.Number(c.Estimate);
        return cell with { Text = cell.Text + (c.PValue switch { < 0.01 => "***", < 0.05 => "**", < 0.10 => "*", _ => "" }) };
    }

    private static Cell Bracketed(Coefficient c) => Cell.Number(c.StdError) is { Value: not null } cell ? cell with { Text = $"({cell.Text})" } : Cell.Number(null);

    private IEnumerable<Cell[]> CoefficientRows()
    {
        // The regressors of all fits come first, then the models' own parameters.
        HashSet<string> regressors = [.. columns.SelectMany(column => column.Fit.Parts.Design.Regressors).Select(regressor => regressor.Name)];
        foreach (string name in columns.SelectMany(column => column.Fit.Coefficients.Names).Distinct().OrderBy(name => regressors.Contains(name) ? 0 : name == "sigma2" ? 2 : 1))
        {
            Cell Of(FitResult fit, Func<Coefficient, Cell> show) => fit.Coefficients.Contains(name) ? show(fit.Coefficients[name]) : Blank;
            yield return Row(name, fit => Of(fit, Starred));
            yield return Row(new Cell("") { DataText = $"{name} (std. error)" }, fit => Of(fit, Bracketed));
        }
    }

    private IEnumerable<Cell[]> DescriptionRows() =>
    [
        Row("Response", fit => fit.Parts.Design.Formula.Response.Name),
        Row("Model", fit => fit.Parts.ModelName.Key),
        Row("Effects", fit => fit.Parts.Effects),
        Row("Estimator", fit => fit.EstimatorName),
        Row("Variance", fit => fit.VarianceName),
        Row("Units", fit => Cell.Fixed(fit.Units.Count, 0)),
        Row("Periods", fit => $"{fit.Periods[0]} to {fit.Periods[^1]}"),
    ];

    private Cell[] Row(Cell name, Func<FitResult, Cell> value) => [name, .. columns.Select(column => value(column.Fit))];

    private IEnumerable<string> Warnings() => columns
        .SelectMany(column => column.Fit.Warnings, (column, warning) => (column.Label, Text: warning))
        .GroupBy(warning => warning.Text, (text, shared) => $"{string.Join(", ", shared.Select(warning => warning.Label))}: {text}");

    private string? LikelihoodMismatch()
    {
        (string Label, FitResult Fit)[] having = [.. columns.Where(column => column.Fit.LogLikelihood is not null)];
        return having.Skip(1)
            .Select(other => having[0].Fit.LikelihoodMismatch(other.Fit) is { } reason ? $"The likelihoods, AIC and BIC of {having[0].Label} and {other.Label} cannot be compared: {reason}." : null)
            .FirstOrDefault(message => message is not null);
    }
}
