namespace SpatialPanel.Kernel;

/// <summary>
/// One vector for each colour, holding a fixed sign for each unit of that colour. If units of one colour are far apart,
/// Σ_c z_c z_c' acts as the identity next to a local operator, which yields its trace and diagonal. When no two units
/// of a connected part share a colour that is exact, so one code path serves both routes.
/// </summary>
internal sealed class Probes
{
    private readonly sbyte[] signs;

    /// <param name="colours">Each unit's colour, from 0.</param>
    /// <param name="isExact">Whether every connected part has distinct colours.</param>
    /// <param name="signSeed">Another seed gives probes with independent errors.</param>
    public Probes(int[] colours, bool isExact, long signSeed = 0)
    {
        (Colours, IsExact, Count) = (colours, isExact, colours.Max() + 1);
        var random = new RandomStream(signSeed, 1);
        signs = [.. colours.Select(_ => isExact ? (sbyte)1 : (sbyte)random.Sign())];
    }

    public int[] Colours { get; }

    public int Count { get; }

    public bool IsExact { get; }

    /// <summary>The relative accuracy to ask of solves and series that act on these probes.</summary>
    /// <remarks>Past 500 exact probes every sweep is costly, and ten digits are far more than a standard error has.</remarks>
    public double Tolerance => !IsExact ? 1e-7 : Count <= 500 ? 1e-14 : 1e-10;

    /// <summary>Exact probes whose colours ascend with <paramref name="rank"/> inside each connected part.</summary>
    public static Probes Exact(Graph graph, int[]? rank = null)
    {
        var colours = new int[graph.Size];
        foreach (int[] part in graph.Components)
        {
            int colour = 0;
            foreach (int unit in rank is null ? part : [.. part.OrderBy(unit => rank[unit])])
            {
                colours[unit] = colour++;
            }
        }

        return new Probes(colours, isExact: true);
    }

    public double Sign(int unit) => signs[unit];

    /// <summary>The probes, a few colours at a time. A batch is valid until the next one is taken.</summary>
    /// <param name="width">Colours per batch; by default as many as keep a block in cache, and at least 8.</param>
    public IEnumerable<ProbeBatch> Batches(int? width = null)
    {
        int most = width ?? (Colours.Length <= 4_000 ? 64 : Colours.Length <= 30_000 ? 32 : Colours.Length <= 300_000 ? 16 : 8);
        for (int first = 0; first < Count; first += most)
        {
            Work.ThrowIfCancelled();
            using ScratchLease lease = Block.Rent(Colours.Length, Math.Min(most, Count - first), out Block vectors);
            var batch = new ProbeBatch(this, first, vectors.Clear());
            for (int i = 0; i < Colours.Length; i++)
            {
                if (batch.ColumnOf(i) is >= 0 and int column)
                {
                    vectors[i, column] = signs[i];
                }
            }

            yield return batch;
        }
    }

    /// <summary>The diagonal of an operator.</summary>
    public double[] Diagonal(BlockOperator apply)
    {
        var diagonal = new double[Colours.Length];
        foreach (ProbeBatch batch in Batches())
        {
            using ScratchLease lease = Block.Rent(Colours.Length, batch.Width, out Block image);
            apply(batch.Vectors, image);
            batch.ReadDiagonal(image, diagonal);
        }

        return diagonal;
    }

    /// <summary>Σ_j A_ij x_j over the units j of an earlier colour than i: the strictly lower triangle of A, in colour order, times x.</summary>
    public double[] LowerTriangleTimes(BlockOperator apply, double[] x)
    {
        var product = new double[x.Length];
        double[] signed = [.. x.Select((value, i) => value * signs[i])];
        foreach (ProbeBatch batch in Batches())
        {
            using ScratchLease first = Block.Rent(x.Length, batch.Width, out Block masked), second = Block.Rent(x.Length, batch.Width, out Block image);
            apply(batch.Vectors.CopyTo(masked).ScaleRows(signed), image);
            for (int i = 0; i < x.Length; i++)
            {
                foreach (double term in image.Row(i)[..Math.Clamp(Colours[i] - batch.First, 0, batch.Width)])
                {
                    product[i] += term;
                }
            }
        }

        return product;
    }
}

/// <summary>
/// Consecutive probes Z. Summed over all batches, <see cref="Trace"/> of A Z is tr A, and (A'Z)·(B Z) is tr(A B).
/// </summary>
internal sealed class ProbeBatch(Probes probes, int first, Block vectors)
{
    /// <summary>The colour of column 0.</summary>
    public int First { get; } = first;

    public int Width => Vectors.Columns;

    /// <summary>Z; not to be overwritten.</summary>
    public Block Vectors { get; } = vectors;

    /// <summary>The column that holds the unit, or -1 if it is in another batch.</summary>
    public int ColumnOf(int unit) => probes.Colours[unit] - First is int column && (uint)column < (uint)Width ? column : -1;

    /// <summary>This batch's share of tr A, given A Z.</summary>
    public double Trace(Block image)
    {
        double trace = 0;
        for (int i = 0; i < image.Rows; i++)
        {
            if (ColumnOf(i) is >= 0 and int column)
            {
                trace += probes.Sign(i) * image[i, column];
            }
        }

        return trace;
    }

    /// <summary>Given A Z, writes A_ii for this batch's units to <c>destination[i * stride + offset]</c>.</summary>
    public void ReadDiagonal(Block image, double[] destination, int stride = 1, int offset = 0)
    {
        for (int i = 0; i < image.Rows; i++)
        {
            if (ColumnOf(i) is >= 0 and int column)
            {
                destination[(i * stride) + offset] = probes.Sign(i) * image[i, column];
            }
        }
    }
}
