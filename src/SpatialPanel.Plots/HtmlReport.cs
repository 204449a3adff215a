using SpatialPanel.IO;
using SpatialPanel.Plots.Html;

namespace SpatialPanel.Plots;

/// <summary>
/// One self-contained web page of results: warnings first, then the model, data and weights, the tables, the figures that
/// suit them, and how to repeat and cite the fit. It holds no script and makes no network request.
/// </summary>
public sealed record HtmlReport
{
    /// <summary>A report of a fit and of anything computed from it, in this order.</summary>
    /// <exception cref="BadInputException">There is no result.</exception>
    public HtmlReport(params Reportable[] results) =>
        Results = results is [_, ..] && !results.Contains(null) ? [.. results] : throw new BadInputException("A report needs at least one result, and none may be null.");

    /// <summary>The heading; by default the first result's.</summary>
    public string? Title { get; init; }

    /// <summary>The units' shapes, for maps of the fit.</summary>
    public UnitMap? Map { get; init; }

    /// <summary>Further figures, which follow the report's own.</summary>
    public IReadOnlyList<Figure> Figures { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The command or code that made the results, shown as it is given.</summary>
    public string? Command { get; init; }

    internal IReadOnlyList<Reportable> Results { get; }

    /// <summary>The page. The same results give the same text.</summary>
    public string ToHtml() => ReportPage.Render(this);

    /// <summary>Writes the page.</summary>
    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public void Save(string path) => AtomicFile.WriteText(path, writer => writer.Write(ToHtml()));

    /// <inheritdoc/>
    public override string ToString() => $"An HTML report of {Phrase.Count(Results.Count, "result")}";
}

/// <summary>The report in one call.</summary>
public static class ReportExtensions
{
    /// <summary>Writes the <see cref="HtmlReport"/> of a result.</summary>
    /// <param name="result">A fit, or any other result.</param>
    /// <param name="path">The file, such as report.html.</param>
    /// <param name="map">The units' shapes, for maps of the fit.</param>
    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public static void SaveReport(this Reportable result, string path, UnitMap? map = null) => new HtmlReport(result) { Map = map }.Save(path);
}
