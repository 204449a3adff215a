using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// G ∘ G', which is minus the Hessian of ln|S|, as a sparse matrix. For a probe z, (G z)_i (G'z)_i estimates Σ g_ij g_ji over the
/// units j of its colour. Nearly all of that belongs to the nearest such unit, which gets it. Exact probes give the whole matrix.
/// </summary>
internal static class Feedback
{
    private const int LinksSearchedPerColour = 60;

    public static CsrMatrix At(UnitFilter filter, Probes probes)
    {
        SpatialOperator w = filter.W;
        CsrMatrix pattern = w.Cache.Get((nameof(Feedback), probes), () => NearestOfEachColour(w.Graph, probes));
        var values = new double[pattern.Count];
        foreach (ProbeBatch batch in probes.Batches())
        {
            using ScratchLease first = Block.Rent(w.Size, batch.Width, out Block forward), second = Block.Rent(w.Size, batch.Width, out Block backward);
            w.Matrix.Multiply(filter.Solver.Solve(batch.Vectors, backward), forward);
            filter.Solver.SolveTransposed(w.Matrix.Transpose.Multiply(batch.Vectors, backward), backward);
            Work.For(w.Size, 4L * probes.Count, (from, to) =>
            {
                for (int i = from; i < to; i++)
                {
                    for (int at = pattern.Starts[i]; at < pattern.Starts[i + 1]; at++)
                    {
                        if (batch.ColumnOf(pattern.Columns[at]) is >= 0 and int column)
                        {
                            values[at] = forward[i, column] * backward[i, column];
                        }
                    }
                }
            });
        }

        CsrMatrix rows = pattern.WithValues(values);
        return probes.IsExact ? rows : SparseAlgebra.Add(0.5, rows, 0.5, rows.Transpose);
    }

    private static CsrMatrix NearestOfEachColour(Graph graph, Probes probes)
    {
        var rows = new int[graph.Size][];
        if (probes.IsExact)
        {
            Array.ForEach(graph.Components, component => Array.ForEach(component, unit => rows[unit] = component));
        }
        else
        {
            Work.For(graph.Size, 20L * probes.Count, (from, to) =>
            {
                int[] unitSeenBy = new int[graph.Size], colourSeenBy = new int[probes.Count];
                List<int> queue = [];
                for (int unit = from; unit < to; unit++)
                {
                    rows[unit] = Search(graph, probes, unit, queue, unitSeenBy, colourSeenBy);
                }
            });
        }

        var starts = new int[graph.Size + 1];
        var columns = new int[rows.Sum(row => row.Length)];
        for (int unit = 0; unit < rows.Length; unit++)
        {
            rows[unit].CopyTo(columns, starts[unit]);
            starts[unit + 1] = starts[unit] + rows[unit].Length;
        }

        return new CsrMatrix(starts, columns, []);
    }

    private static int[] Search(Graph graph, Probes probes, int unit, List<int> queue, int[] unitSeenBy, int[] colourSeenBy)
    {
        int stamp = unit + 1, budget = LinksSearchedPerColour * probes.Count;
        List<int> found = new(probes.Count) { unit };
        queue.Clear();
        queue.Add(unit);
        unitSeenBy[unit] = colourSeenBy[probes.Colours[unit]] = stamp;
        for (int head = 0; head < queue.Count && found.Count < probes.Count && budget > 0; head++)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(queue[head]);
            for (int k = 0; k < neighbours.Length && found.Count < probes.Count && budget-- > 0; k++)
            {
                int other = neighbours[k];
                if (unitSeenBy[other] != stamp)
                {
                    unitSeenBy[other] = stamp;
                    queue.Add(other);
                    if (colourSeenBy[probes.Colours[other]] != stamp)
                    {
                        colourSeenBy[probes.Colours[other]] = stamp;
                        found.Add(other);
                    }
                }
            }
        }

        found.Sort();
        return [.. found];
    }
}
