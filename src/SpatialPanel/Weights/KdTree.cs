namespace SpatialPanel.Weights;

internal readonly record struct Point3(double X, double Y, double Z)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public double SquaredDistance(in Point3 other) => ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)) + ((Z - other.Z) * (Z - other.Z));
}

/// <summary>A balanced k-d tree (Bentley 1975) held in one array: each range is split at its middle, along its widest axis.</summary>
internal sealed class KdTree
{
    private const int Leaf = 12;

    private readonly (Point3 Point, int Unit)[] items;
    private readonly (int Axis, double Value)[] splits;

    public KdTree(Point3[] points)
    {
        items = [.. points.Select((point, unit) => (point, unit))];
        splits = new (int, double)[points.Length];
        Build(0, items.Length, new double[points.Length]);
    }

    /// <summary>Every unit, with near ones together; queries in this order stay in the cache.</summary>
    public IEnumerable<int> Units => items.Select(item => item.Unit);

    /// <summary>Fills <paramref name="least"/> with the smallest squared distances from a point, ascending, and returns the last.</summary>
    public double Smallest(in Point3 from, Span<double> least)
    {
        least.Fill(double.PositiveInfinity);
        Smallest(from, least, 0, items.Length);
        return least[^1];
    }

    /// <summary>Replaces <paramref name="found"/> by the units within a radius, in no order.</summary>
    public void Within(in Point3 from, double radius, List<int> found)
    {
        found.Clear();
        Within(from, radius, found, 0, items.Length);
    }

    private void Build(int start, int end, double[] keys)
    {
        if (end - start <= Leaf)
        {
            return;
        }

        int axis = Enumerable.Range(0, 3).MaxBy(candidate => Spread(start, end, candidate)), middle = (start + end) / 2;
        for (int k = start; k < end; k++)
        {
            keys[k] = items[k].Point[axis];
        }

        keys.AsSpan(start..end).Sort(items.AsSpan(start..end));
        splits[middle] = (axis, keys[middle]);
        Build(start, middle, keys);
        Build(middle, end, keys);
    }

    private double Spread(int start, int end, int axis)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int k = start; k < end; k += 1 + ((end - start) / 64))
        {
            (least, most) = (Math.Min(least, items[k].Point[axis]), Math.Max(most, items[k].Point[axis]));
        }

        return most - least;
    }

    private void Smallest(in Point3 from, Span<double> least, int start, int end)
    {
        if (end - start <= Leaf)
        {
            foreach ((Point3 point, _) in items.AsSpan(start..end))
            {
                Insert(least, from.SquaredDistance(point));
            }

            return;
        }

        int middle = (start + end) / 2;
        double gap = from[splits[middle].Axis] - splits[middle].Value;
        Smallest(from, least, gap < 0 ? start : middle, gap < 0 ? middle : end);
        if (gap * gap < least[^1])
        {
            Smallest(from, least, gap < 0 ? middle : start, gap < 0 ? end : middle);
        }
    }

    private static void Insert(Span<double> least, double value)
    {
        if (value < least[^1])
        {
            int at = least.Length - 1;
            for (; at > 0 && least[at - 1] > value; at--)
            {
                least[at] = least[at - 1];
            }

            least[at] = value;
        }
    }

    private void Within(in Point3 from, double radius, List<int> found, int start, int end)
    {
        if (end - start <= Leaf)
        {
            foreach ((Point3 point, int unit) in items.AsSpan(start..end))
            {
                if (from.SquaredDistance(point) <= radius * radius)
                {
                    found.Add(unit);
                }
            }

            return;
        }

        int middle = (start + end) / 2;
        double gap = from[splits[middle].Axis] - splits[middle].Value;
        if (gap <= radius)
        {
            Within(from, radius, found, start, middle);
        }

        if (gap >= -radius)
        {
            Within(from, radius, found, middle, end);
        }
    }
}
