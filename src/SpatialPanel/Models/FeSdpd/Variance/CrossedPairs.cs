using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Σ_{i≠j} Q^a_ij Q^b_ji, from x'Q^a (Q^b x with the units of x struck out). Over exact probes x that sums to it. If x is ±1
/// on a random half of the units its mean is a quarter of it, and the error falls as the root of units times draws.
/// </summary>
internal static class CrossedPairs
{
    // The sampling error allowed in a variance; a standard error has half of it.
    private const double Goal = 0.004;
    private const double FirstUnitDraws = 40_000;
    private const int MostDraws = 400;
    private const double MostStored = 2e7;

    // From this size on a single draw is well within the goal.
    private const int OneDrawSuffices = 300_000;

    // Not a small number, since the halves must be independent of data that were simulated from one.
    private const long Seed = 0x5EED_0F_4A1F;

    /// <param name="terms">The score.</param>
    /// <param name="withInitial">True for Q, false for its purely quadratic part.</param>
    /// <param name="influence">The weights of the δ rows in the combinations whose variances matter, one in each row.</param>
    /// <param name="variances">Those variances without the pairs.</param>
    /// <returns>The sum, and its relative sampling error in the variances.</returns>
    public static (Matrix<double> Sum, double Error) Compute(ScoreTerms terms, bool withInitial, Matrix<double> influence, Vector<double> variances)
    {
        Probes probes = terms.Tables.Probes;
        int count = terms.Structure.Count, n = terms.Structure.Units;
        if (probes.IsExact)
        {
            return (Exactly(terms, withInitial, probes), 0);
        }

        int fewest = n >= OneDrawSuffices ? 1 : (int)Math.Clamp(FirstUnitDraws / n, 2, MostDraws / 4), most = (int)Math.Clamp(MostDraws * 20_000.0 / n, 16, MostDraws);
        var pairs = new PairOperator(terms, withInitial, 1e-3, (count + 1L) * fewest);
        int width = Math.Min(fewest, pairs.Width / count);
        List<Matrix<double>> draws = [];
        double error = double.PositiveInfinity;
        while (draws.Count < fewest || (error > Goal && draws.Count < most))
        {
            Work.Report("Variance", draws.Count / (double)Math.Max(fewest, draws.Count + width));
            draws.AddRange(Products(pairs, RandomHalves(n, width, draws.Count)).Select(draw => 4 * draw));
            error = draws.Count == 1 && fewest == 1 ? 0 : Enumerable.Range(0, influence.RowCount).Max(c =>
            {
                (double mean, double spread) = draws.Select(draw => influence.Row(c) * (draw * influence.Row(c))).MeanStandardDeviation();
                return spread / Math.Sqrt(draws.Count) / Math.Abs(variances[c] + mean);
            });
        }

        // With few units, as many draws cost more than every column does.
        Graph graph = ProbePlan.JointGraph(terms.Structure.Operators);
        return error > Goal && graph.LargestComponent <= 5 * MostDraws
            ? (Exactly(terms, withInitial, Probes.Exact(graph)), 0)
            : (draws.Aggregate((sum, draw) => sum + draw) / draws.Count, error);
    }

    private static Matrix<double> Exactly(ScoreTerms terms, bool withInitial, Probes probes)
    {
        Matrix<double> sum = Matrix<double>.Build.Dense(terms.Structure.Count, terms.Structure.Count);
        if (probes.Count == 1)
        {
            return sum;
        }

        var pairs = new PairOperator(terms, withInitial, terms.Tables.Probes.IsExact ? 1e-12 : 1e-6, probes.Count);
        if ((double)pairs.Units * probes.Count * pairs.Count <= MostStored)
        {
            return FromColumns(pairs, probes, ProbePlan.JointGraph(terms.Structure.Operators));
        }

        foreach (ProbeBatch batch in probes.Batches(pairs.Width / pairs.Count))
        {
            Work.Report("Variance", batch.First / (double)probes.Count);
            sum = Products(pairs, batch.Vectors).Aggregate(sum, (total, product) => total + product);
        }

        return sum;
    }

    // Where all of Q can be held, a column for each colour, one pass does instead of one for each equation more.
    private static Matrix<double> FromColumns(PairOperator pairs, Probes probes, Graph graph)
    {
        int count = pairs.Count;
        Block[] q = [.. Enumerable.Range(0, count).Select(_ => Block.Uninitialized(pairs.Units, probes.Count))];
        foreach (ProbeBatch batch in probes.Batches(pairs.Width))
        {
            Work.Report("Variance", batch.First / (double)probes.Count);
            foreach ((Block image, Block columns) in pairs.Times(batch.Vectors).Zip(q))
            {
                image.CopyColumns(0, batch.Width, columns, batch.First);
            }
        }

        var sum = new Block(count, count);
        var reverse = new double[count];
        foreach (int[] part in graph.Components)
        {
            for (int cell = 0; cell < part.Length * part.Length; cell++)
            {
                (int i, int j) = (part[cell / part.Length], part[cell % part.Length]);
                for (int b = 0; b < count; b++)
                {
                    reverse[b] = i == j ? 0 : q[b][j, probes.Colours[i]];
                }

                for (int a = 0; a < count; a++)
                {
                    Spans.AddScaled(q[a][i, probes.Colours[j]], reverse, sum.Row(a));
                }
            }
        }

        return sum.ToMatrix();
    }

    private static Block RandomHalves(int units, int width, int first)
    {
        RandomStream[] streams = [.. Enumerable.Range(first, width).Select(draw => new RandomStream(Seed, draw))];
        return Block.Create(units, width, (_, column) => streams[column].Index(4) switch { 0 => -1, 1 => 1, _ => 0 });
    }

    // A matrix over (a, b) for each column of x.
    private static IEnumerable<Matrix<double>> Products(PairOperator pairs, Block x)
    {
        int width = x.Columns, count = pairs.Count;
        using ScratchLease l1 = Block.Rent(x.Rows, count * width, out Block struck), l2 = Block.Rent(x.Rows, count * width, out Block repeated);
        Block[] first = pairs.Times(x);
        Work.For(x.Rows, 4L * count * width, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                for (int b = 0, at = 0; b < count; b++)
                {
                    for (int column = 0; column < width; column++, at++)
                    {
                        (repeated[i, at], struck[i, at]) = (x[i, column], x[i, column] == 0 ? first[b][i, column] : 0);
                    }
                }
            }
        });
        double[][] products = Array.ConvertAll(pairs.Times(struck), repeated.ColumnDots);
        return Enumerable.Range(0, width).Select(column => Matrix<double>.Build.Dense(count, count, (a, b) => products[a][(b * width) + column]));
    }
}
