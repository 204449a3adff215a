using System.Collections.Concurrent;

namespace SpatialPanel.Kernel;

/// <summary>
/// Tables made once and shared between fits and threads. A table must depend on its key alone, never on what was
/// asked before. A computation that is cancelled or fails leaves nothing behind.
/// </summary>
internal sealed class Cache
{
    private readonly ConcurrentDictionary<object, Slot> slots = new();

    public T Get<T>(object key, Func<T> make)
    {
        Slot slot = slots.GetOrAdd(key, static _ => new Slot());
        lock (slot)
        {
            if (!slot.IsFilled)
            {
                slot.Value = make();
                slot.IsFilled = true;
            }

            return (T)slot.Value!;
        }
    }

    private sealed class Slot
    {
        public bool IsFilled { get; set; }

        public object? Value { get; set; }
    }
}
