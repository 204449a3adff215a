using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The between block at a cost free of n. In the basis V with V'ΨV = I and V'ΦV = diag(d), it needs only
/// tr log(I + dC) and z'C(I + dC)⁻¹z. Chebyshev moments of C give both for every d, as quadrature rules over C's
/// spectrum; rules at a few λ are interpolated. Every component is taken to be independent across units.
/// </summary>
internal sealed class TabulatedBetween : IBetweenForms
{
    private readonly int[] slot;
    private readonly int roots;
    private readonly double[] lambdas, points, traceWeights;

    // A row for each λ and point of the spectrum, holding the weights of all cross-products of the pieces.
    private readonly Block gramWeights;

    public TabulatedBetween(StackedColumns columns, TableDesign design, Probes probes)
    {
        (slot, roots, lambdas) = (columns.Between.Slot, columns.Layout.Between, design.Lambdas.Nodes(design.Nodes));
        int count = (2 * design.Steps) + 1, pairs = slot.Length * slot.Length;
        points = design.Spectrum.Nodes(count);
        (traceWeights, gramWeights) = (new double[lambdas.Length * count], new Block(lambdas.Length * count, pairs));
        Block transform = ChebyshevInterval.Transform(count);
        for (int node = 0; node < lambdas.Length; node++)
        {
            Work.Report("Tabulating the likelihood", node / (double)lambdas.Length);
            RecurrenceStep step = SymmetricOperator.Squared(design.W.Matrix, design.W.Matrix.Transpose, 1, -lambdas[node]);
            Block grams = Moments(design, step, columns.Between.Values, pairs, (left, right) => left.Cross(right).AsColumnMajorArray()), traces = new(count, 1);
            foreach (ProbeBatch batch in columns.Layout.Components == 0 ? [] : probes.Batches())
            {
                traces.Add(1, Moments(design, step, batch.Vectors, 1, (left, right) => [left.Dot(right)]));
            }

            new Block(count, pairs).AddProduct(1, transform, grams).Data.CopyTo(gramWeights.Data, node * count * pairs);
            new Block(count, 1).AddProduct(1, transform, traces).Data.CopyTo(traceWeights, node * count);
        }
    }

    public Forms At(CovarianceShape shape)
    {
        (Matrix2 v, double[] d) = Matrix2.Diagonalize(shape.Phi, shape.Psi);
        (double[] share, double[] shareSlope) = Interpolation(shape.Lambda);
        var grams = new Block(roots, gramWeights.Columns);
        double[] byRoot = new double[2];
        double logDeterminant = 0, byLambda = 0;
        for (int j = 0; j < roots; j++)
        {
            for (int q = 0; q < points.Length; q++)
            {
                double log = Math.Log(1 + (d[j] * points[q])), f = points[q] / (1 + (d[j] * points[q]));
                for (int node = 0, row = q; node < lambdas.Length; node++, row += points.Length)
                {
                    Spans.AddScaled(share[node] * f, gramWeights.Row(row), grams.Row(j));
                    logDeterminant += share[node] * traceWeights[row] * log;
                    byLambda += shareSlope[node] * traceWeights[row] * log;
                    byRoot[j] += share[node] * traceWeights[row] * f;
                }
            }
        }

        int k = slot.Length;
        double Entry(int j, int p, int q) => j < roots ? v[slot[p], j] * v[slot[q], j] * grams[j, (Math.Min(p, q) * k) + Math.Max(p, q)] : 0;
        Matrix2 byPhi = v.Around(Matrix2.Diagonal(byRoot[0], byRoot[1])), byPsi = v.Around(Matrix2.Diagonal(-d[0] * byRoot[0], -d[1] * byRoot[1]));
        return new Forms(
            Matrix<double>.Build.Dense(k, k, (p, q) => Entry(0, p, q) + Entry(1, p, q)),
            logDeterminant,
            Along(shape, byPhi, byPsi, byLambda),
            weights => FormSlope(shape, weights, v, d));
    }

    private static Slope Along(CovarianceShape shape, Matrix2 byPhi, Matrix2 byPsi, double byLambda) =>
        d => byPhi.Dot(shape.PhiSlope(d, Matrix2.Diagonal(1, 1))) + byPsi.Dot(d.Psi) + (byLambda * d.Lambda);

    // x'T_j(C)x in row j, by T_2j = 2 T_j T_j - T_0 and T_2j-1 = 2 T_j-1 T_j - T_1.
    private static Block Moments(TableDesign design, RecurrenceStep step, Block x, int length, Func<Block, Block, double[]> product)
    {
        var moments = new Block((2 * design.Steps) + 1, length);
        void Store(int j, double[] values)
        {
            Spans.AddScaled(j < 2 ? 1 : 2, values, moments.Row(j));
            Spans.AddScaled(j < 2 ? 0 : -1, moments.Row(j % 2), moments.Row(j));
        }

        Store(0, product(x, x));
        design.Spectrum.Recur(step, x, design.Steps, (j, low, high) =>
        {
            Store((2 * j) - 1, product(low, high));
            Store(2 * j, product(high, high));
        });
        return moments;
    }

    // With N_j = (I + d_j C)⁻¹ and u in the basis V, the derivatives in Ψ and Φ are -u_j' N_j C N_l u_l and -u_j' N_j C² N_l u_l.
    private Slope FormSlope(CovarianceShape shape, double[] weights, Matrix2 v, double[] d)
    {
        int k = slot.Length;
        double[] Products(int j, int l) => Block.Create(k, k, (p, q) => weights[p] * v[slot[p], j] * weights[q] * v[slot[q], l]).Data;
        double[] first = Products(0, 0), mixed = roots == 2 ? Products(0, 1) : [], second = roots == 2 ? Products(1, 1) : [];
        (double[] share, double[] shareSlope) = Interpolation(shape.Lambda);
        Matrix2 byPhi = default, byPsi = default;
        double byLambda = 0;
        for (int row = 0; row < gramWeights.Rows; row++)
        {
            (int node, int q) = Math.DivRem(row, points.Length);
            Span<double> rule = gramWeights.Row(row);
            double c = points[q], across = Spans.Dot(mixed, rule);
            Matrix2 mass = new(Spans.Dot(first, rule), across, across, Spans.Dot(second, rule)), n = Matrix2.Diagonal(1 / (1 + (d[0] * c)), 1 / (1 + (d[1] * c)));
            Matrix2 term = share[node] * c * n.Around(mass);
            (byPsi, byPhi, byLambda) = (byPsi - term, byPhi - (c * term), byLambda + (shareSlope[node] * c * n.Dot(mass)));
        }

        return Along(shape, v.Around(byPhi), v.Around(byPsi), byLambda);
    }

    // Lagrange's polynomials and their derivatives.
    private (double[] Values, double[] Slopes) Interpolation(double lambda)
    {
        double[] values = new double[lambdas.Length], slopes = new double[lambdas.Length];
        for (int i = 0; i < lambdas.Length; i++)
        {
            values[i] = 1;
            for (int j = 0; j < lambdas.Length; j++)
            {
                if (j != i)
                {
                    double gap = lambdas[i] - lambdas[j], factor = (lambda - lambdas[j]) / gap;
                    (values[i], slopes[i]) = (values[i] * factor, (slopes[i] * factor) + (values[i] / gap));
                }
            }
        }

        return (values, slopes);
    }
}
