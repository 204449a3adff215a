using System.Runtime.InteropServices;

namespace SpatialPanel.Kernel;

/// <summary>
/// Allocates large arrays. On Linux, touching fresh memory in 4 kB pages costs several times more than filling it,
/// so the kernel is advised to use huge pages; where it declines, nothing changes.
/// </summary>
internal static unsafe class Memory
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private static readonly delegate* unmanaged<nint, nuint, int, int> Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nint, nuint, int, int>)address
            : null;

    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * sizeof(T);
        if (bytes >= 2 * HugePage && Advise != null)
        {
            fixed (T* data = array)
            {
                long first = ((long)data + HugePage - 1) & -HugePage, last = ((long)data + bytes) & -HugePage;
                _ = Advise((nint)first, (nuint)(last - first), AdviseHugePages);
            }
        }

        return array;
    }

    public static T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < 2 * HugePage)
        {
            return new T[length];
        }

        T[] array = Uninitialized<T>(length);
        Work.For(length, 1, (from, to) => array.AsSpan(from..to).Clear());
        return array;
    }
}
