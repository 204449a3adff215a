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
        CsrMatrix? near = probes.IsExact ? null : Near(filter, probes);
        double[] balance = w.Cache.Get(nameof(Balance), () => Balance(w.Matrix)), inverseBalance = [.. balance.Select(d => 1 / d)], values = new double[pattern.Count];
        foreach (ProbeBatch batch in probes.Batches())
        {
            using ScratchLease first = Block.Rent(w.Size, batch.Width, out Block right), second = Block.Rent(w.Size, batch.Width, out Block left);
            using ScratchLease third = Block.Rent(w.Size, batch.Width, out Block forward), fourth = Block.Rent(w.Size, batch.Width, out Block backward);
            batch.Vectors.CopyTo(right).ScaleRows(inverseBalance);
            batch.Vectors.CopyTo(left).ScaleRows(balance);
            w.Matrix.Multiply(filter.Solver.Solve(right, backward), forward);
            filter.Solver.SolveTransposed(w.Matrix.Transpose.Multiply(left, backward), backward);
            AddProducts(1, forward, backward, batch, pattern, values);
            if (near is not null)
            {
                AddProducts(-1, near.Multiply(right, forward), near.Transpose.Multiply(left, backward), batch, pattern, values);
            }
        }

        return near is null ? pattern.WithValues(values) : SparseAlgebra.Add(1, Symmetrized(pattern.WithValues(values), w.Graph), 1, near.Map((i, j, value) => value * near[j, i]));
    }

    // K, which is close to G on the links. Two neighbours of one colour spoil each other's estimates, so K ∘ K' is taken exactly and only the rest is probed.
    private static CsrMatrix Near(UnitFilter filter, Probes probes)
    {
        double[] echo = [.. filter.Gains(probes).Zip(filter.Phi, (gain, phi) => 1 + (phi * gain))];
        return filter.W.Matrix.Map((i, j, weight) => echo[i] * weight * echo[j]);
    }

    private static void AddProducts(double sign, Block forward, Block backward, ProbeBatch batch, CsrMatrix pattern, double[] values) =>
        Work.For(pattern.Size, 4L * pattern.Count / pattern.Size, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                for (int at = pattern.Starts[i]; at < pattern.Starts[i + 1]; at++)
                {
                    if (batch.ColumnOf(pattern.Columns[at]) is >= 0 and int column)
                    {
                        values[at] += sign * forward[i, column] * backward[i, column];
                    }
                }
            }
        });

    // Both units of a pair estimate its entry. A hub has many neighbours of each colour, so the unit with fewer links knows better.
    private static CsrMatrix Symmetrized(CsrMatrix estimates, Graph graph)
    {
        CsrMatrix shares = estimates.Map((i, j, value) =>
        {
            double ratio = (graph.Neighbours(i).Length + 1.0) / (graph.Neighbours(j).Length + 1.0);
            return value / (1 + (ratio * ratio * ratio));
        });
        return SparseAlgebra.Add(1, shares, 1, shares.Transpose);
    }

    // D G D⁻¹ has the same products g_ij g_ji for any diagonal D. One that evens out rows and columns (Osborne 1960) has the least noise.
    private static double[] Balance(CsrMatrix w)
    {
        CsrMatrix squares = w.Map((_, _, weight) => weight * weight);
        return [.. squares.Transpose.RowSums().Zip(squares.RowSums(), (column, row) => column > 0 && row > 0 ? Math.Pow(column / row, 0.25) : 1)];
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
                var unitSeenBy = new int[graph.Size];
                var nearest = new (int Unit, int Distance)[probes.Count];
                List<int> queue = [];
                for (int unit = from; unit < to; unit++)
                {
                    rows[unit] = Search(graph, probes, unit, queue, unitSeenBy, nearest);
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

    // Among equally near units the one with the fewest links has the largest g_ij g_ji; a hub would wrongly get the share of many.
    private static int[] Search(Graph graph, Probes probes, int unit, List<int> queue, int[] unitSeenBy, (int Unit, int Distance)[] nearest)
    {
        int stamp = unit + 1, budget = LinksSearchedPerColour * probes.Count, unmet = probes.Count - 1;
        Array.Fill(nearest, (-1, 0));
        (unitSeenBy[unit], nearest[probes.Colours[unit]]) = (stamp, (unit, 0));
        queue.Clear();
        queue.Add(unit);
        for (int head = 0, distance = 1; head < queue.Count && unmet > 0 && budget > 0; distance++)
        {
            for (int end = queue.Count; head < end && budget > 0; head++)
            {
                ReadOnlySpan<int> neighbours = graph.Neighbours(queue[head]);
                budget -= neighbours.Length;
                foreach (int other in neighbours)
                {
                    if (unitSeenBy[other] == stamp)
                    {
                        continue;
                    }

                    unitSeenBy[other] = stamp;
                    queue.Add(other);
                    ref (int Unit, int Distance) best = ref nearest[probes.Colours[other]];
                    unmet -= best.Unit < 0 ? 1 : 0;
                    if (best.Unit < 0 || (best.Distance == distance && graph.Neighbours(other).Length < graph.Neighbours(best.Unit).Length))
                    {
                        best = (other, distance);
                    }
                }
            }
        }

        int[] found = [.. nearest.Select(best => best.Unit).Where(other => other >= 0)];
        Array.Sort(found);
        return found;
    }
}
