namespace SpatialPanel.Data;

/// <summary>A list that grows without copying, so that reading a large table leaves no garbage of its own size.</summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int Shift = 15;
    private const int ChunkLength = 1 << Shift;

    private readonly List<T[]> full = [];
    private T[] current = new T[4];
    private int used;

    public int Count => (full.Count << Shift) + used;

    public T this[int index] => (index >> Shift < full.Count ? full[index >> Shift] : current)[index & (ChunkLength - 1)];

    public void Add(T item)
    {
        if (used == current.Length)
        {
            Grow();
        }

        current[used++] = item;
    }

    private void Grow()
    {
        if (used < ChunkLength)
        {
            Array.Resize(ref current, 2 * used);
            return;
        }

        full.Add(current);
        (current, used) = (GC.AllocateUninitializedArray<T>(ChunkLength), 0);
    }
}
