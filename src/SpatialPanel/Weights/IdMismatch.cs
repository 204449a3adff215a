namespace SpatialPanel.Weights;

/// <summary>Explains why W and another list of units do not match.</summary>
internal static class IdMismatch
{
    public static BadInputException Describe(SpatialWeights w, IdList ids, string owner)
    {
        string[] notInW = [.. ids.Where(id => w.UnitIds.IndexOf(id) < 0)], onlyInW = [.. w.Units.Where(id => ids.IndexOf(id) < 0)];
        string Side(string[] units, string here, string there) => units.Length == 0 ? "" : $" In {here} but not in {there}: {Phrase.Count(units.Length, "unit")} ({Phrase.List(units)}).";
        return new BadInputException($"W and {owner} have different units.{Side(notInW, owner, "W")}{Side(onlyInW, "W", owner)}") { Unit = notInW.Concat(onlyInW).First() };
    }
}
