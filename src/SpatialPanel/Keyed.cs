using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace SpatialPanel;

/// <summary>Values by name, in a fixed order; <paramref name="noun"/> says what a key is, for messages.</summary>
internal sealed class Keyed<T>(IdList keys, T[] values, string noun) : IReadOnlyDictionary<string, T>
{
    public int Count => values.Length;

    public IEnumerable<string> Keys => keys;

    public IEnumerable<T> Values => values.AsReadOnly();

    public T this[string key] => TryGetValue(key, out T? value) ? value : throw new BadInputException($"There is no {noun} '{key}'. There are {Phrase.List(keys, 10)}.");

    public bool ContainsKey(string key) => keys.IndexOf(key) >= 0;

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
    {
        int index = keys.IndexOf(key);
        value = index >= 0 ? values[index] : default;
        return index >= 0;
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() => keys.Zip(values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class Keyed
{
    /// <summary>Named values, in the order given.</summary>
    public static Keyed<T> Of<T>(IEnumerable<(string Name, T Value)> entries, string noun)
    {
        (string Name, T Value)[] all = [.. entries];
        return new Keyed<T>(new IdList([.. all.Select(entry => entry.Name)]), [.. all.Select(entry => entry.Value)], noun);
    }
}
