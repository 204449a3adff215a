namespace SpatialPanel.Weights;

/// <summary>Explains why W and another list of units do not match.</summary>
internal static class IdMismatch
{
    public static BadInputException Describe(SpatialWeights w, IdList ids, string owner)
    {
        string[] notInW = [.. ids.Where(id => w.UnitIds.IndexOf(id) < 0)], onlyInW = [.. w.Units.Where(id => ids.IndexOf(id) < 0)];
        string Side(string[] units, string here, string there) => units.Length == 0 ? "" : $" In {here} but not in {there}: {Phrase.Count(units.Length, "unit")} ({Phrase.List(units)}).";
        return new BadInputException($"{w.Name} and {owner} have different units.{Side(notInW, owner, "W")}{Side(onlyInW, "W", owner)} {WayOut(w, ids, notInW, onlyInW)}")
        {
            File = w.Origin.File,
            Unit = notInW.Concat(onlyInW).FirstOrDefault(),
        };
    }

    private static string WayOut(SpatialWeights w, IdList ids, string[] notInW, string[] onlyInW)
    {
        const string Order = "state the order of its rows with WithIds(ids) or --weights-order sorted|appearance";
        const string Islands = "AddIslands(ids) or --add-islands";
        if (Twins(notInW, onlyInW, UnitNames.Unpadded) is { } padded)
        {
            return $"Some ids differ only by padding with zeros, such as {padded}; spreadsheets drop leading zeros. If these are the same units, use MatchIdPadding(ids) or --ignore-id-padding.";
        }

        if (!w.HasIds && notInW.Length > 0)
        {
            return $"W has no ids, so its units are numbered from 1, and they are never matched by position: {Order}. For a map, name its id field (--id).";
        }

        if (Twins(notInW, onlyInW, UnitNames.Simplified) is { } alike)
        {
            return $"Some ids differ only in case, spaces or punctuation, such as {alike}. Spell them alike, or rename W's with WithIds(ids).";
        }

        static string Unaccented(string id) => string.Concat(id.Where(char.IsAscii));
        if (Twins(notInW, onlyInW, Unaccented) is { } garbled)
        {
            return $"Some ids differ only in letters outside ASCII, such as {garbled}. If these are the same units, save both files as UTF-8 or name their encodings (--encoding, --weights-encoding).";
        }

        return !w.Origin.Unnamed.IsEmpty ? $"The file counts units without links that it does not name; name them with {Islands}."
            : ids.Count == w.Units.Count && UnitNames.AreRecordNumbers(w.Units) ? $"If W's ids are only record numbers, {Order}."
            : notInW.Length == 0 ? "To leave the extra units out of W, use Subset(ids) or --subset-weights."
            : onlyInW.Length == 0 ? $"Select only W's units from the data or, if the others have no neighbours, add them to W with {Islands}."
            : "Check that both use the same kind of id.";
    }

    private static string? Twins(string[] these, string[] those, Func<string, string> key) =>
        these.Join(those.DistinctBy(key), key, key, (one, other) => $"'{one}' and '{other}'").FirstOrDefault();
}
