using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Every array of the estimating equations as a linear combination of fixed pieces: piece (0, j) is variable j, and
/// piece (k, j) is error matrix k times it. The rows are the units, or a few pseudo-units with the same inner products.
/// </summary>
internal sealed class PanelRows
{
    private readonly Block[][] pieces;

    // The pieces of a column of ones, which carries the period effects; empty without them.
    private readonly Block[] ones;
    private readonly bool hasUnitEffects;
    private readonly int units;

    private PanelRows(Block[][] pieces, Block[] ones, bool hasUnitEffects, int units) => (this.pieces, this.ones, this.hasUnitEffects, this.units) = (pieces, ones, hasUnitEffects, units);

    /// <summary>The number of regressors and lag terms.</summary>
    private int Variables => pieces[0].Length - 1;

    public static PanelRows Of(Regression regression, IReadOnlyList<LagOperator> errors)
    {
        Block Spread(LagOperator term, Variable variable)
        {
            // A filter that varies turns unit means into something that unit effects do not absorb.
            Block image = term.ApplyByPeriod(term.IsConstant ? variable.Values : variable.WithUnitMeans());
            if (!term.IsConstant && regression.HasUnitEffects)
            {
                Variable.RemoveRowMeans(image);
            }

            return image;
        }

        int units = regression.Variables[0].Values.Rows;
        Block one = Block.Ones(units, 1);
        return new PanelRows(
            [[.. regression.Variables.Select(variable => variable.Values)], .. errors.Select(term => regression.Variables.Select(variable => Spread(term, variable)).ToArray())],
            regression.HasTimeEffects ? [one, .. errors.Select(term => term.Apply(0, one))] : [],
            regression.HasUnitEffects,
            units);
    }

    public PanelRows Compress()
    {
        Block[] compressed = RowCompression.Compress([.. pieces.SelectMany(row => row), .. ones]);
        return new PanelRows([.. compressed[..^ones.Length].Chunk(Variables + 1)], compressed[^ones.Length..], hasUnitEffects, units);
    }

    public Arrays At(Point point)
    {
        Block[] remainders = Remainders(point.Slopes, point.TimeEffects);
        Block filtered = Filter(point.Slopes, k => remainders[k]);
        return new Arrays(this, point, remainders, filtered, filtered.Times(point.M));
    }

    /// <summary>Solves the equations of α, F and σ² for given slopes: F is the leading eigenvectors of Z*'Z*.</summary>
    public Arrays? Concentrate(Vector<double> slopes, int factors, bool conditionalLikelihood)
    {
        Block[] remainders = Remainders(slopes, null);
        Vector<double>? timeEffects = null;
        if (ones.Length > 0)
        {
            Block carrier = Filter(slopes, k => ones[k]);
            timeEffects = carrier.Cross(Filter(slopes, k => remainders[k])).Row(0) / carrier.Dot(carrier);
            RemoveTimeEffects(remainders, timeEffects);
        }

        Block filtered = Filter(slopes, k => remainders[k]);
        Matrix<double> gram = filtered.Cross(filtered);
        if (!gram.ForAll(double.IsFinite))
        {
            return null;
        }

        int periods = gram.RowCount;
        Matrix<double> vectors = factors == 0 ? gram : gram.Evd(Symmetricity.Symmetric).EigenVectors;
        Matrix<double> leading = Matrix<double>.Build.Dense(periods, factors, (t, c) => vectors[t, periods - 1 - c]);
        var shape = new Point(slopes, 1, timeEffects, leading, hasUnitEffects);
        Block residuals = filtered.Times(shape.M);
        double sigma2 = residuals.Dot(residuals) / units / (conditionalLikelihood ? periods : shape.Freedom);
        return sigma2 > 1e-20 ? new Arrays(this, shape.WithSigma2(sigma2), remainders, filtered, residuals) : null;
    }

    // Z and each W3_k Z.
    private Block[] Remainders(Vector<double> slopes, Vector<double>? timeEffects)
    {
        var remainders = new Block[pieces.Length];
        for (int k = 0; k < pieces.Length; k++)
        {
            remainders[k] = pieces[k][0].Copy();
            for (int j = 0; j < Variables; j++)
            {
                Spans.AddScaled(-slopes[j], pieces[k][j + 1].Data, remainders[k].Data);
            }
        }

        RemoveTimeEffects(remainders, timeEffects);
        return remainders;
    }

    private void RemoveTimeEffects(Block[] remainders, Vector<double>? timeEffects)
    {
        for (int k = 0; k < ones.Length && timeEffects is not null; k++)
        {
            remainders[k].AddProduct(-1, ones[k], new Block(1, timeEffects.Count, timeEffects.ToArray()));
        }
    }

    // B3 A, given A and each W3_k A.
    private Block Filter(Vector<double> slopes, Func<int, Block> piece) => pieces.Length == 1
        ? piece(0)
        : Enumerable.Range(1, pieces.Length - 1).Aggregate(piece(0).Copy(), (sum, k) => sum.Add(-slopes[Variables + k - 1], piece(k)));

    /// <summary>The arrays at one point.</summary>
    /// <param name="Rows">Where they come from.</param>
    /// <param name="Point">The parameters.</param>
    /// <param name="Remainders">Z and each W3_k Z.</param>
    /// <param name="Filtered">Z* = B3 Z.</param>
    /// <param name="Residuals">E = Z* M.</param>
    internal sealed record Arrays(PanelRows Rows, Point Point, Block[] Remainders, Block Filtered, Block Residuals)
    {
        /// <summary>B3 1: the direction of a period effect.</summary>
        public Block Carrier => Rows.Filter(Point.Slopes, k => Rows.ones[k]);

        /// <summary>a_j = -∂Z*/∂slope_j: B3 X_j, B3 R_j or W3_k Z.</summary>
        public Block Direction(int j) => j < Rows.Variables ? Rows.Filter(Point.Slopes, k => Rows.pieces[k][j + 1]) : Remainders[j - Rows.Variables + 1];

        /// <summary>&lt;E, a_j&gt; / σ² for every slope.</summary>
        public Vector<double> Products() => Vector<double>.Build.Dense(Point.Slopes.Count, j => Product(j) / Point.Sigma2);

        /// <summary>&lt;a_j M, a_k&gt; / σ²: the Gauss-Newton part of the Jacobian.</summary>
        public Matrix<double> Information()
        {
            Block[] projected = [.. Enumerable.Range(0, Point.Slopes.Count).Select(j => Direction(j).Times(Point.M))];
            Matrix<double> information = Matrix<double>.Build.Dense(projected.Length, projected.Length);
            for (int j = 0; j < projected.Length; j++)
            {
                for (int k = 0; k <= j; k++)
                {
                    information[j, k] = information[k, j] = Spans.Dot(projected[j].Data, projected[k].Data) / Point.Sigma2;
                }
            }

            return information;
        }

        /// <summary>The eigenvalues of Z*'Z*, from the largest down.</summary>
        public double[] Eigenvalues() => [.. Filtered.Cross(Filtered).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending()];

        // <E, a_j> piece by piece, without forming a_j.
        private double Product(int j)
        {
            double product = Spans.Dot(Residuals.Data, (j < Rows.Variables ? Rows.pieces[0][j + 1] : Direction(j)).Data);
            for (int k = 1; k < Rows.pieces.Length && j < Rows.Variables; k++)
            {
                product -= Point.Slopes[Rows.Variables + k - 1] * Spans.Dot(Residuals.Data, Rows.pieces[k][j + 1].Data);
            }

            return product;
        }
    }
}
