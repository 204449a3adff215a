using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// What the variance needs beyond log-determinants at a common ρ: tr(K'L) and tr(KL) for the operators Ḡ_t and H, and their
/// diagonals. These move standard errors only, by about 1/√(n colours), so few probes do. Two sets with independent signs
/// show the error, and keep the noise of the diagonals out of their squares. The part of an operator that acts through the mean
/// over units reaches everywhere, and dominates for a dense W, so it is computed exactly and only the rest is probed.
/// </summary>
internal sealed class ProbedProducts
{
    private const int ProbedEntries = 100_000;
    private const int FewestColours = 8;
    private const int MostColours = 512;
    private const double Agreement = 0.005;

    private readonly int[] columns;
    private readonly Pass mean;

    private ProbedProducts(int[] columns, Pass first, Pass second, string? warning = null)
    {
        (this.columns, Warning) = (columns, warning);
        DiagonalSquares = Dense.Symmetrized(first.Diagonals.Cross(second.Diagonals));
        mean = first == second ? first : new Pass((first.Crossed + second.Crossed) / 2, (first.Direct + second.Direct) / 2, first.Diagonals.Add(1, second.Diagonals).Scale(0.5));
    }

    public string? Warning { get; }

    /// <summary>The probes that were used; null if the products are exact.</summary>
    public Probes? Probes { get; private init; }

    /// <summary>The diagonal of each distinct operator, and last that of the identity.</summary>
    public Block Diagonals => mean.Diagonals;

    /// <summary>The cross-products of <see cref="Diagonals"/>.</summary>
    public Matrix<double> DiagonalSquares { get; }

    public static ProbedProducts Compute(AqsData data, Vector<double> theta, Accuracy accuracy)
    {
        int exactCount = data.Operators.Count == 0 ? 1 : ProbePlan.JointGraph(data.Operators).LargestComponent;

        // Colours cannot be spread apart in a full matrix: doubling them would end in the exact route, after rounds in vain.
        bool isFull = exactCount <= 6 * MostColours && data.Operators.Any(w => w.Matrix.IsMostlyFull);
        for (int colours = Math.Max(FewestColours, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(ProbedEntries / data.Units))); ; colours *= 2)
        {
            bool isExact = accuracy == Accuracy.Exact || isFull || 4 * colours >= exactCount;
            Resolvent[] all = Resolvent.At(data, theta, isExact ? exactCount : 2 * colours, isExact ? 1e-14 : 1e-5);
            Resolvent[] distinct = [.. data.Layout.Spatial.Reverse().Select(index => all[index]).Distinct()];
            int[] columns = [.. all.Select(resolvent => Array.IndexOf(distinct, resolvent)), distinct.Length];
            if (isExact)
            {
                Pass exact = Run(data, distinct, distinct.Length == 0 ? null : ProbePlan.Choose(data.Operators, 0, 1, Accuracy.Exact).Probes);
                return new ProbedProducts(columns, exact, exact);
            }

            Probes probes = TraceSource.Spread(data.Operators, colours);
            Pass first = Run(data, distinct, probes), second = Run(data, distinct, new Probes(probes.Colours, isExact: false, signSeed: 1));
            double gap = Enumerable.Range(0, distinct.Length).Max(j => Math.Abs((first.Crossed[j, j] / second.Crossed[j, j]) - 1));
            if (gap <= Agreement || colours >= MostColours)
            {
                return new ProbedProducts(columns, first, second, gap <= 4 * Agreement ? null
                    : $"Dependence reaches so far through W that probes leave a numerical error of up to {Phrase.Number(50 * gap, 2)}% in the standard errors. Exact accuracy removes it, at a much higher cost.")
                {
                    Probes = probes,
                };
            }
        }
    }

    /// <summary>The column of <see cref="Diagonals"/> for a position of θ.</summary>
    public int ColumnOf(int index) => columns[index];

    /// <summary>tr(K'L). For the lags of two different periods it is computed only when the variance or moving weights call for it.</summary>
    public double Crossed(int first, int second) => mean.Crossed[columns[first], columns[second]];

    /// <summary>tr(KL), for operators with different weights.</summary>
    public double Direct(int first, int second) => mean.Direct[columns[first], columns[second]];

    private static Pass Run(AqsData data, Resolvent[] operators, Probes? probes)
    {
        int count = operators.Length;
        double identity = data.IsTwoWay ? 1 - (1.0 / data.Units) : 1;
        var pass = new Pass(Matrix<double>.Build.Dense(count, count), Matrix<double>.Build.Dense(count, count), Block.Create(data.Units, count + 1, (_, _) => identity));

        // An image is kept while later operators are paired with it: always H, which comes first.
        bool allPairs = data.Options.Variance == AqsVariance.Debiased || data.Lags.Distinct().Count() > 1;
        int kept = allPairs ? count - 1 : Math.Min(count - 1, data.Layout.HasError ? 1 : 0);
        bool centres = probes is { IsExact: false };
        foreach (ProbeBatch batch in probes?.Batches(allPairs && data.Units > 4_000 ? FewestColours : null) ?? [])
        {
            Work.Report("Computing the variance", batch.First / (double)probes!.Count);
            AddBatch(pass, operators, kept, batch, centres);
        }

        // Two-way effects call for the operators without their means.
        return centres == data.IsTwoWay || count == 0 ? pass : AddMeans(pass, operators, centres ? 1 : -1);
    }

    private static void AddBatch(Pass pass, Resolvent[] operators, int kept, ProbeBatch batch, bool centres)
    {
        using ScratchLease lease = Block.Rent(batch.Vectors.Rows, batch.Width, out Block scratch);
        List<(Block Image, Block? Transposed)> earlier = [];
        for (int j = 0; j < operators.Length; j++)
        {
            Work.ThrowIfCancelled();
            Resolvent current = operators[j];
            Block image = j < kept ? current.Times(batch.Vectors) : current.Times(batch.Vectors, scratch);
            batch.ReadDiagonal(centres ? image.RemoveColumnMeans() : image, pass.Diagonals.Data, operators.Length + 1, j);
            pass.Crossed[j, j] += image.Dot(image);
            for (int i = 0; i < earlier.Count; i++)
            {
                pass.Crossed[j, i] = pass.Crossed[i, j] += earlier[i].Image.Dot(image);
                pass.Direct[j, i] = pass.Direct[i, j] += earlier[i].Transposed?.Dot(image) ?? 0;
            }

            if (j < kept)
            {
                earlier.Add((image, operators.Skip(j).Any(later => later.Weights != current.Weights) ? current.TransposeTimes(batch.Vectors) : null));
            }
        }
    }

    // K = (I - 11'/n)K + 1p'/n with p = K'1: adds the second part's share, or takes it away.
    private static Pass AddMeans(Pass pass, Resolvent[] operators, double sign)
    {
        int n = pass.Diagonals.Rows;
        Block ones = Block.Ones(n, 1), p = Block.Join([.. operators.Select(k => k.TransposeTimes(ones))]);
        Matrix<double> direct = Block.Join([.. operators.Select(k => k.Times(ones))]).Cross(p);
        return new Pass(
            pass.Crossed + (sign / n * p.Cross(p)),
            pass.Direct.MapIndexed((i, j, value) => value + (sign / n * direct[Math.Min(i, j), Math.Max(i, j)])),
            pass.Diagonals.Add(sign / n, Block.Join(p, new Block(n, 1))));
    }

    private sealed record Pass(Matrix<double> Crossed, Matrix<double> Direct, Block Diagonals);
}
