using System.Globalization;

namespace SpatialPanel.Data;

/// <summary>The periods of a panel in order of time.</summary>
internal sealed class PeriodAxis(IdList labels, long[] positions)
{
    public IdList Labels { get; } = labels;

    public static PeriodAxis Order(string[] labels)
    {
        long[] positions = [.. labels.Select(label => long.TryParse(label, CultureInfo.InvariantCulture, out long position)
            ? position
            : throw new BadInputException($"The period '{label}' is not a whole number.") { Period = label })];
        Array.Sort(positions, labels);
        return new PeriodAxis(new IdList(labels), positions);
    }

    public int IndexOf(string label) => Labels.IndexOf(label) is >= 0 and int index
        ? index
        : throw new BadInputException($"The panel has no period {label}. Its periods run from {Labels[0]} to {Labels[^1]}.") { Period = label };

    public PeriodAxis Slice(int first, int count) => new(new IdList([.. Labels.Skip(first).Take(count)]), positions[first..(first + count)]);

    /// <summary>Refuses a period that is missing for every unit: a lag across it would span two periods.</summary>
    public void RequireNoGap()
    {
        long[] steps = [.. positions.Zip(positions.Skip(1), (before, after) => after - before)];
        if (steps.Length > 0 && Array.FindIndex(steps, step => step != steps.Min()) is >= 0 and int gap)
        {
            throw new BadInputException($"There is a gap in time between periods {Labels[gap]} and {Labels[gap + 1]}. Add the missing rows, or select the periods on one side.") { Period = Labels[gap] };
        }
    }
}
