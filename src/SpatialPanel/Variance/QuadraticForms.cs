using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>
/// What the variance of quadratic forms needs of their symmetric matrices Q = Σ_α E_α ⊗ O_α: the diagonal of each O_α
/// and tr(O_α O_β'), by probes. Inexact probes come in two independent halves, because a product of two diagonals from
/// the same probes is biased.
/// </summary>
internal sealed class QuadraticForms
{
    // A variance needs only relative accuracy, which improves with units times probes.
    private const int EnoughProbedUnits = 400_000;
    private const int Tile = 512;

    /// <param name="images">Each form's Q (I ⊗ Z), given Z.</param>
    /// <param name="probes">The colouring.</param>
    public QuadraticForms(Func<Block, IReadOnlyList<KroneckerImage>> images, Probes probes)
    {
        int n = probes.Colours.Length, colours = Colours(probes), total = ProbeCount(probes), width = BatchWidth(n);
        Probes[] halves = probes.IsExact ? [probes] : [.. Enumerable.Range(1, 2).Select(seed => new Probes(Array.ConvertAll(probes.Colours, colour => colour % colours), false, seed))];
        for (int first = 0; first < total; first += width)
        {
            Work.Report("Bootstrap variance", first / (double)total);
            var z = new Block(n, Math.Min(width, total - first));
            ForEachEntry(halves, colours, first, z.Columns, (half, unit, column) => z[unit, column] = halves[half].Sign(unit));
            IReadOnlyList<KroneckerImage> forms = images(z);
            Block[] spaces = [.. forms.SelectMany(form => form.Terms).Select(term => term.Space)];
            if (first == 0)
            {
                (Count, Times) = (forms.Count, [.. forms.SelectMany(form => form.Terms).Select(term => term.Time)]);
                Owner = [.. forms.SelectMany((form, k) => form.Terms.Select(_ => k))];
                (Diagonals, Traces) = ([.. halves.Select(_ => new Block(n, spaces.Length))], new Block(spaces.Length, spaces.Length));
            }

            Traces.Add(1.0 / halves.Length, InnerProducts(spaces));
            ForEachEntry(halves, colours, first, z.Columns, (half, unit, column) =>
            {
                for (int term = 0; term < spaces.Length; term++)
                {
                    Diagonals[half][unit, term] = z[unit, column] * spaces[term][unit, column];
                }
            });
        }
    }

    public int Count { get; }

    /// <summary>E_α.</summary>
    public Matrix<double>[] Times { get; } = [];

    /// <summary>The form that each term belongs to.</summary>
    public int[] Owner { get; } = [];

    /// <summary>diag O_α by columns, from each half of the probes.</summary>
    public Block[] Diagonals { get; } = [];

    /// <summary>tr(O_α O_β').</summary>
    public Block Traces { get; } = new(0, 0);

    /// <summary>The number of vectors that each operator is applied to.</summary>
    public static int ProbeCount(Probes probes) => (probes.IsExact ? 1 : 2) * Colours(probes);

    public static int BatchWidth(int units) => units > 200_000 ? 4 : 8 * Math.Clamp(16_000 / units, 1, 32);

    private static int Colours(Probes probes) => probes.IsExact ? probes.Count : Math.Min(probes.Count, 2 * Math.Max(1, EnoughProbedUnits / 2 / probes.Colours.Length));

    private static void ForEachEntry(Probes[] halves, int colours, int first, int width, Action<int, int, int> visit) => Work.For(halves[0].Colours.Length, 50, (from, to) =>
    {
        for (int unit = from; unit < to; unit++)
        {
            for (int half = 0; half < halves.Length; half++)
            {
                if ((half * colours) + halves[half].Colours[unit] - first is int column && (uint)column < (uint)width)
                {
                    visit(half, unit, column);
                }
            }
        }
    });

    // In tiles that stay in cache while every pair meets.
    private static Block InnerProducts(Block[] blocks)
    {
        int count = blocks.Length;
        double[] lower = Work.Sum(blocks[0].Data.Length, count * count / 8, count * count, (from, to, sums) =>
        {
            for (int start = from; start < to; start += Tile)
            {
                int length = Math.Min(Tile, to - start);
                for (int a = 0; a < count; a++)
                {
                    for (int b = 0; b <= a; b++)
                    {
                        sums[(a * count) + b] += Spans.Dot(blocks[a].Data.AsSpan(start, length), blocks[b].Data.AsSpan(start, length));
                    }
                }
            }
        });
        return Block.Create(count, count, (a, b) => lower[(Math.Max(a, b) * count) + Math.Min(a, b)]);
    }
}
