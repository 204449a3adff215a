namespace SpatialPanel.Kernel;

/// <summary>
/// Replaces tall blocks by short ones with the same inner products: the triangle R of their QR factorization. Unlike a
/// matrix of cross-products it does not square the condition, so small differences between large columns survive.
/// </summary>
internal static class RowCompression
{
    private const int RowsAtOnce = 128;
    private const int MostParts = 8;

    /// <summary>Blocks with as many rows as all have columns together; the blocks themselves if they are no taller than that.</summary>
    public static Block[] Compress(IReadOnlyList<Block> blocks)
    {
        int rows = blocks[0].Rows, width = blocks.Sum(block => block.Columns);
        if (rows <= width)
        {
            return [.. blocks];
        }

        var triangles = new Block[Math.Clamp(rows / (20 * width), 1, MostParts)];
        int Boundary(int part) => (int)((long)rows * part / triangles.Length);
        Work.Each(triangles.Length, part => Absorb(triangles[part] = new Block(width, width), blocks, Boundary(part), Boundary(part + 1)));
        foreach (Block other in triangles.Skip(1))
        {
            Absorb(triangles[0], [other], 0, width);
        }

        return [.. blocks.Select((block, b) => triangles[0].Slice(blocks.Take(b).Sum(before => before.Columns), block.Columns))];
    }

    private static void Absorb(Block triangle, IReadOnlyList<Block> blocks, int from, int to)
    {
        var columns = new Block(triangle.Columns, RowsAtOnce);
        for (int first = from; first < to; first += RowsAtOnce)
        {
            Work.ThrowIfCancelled();
            int count = Math.Min(RowsAtOnce, to - first), at = 0;
            Array.Clear(columns.Data);
            foreach (Block block in blocks)
            {
                for (int j = 0; j < block.Columns; j++, at++)
                {
                    Span<double> column = columns.Row(at);
                    for (int i = 0; i < count; i++)
                    {
                        column[i] = block[first + i, j];
                    }
                }
            }

            Reflect(triangle, columns);
        }
    }

    // Householder reflections that fold the new rows, held by columns, into the triangle.
    private static void Reflect(Block triangle, Block columns)
    {
        for (int j = 0; j < triangle.Rows; j++)
        {
            ReadOnlySpan<double> tail = columns.Row(j);
            double squares = Spans.Dot(tail, tail), pivot = triangle[j, j];
            if (squares < 1e-200)
            {
                continue;
            }

            double diagonal = -Math.CopySign(Math.Sqrt((pivot * pivot) + squares), pivot), head = pivot - diagonal;
            triangle[j, j] = diagonal;
            for (int k = j + 1; k < triangle.Columns; k++)
            {
                double factor = ((head * triangle[j, k]) + Spans.Dot(tail, columns.Row(k))) / (diagonal * head);
                triangle[j, k] += factor * head;
                Spans.AddScaled(factor, tail, columns.Row(k));
            }
        }
    }
}
