namespace SpatialPanel.Data;

/// <summary>Numbers the distinct texts of a column in order of appearance, without allocating for a repeat.</summary>
internal sealed class LabelPool
{
    private readonly Dictionary<string, int> numbers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bySpan;
    private int last;

    public LabelPool() => bySpan = numbers.GetAlternateLookup<ReadOnlySpan<char>>();

    public List<string> Texts { get; } = [];

    public int Add(ReadOnlySpan<char> text)
    {
        // In a sorted table a label repeats the one above it, or follows it as it did before.
        for (int guess = last; guess < Math.Min(last + 2, Texts.Count); guess++)
        {
            if (text.SequenceEqual(Texts[guess]))
            {
                return last = guess;
            }
        }

        if (bySpan.TryGetValue(text, out last))
        {
            return last;
        }

        string label = text.ToString(), key = Labels.Composed(label);
        if (!numbers.TryAdd(key, Texts.Count))
        {
            return last = numbers[key];
        }

        Texts.Add(label);
        return last = Texts.Count - 1;
    }
}
