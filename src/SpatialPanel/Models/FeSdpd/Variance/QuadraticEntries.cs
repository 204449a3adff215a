using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Sums over the off-diagonal entries F_ij of the quadratic forms, as the martingale differences need them. A probe's image
/// at unit i is credited to the nearest unit j of the probe's colour, which is exact for exact probes. Blocks have a column
/// for each equation.
/// </summary>
internal sealed class QuadraticEntries
{
    public QuadraticEntries(ScoreTerms terms)
    {
        LagStructure structure = terms.Structure;
        (int n, int first, int size) = (structure.Units, terms.Data.BetaCount, terms.Data.ParameterCount);
        (Rows, Columns, Reordering) = (new Block(n, size), new Block(n, size), new Block(n, size));
        var squares = new Block(structure.Count, structure.Count);
        Probes probes = terms.Tables.Probes;
        var pairs = new PairOperator(terms, withInitial: false, probes.Tolerance, probes.Count);
        int[] rank = terms.Data.Design.Sample.PanelUnit;
        var entry = new double[structure.Count];
        foreach (ProbeBatch batch in structure.Operators.Count == 0 ? [] : probes.Batches(pairs.Width))
        {
            Work.Report("Variance", batch.First / (double)probes.Count);
            Block[] images = pairs.Times(batch.Vectors);
            for (int column = 0; column < batch.Width; column++)
            {
                foreach ((int i, int j) in Nearest(ProbePlan.JointGraph(structure.Operators), probes.Colours, batch.First + column))
                {
                    for (int a = 0; a < entry.Length; a++)
                    {
                        entry[a] = probes.Sign(j) * images[a][i, column];
                    }

                    Add(i, j, entry, first, rank[i] < rank[j], squares);
                }
            }
        }

        Squares = squares.ToMatrix();
    }

    /// <summary>Σ_j F_ij.</summary>
    public Block Rows { get; }

    /// <summary>Σ_j F_ji.</summary>
    public Block Columns { get; }

    /// <summary>Σ_{j&lt;i} F_ji - Σ_{j&gt;i} F_ij in the panel's order, which turns r_i into the published g_i.</summary>
    public Block Reordering { get; }

    /// <summary>Σ F_ij F_ij', for the δ rows.</summary>
    public Matrix<double> Squares { get; }

    // Each unit of another colour with the nearest unit of this one, by a breadth-first search from all of those at once.
    private static List<(int Unit, int Source)> Nearest(Graph graph, int[] colours, int colour)
    {
        bool[] reached = Array.ConvertAll(colours, own => own == colour);
        List<(int Unit, int Source)> queue = new(colours.Length);
        queue.AddRange(Enumerable.Range(0, colours.Length).Where(i => reached[i]).Select(i => (i, i)));
        int sources = queue.Count;
        for (int head = 0; head < queue.Count && queue.Count < colours.Length; head++)
        {
            foreach (int neighbour in graph.Neighbours(queue[head].Unit))
            {
                if (!reached[neighbour])
                {
                    reached[neighbour] = true;
                    queue.Add((neighbour, queue[head].Source));
                }
            }
        }

        queue.RemoveRange(0, sources);
        return queue;
    }

    private void Add(int i, int j, double[] entry, int first, bool sourceIsLater, Block squares)
    {
        for (int a = 0; a < entry.Length; a++)
        {
            Rows[i, first + a] += entry[a];
            Columns[j, first + a] += entry[a];
            Spans.AddScaled(entry[a], entry, squares.Row(a));
            if (sourceIsLater)
            {
                Reordering[i, first + a] -= entry[a];
                Reordering[j, first + a] += entry[a];
            }
        }
    }
}
