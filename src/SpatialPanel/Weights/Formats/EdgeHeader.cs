using System.Text.RegularExpressions;

namespace SpatialPanel.Weights;

/// <summary>What the top of an edge list says.</summary>
/// <param name="FirstLine">The line of the first link.</param>
/// <param name="Columns">Where each line has what.</param>
/// <param name="NamesDistances">Whether the column of values is called a distance.</param>
/// <param name="MayBeMissed">Whether the first link could also be a header with unfamiliar names.</param>
internal sealed partial record EdgeHeader(int FirstLine, LinkColumns Columns, bool NamesDistances = false, bool MayBeMissed = false)
{
    private const string WayOut = "Give the columns the names from, to and weight.";

    /// <summary>Whether a row has the usual names of the two ends of a link.</summary>
    public static bool NamesEnds(string[] row) => Column(row, FromName()) >= 0 && Column(row, ToName()) >= 0;

    /// <summary>A line with one field above the rest is a title, or the id field's name that ArcGIS puts there.</summary>
    public static EdgeHeader Find(FieldReader fields)
    {
        while (fields.Next() && fields.Count == 1 && !WeightParser.IsNumber(fields[0]))
        {
        }

        (string[] first, int firstLine) = fields.Count > 0 ? (fields.ToArray(), fields.Line) : throw fields.File.Error("the file has no links.");
        string[] second = fields.Next() ? fields.ToArray() : [];
        if (NamesEnds(first))
        {
            // R's write.table leaves out the name of the column of row names.
            string[] names = second.Length == first.Length + 1 ? ["", .. first] : first;
            return second.Length > 0 ? Named(names, fields, firstLine) : throw fields.File.Truncated("there is no link after the header");
        }

        if (first.Length is not (2 or 3))
        {
            throw fields.File.Error($"an edge list has two or three columns, not {first.Length}. {WayOut}", firstLine);
        }

        var columns = new LinkColumns(first.Length, 0, 1, first.Length == 3 ? 2 : -1);
        bool allText = !first.Any(name => WeightParser.IsNumber(name));
        return allText && second.Length > 0 && (first.Length == 3 ? !IsMissingValue().IsMatch(first[2]) : second.All(id => WeightParser.IsNumber(id)))
            ? new EdgeHeader(fields.Line, columns, first.Length == 3 && DistanceName().IsMatch(first[2]))
            : new EdgeHeader(firstLine, columns, MayBeMissed: allText && first.Length == 2);
    }

    private static EdgeHeader Named(string[] names, FieldReader fields, int headerLine)
    {
        int from = Column(names, FromName()), to = Column(names, ToName()), weight = Column(names, WeightName());
        int[] others = [.. Enumerable.Range(0, names.Length).Where(column => column != from && column != to && names[column].Length > 0)];
        if (weight < 0 && (others.Length > 1 || others.Any(column => column < Math.Max(from, to))))
        {
            throw fields.File.Error($"it is not clear which column holds the weights, if any: {Phrase.List(others.Select(column => names[column]))}. {WayOut}", headerLine);
        }

        weight = weight >= 0 ? weight : others.FirstOrDefault(-1);
        return new EdgeHeader(fields.Line, new LinkColumns(names.Length, from, to, weight), weight >= 0 && DistanceName().IsMatch(names[weight]));
    }

    private static int Column(string[] names, Regex name) => Array.FindIndex(names, name.IsMatch);

    [GeneratedRegex("^(from|source|src|origin|focal|row)([_ .]?id)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FromName();

    [GeneratedRegex("^(to|target|dst|dest|destination|neighbou?r|col|column)([_ .]?id)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ToName();

    [GeneratedRegex("^(w|weights?|value)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WeightName();

    [GeneratedRegex("^(dist|km$|miles$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DistanceName();

    [GeneratedRegex("^(#?n/?a|nan|null|[-+]?inf(inity)?|\\.)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IsMissingValue();
}
