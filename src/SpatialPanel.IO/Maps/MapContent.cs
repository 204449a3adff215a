namespace SpatialPanel.IO.Maps;

/// <summary>What a map file holds, before it is checked.</summary>
/// <param name="Shapes">The rings of each feature.</param>
/// <param name="Ids">The id of each; null if no field was asked for.</param>
/// <param name="IsGeographic">Null if the file does not say.</param>
internal sealed record MapContent(List<MapPoint[][]> Shapes, List<string?>? Ids, bool? IsGeographic)
{
    public bool FitsOnGlobe => Points.All(point => point.X is >= -180.001 and <= 360.001 && Math.Abs(point.Y) <= 90.001);

    /// <summary>The longer side of the box around the map.</summary>
    public double Extent => Math.Max(Points.Max(point => point.X) - Points.Min(point => point.X), Points.Max(point => point.Y) - Points.Min(point => point.Y));

    private IEnumerable<MapPoint> Points => Shapes.SelectMany(shape => shape).SelectMany(ring => ring);

    public static BadInputException Error(string path, string problem, Exception? cause = null) => new($"{path}: {problem}", cause) { File = path };

    /// <summary>The field of that name, in any case if none has it exactly.</summary>
    public static string FindField(string path, IReadOnlyList<string> fields, string wanted) =>
        fields.FirstOrDefault(field => field == wanted) ?? fields.FirstOrDefault(field => field.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"{path}: there is no field '{wanted}'. {(fields.Count == 0 ? "The map has no fields." : $"Choose one of {Phrase.List(fields, 30)}.")}") { File = path, Column = wanted };

    /// <summary>The ids, once every feature is known to have its own, and a shape.</summary>
    public IdList CheckedIds(string path, string? idField)
    {
        if (Shapes.Count == 0)
        {
            throw Error(path, "the map has no features.");
        }

        if (Ids?.FindIndex(string.IsNullOrWhiteSpace) is >= 0 and int blank)
        {
            throw Error(path, $"feature {blank + 1} has no value of {idField}. Fill it in, or name another id field.");
        }

        IdList ids = Ids is null ? IdList.Numbered(Shapes.Count) : new IdList([.. Ids.Select(id => Weights.UnitNames.Canonical(id!))]);
        BadInputException Fault(string unit, string problem) => new($"{path}: {problem}") { File = path, Unit = unit };
        if (ids.FirstRepeat() is { } repeat)
        {
            throw Fault(repeat, $"several features have the {idField} {repeat}. Name a field that differs for each, or dissolve the parts of a unit into one feature.");
        }

        int faulty = Shapes.FindIndex(shape => shape.Length == 0 || shape.Any(ring => ring.Any(point => !(Math.Abs(point.X) < 1e30 && Math.Abs(point.Y) < 1e30))));
        return faulty < 0 ? ids : throw Fault(ids[faulty], $"unit {ids[faulty]} has no shape, or a coordinate that is not a number. Repair or remove the feature.");
    }
}
