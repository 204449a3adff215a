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
    private readonly double[] lambdas, points;

    // For each λ, a row for each point of the spectrum: the weights of the pieces' cross-products (the lower triangle), then of the trace.
    private readonly Block[] rules;
    private (double Lambda, Block Rule)? latest;

    public TabulatedBetween(StackedColumns columns, TableDesign design, Probes probes)
    {
        (slot, roots, lambdas) = (columns.Between.Slot, columns.Layout.Between, design.Lambdas.Nodes(design.Nodes));
        points = design.Spectrum.Nodes((2 * design.Steps) + 1);
        rules = new Block[lambdas.Length];
        Block transform = ChebyshevInterval.Transform(points.Length);
        for (int node = 0; node < lambdas.Length; node++)
        {
            Work.Report("Tabulating the likelihood", node / (double)lambdas.Length);
            RecurrenceStep step = SymmetricOperator.Squared(design.W.Matrix, design.W.Matrix.Transpose, 1, -lambdas[node]);
            Block grams = Moments(design, step, columns.Between.Values, Pairs, (left, right) => LowerTriangle(left.Cross(right).At)), traces = new(points.Length, 1);
            foreach (ProbeBatch batch in columns.Layout.Components == 0 ? [] : probes.Batches())
            {
                traces.Add(1, Moments(design, step, batch.Vectors, 1, (left, right) => [left.Dot(right)]));
            }

            rules[node] = new Block(points.Length, Pairs + 1).AddProduct(1, transform, Block.Join(grams, traces));
        }
    }

    private int Pairs => Place(slot.Length, 0);

    public Forms At(CovarianceShape shape)
    {
        (Matrix2 v, double[] d) = Matrix2.Diagonalize(shape.Phi, shape.Psi);
        Block rule = Rule(shape.Lambda);
        int count = points.Length, pairs = Pairs;

        // Row j: the rule applied to c / (1 + d_j c). Row roots + j: the rule's derivative in λ applied to it.
        var sums = new Block(2 * roots, pairs + 1);
        double logDeterminant = 0, byLambda = 0;
        for (int q = 0; q < count; q++)
        {
            for (int j = 0; j < roots; j++)
            {
                Spans.AddScaled(points[q] / (1 + (d[j] * points[q])), rule.Row(q), sums.Row(j));
                Spans.AddScaled(points[q] / (1 + (d[j] * points[q])), rule.Row(count + q), sums.Row(roots + j));
            }

            double log = Math.Log((1 + (d[0] * points[q])) * (1 + (d[1] * points[q])));
            (logDeterminant, byLambda) = (logDeterminant + (rule[q, pairs] * log), byLambda + (rule[count + q, pairs] * log));
        }

        // Between the coordinates of two pieces, the weights v_j v_j' of the roots.
        Matrix2 first = v.Around(Matrix2.Diagonal(1, 0)), second = roots == 2 ? v.Around(Matrix2.Diagonal(0, 1)) : default;
        double Entry(int p, int q) => (first[slot[p], slot[q]] * sums[0, Place(p, q)]) + (second[slot[p], slot[q]] * sums[roots - 1, Place(p, q)]);
        Matrix<double> gram = Matrix<double>.Build.Dense(slot.Length, slot.Length, Entry);
        Matrix2 byPhi = (sums[0, pairs] * first) + (sums[roots - 1, pairs] * second), byPsi = (-d[0] * sums[0, pairs] * first) - (d[1] * sums[roots - 1, pairs] * second);
        return new Forms(gram, logDeterminant, Along(shape, byPhi, byPsi, byLambda), weights => FormSlope(shape, weights, rule, sums));
    }

    private static int Place(int p, int q) => p >= q ? (p * (p + 1) / 2) + q : (q * (q + 1) / 2) + p;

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
    private Slope FormSlope(CovarianceShape shape, double[] weights, Block rule, Block sums)
    {
        (Matrix2 v, double[] d) = Matrix2.Diagonalize(shape.Phi, shape.Psi);
        double[][] u = [.. Enumerable.Range(0, roots).Select(j => weights.Select((weight, p) => weight * v[slot[p], j]).ToArray())];
        double[] Products(int j, int l) => l < roots ? LowerTriangle((p, q) => (u[j][p] * u[l][q]) + (p == q ? 0 : u[j][q] * u[l][p])) : [];
        double[] first = Products(0, 0), mixed = Products(0, 1), second = Products(1, 1);
        Matrix2 byPhi = default, byPsi = default;
        for (int q = 0; q < points.Length; q++)
        {
            double c = points[q], n0 = 1 / (1 + (d[0] * c)), n1 = 1 / (1 + (d[1] * c)), across = n0 * n1 * Spans.Dot(mixed, rule.Row(q));
            Matrix2 term = c * new Matrix2(n0 * n0 * Spans.Dot(first, rule.Row(q)), across, across, n1 * n1 * Spans.Dot(second, rule.Row(q)));
            (byPsi, byPhi) = (byPsi - term, byPhi - (c * term));
        }

        return Along(shape, v.Around(byPhi), v.Around(byPsi), Spans.Dot(first, sums.Row(roots)) + Spans.Dot(second, sums.Row((2 * roots) - 1)));
    }

    private double[] LowerTriangle(Func<int, int, double> entry)
    {
        var values = new double[Pairs];
        for (int p = 0, at = 0; p < slot.Length; p++)
        {
            for (int q = 0; q <= p; q++)
            {
                values[at++] = entry(p, q);
            }
        }

        return values;
    }

    // The rule at λ, above its derivative.
    private Block Rule(double lambda)
    {
        if (latest?.Lambda != lambda)
        {
            (double[] share, double[] slope) = Interpolation(lambda);
            var rule = new Block(2 * points.Length, Pairs + 1);
            for (int node = 0; node < rules.Length; node++)
            {
                Spans.AddScaled(share[node], rules[node].Data, rule.Data);
                Spans.AddScaled(slope[node], rules[node].Data, rule.Data.AsSpan(rules[node].Data.Length));
            }

            latest = (lambda, rule);
        }

        return latest.Value.Rule;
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
