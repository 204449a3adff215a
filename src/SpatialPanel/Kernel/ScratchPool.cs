namespace SpatialPanel.Kernel;

/// <summary>Keeps the work arrays of one computation, so that iterations do not allocate.</summary>
internal sealed class ScratchPool
{
    private const int MostKept = 24;

    private readonly List<double[]> idle = [];

    public double[]? Take(int length)
    {
        lock (idle)
        {
            for (int k = idle.Count - 1; k >= 0; k--)
            {
                double[] array = idle[k];
                if (array.Length == length)
                {
                    idle.RemoveAt(k);
                    return array;
                }
            }

            return null;
        }
    }

    public void Return(double[] array)
    {
        lock (idle)
        {
            if (idle.Count == MostKept)
            {
                idle.RemoveAt(0);
            }

            idle.Add(array);
        }
    }

    /// <summary>Lets go of the idle arrays, between stages that use different shapes.</summary>
    public void Clear()
    {
        lock (idle)
        {
            idle.Clear();
        }
    }
}

/// <summary>Gives a rented block back when disposed.</summary>
internal readonly struct ScratchLease(ScratchPool? pool, double[] array) : IDisposable
{
    public void Dispose() => pool?.Return(array);
}
