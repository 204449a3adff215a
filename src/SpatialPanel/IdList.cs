using System.Collections;
using System.Globalization;

namespace SpatialPanel;

/// <summary>Distinct names in a fixed order, with a look-up that is built when first needed.</summary>
internal sealed class IdList(string[] ids) : IReadOnlyList<string>
{
    private Dictionary<string, int>? positions;

    public int Count => ids.Length;

    public string this[int index] => ids[index];

    /// <summary>"1" to "count".</summary>
    public static IdList Numbered(int count) => new([.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))]);

    /// <summary>The position of an id, or -1. An accent matches whether it is joined to its letter or follows it.</summary>
    public int IndexOf(string id) => (positions ??= Index()).GetValueOrDefault(Labels.Composed(id), -1);

    /// <summary>The first id that occurs twice, if any; callers check their input with it.</summary>
    public string? FirstRepeat() => ids.Where((id, position) => IndexOf(id) != position).FirstOrDefault();

    public bool SameAs(IdList other) => this == other || this.SequenceEqual(other);

    public IEnumerator<string> GetEnumerator() => ((IEnumerable<string>)ids).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Dictionary<string, int> Index()
    {
        var index = new Dictionary<string, int>(ids.Length, StringComparer.Ordinal);
        for (int position = 0; position < ids.Length; position++)
        {
            index.TryAdd(Labels.Composed(ids[position]), position);
        }

        return index;
    }
}
