using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// A value of every parameter, in working units. Estimating functions list their rows in the order of <see cref="ToVector"/>.
/// </summary>
/// <param name="slopes">Of the regressors, the lag terms and the error terms.</param>
/// <param name="sigma2">σ².</param>
/// <param name="timeEffects">α for all T periods, beyond the period means; null without period effects.</param>
/// <param name="factors">The free columns of F, in any basis.</param>
/// <param name="hasUnitEffects">Whether F has 1_T as a last, known column.</param>
internal sealed class Point(Vector<double> slopes, double sigma2, Vector<double>? timeEffects, Matrix<double> factors, bool hasUnitEffects)
{
    public Vector<double> Slopes => slopes;

    public double Sigma2 => sigma2;

    public Vector<double>? TimeEffects => timeEffects;

    public Matrix<double> Factors => factors;

    public int Periods => factors.RowCount;

    public int Rank => factors.ColumnCount + (hasUnitEffects ? 1 : 0);

    /// <summary>T - rank F.</summary>
    public int Freedom => Periods - Rank;

    /// <summary>The position of the first entry of F in <see cref="ToVector"/>.</summary>
    public int FactorsAt => slopes.Count + 1 + (timeEffects?.Count ?? 0);

    public int Count => FactorsAt + (Periods * factors.ColumnCount);

    /// <summary>The free columns, then the known one.</summary>
    public Matrix<double> F => field ??= Matrix<double>.Build.Dense(Periods, Rank, (t, c) => c < factors.ColumnCount ? factors[t, c] : 1);

    /// <summary>F (F'F)⁻¹, which turns an array into its loadings.</summary>
    public Matrix<double> Dual => field ??= Rank == 0 ? F : F * F.TransposeThisAndMultiply(F).Inverse();

    /// <summary>I - P_F.</summary>
    public Matrix<double> M { get => field ??= Complement(Dual, F.Transpose()); private init; }

    /// <summary>
    /// For reporting: the inverse of F's last square block, which turns F into (F*; I), and the matrix that moves a
    /// vector along F until its last entries are zero. Both explode when that block is nearly singular.
    /// </summary>
    public (Matrix<double> LastInverse, Matrix<double> Zeroing) Normalisation
    {
        get
        {
            Matrix<double> last = Matrix<double>.Build.Dense(Rank, Periods, (c, t) => t == Freedom + c ? 1 : 0);
            Matrix<double> inverse = Rank == 0 ? Matrix<double>.Build.Dense(0, 0) : (last * F).Inverse();
            return (inverse, Complement(Rank == 0 ? F : F * inverse, last));
        }
    }

    /// <summary>Slopes, σ², α, then the free factors one after another.</summary>
    public Vector<double> ToVector() => Vector<double>.Build.Dense([.. slopes, sigma2, .. timeEffects?.ToArray() ?? [], .. factors.ToColumnMajorArray()]);

    public Point With(Vector<double> all) => new(
        all.SubVector(0, slopes.Count),
        all[slopes.Count],
        timeEffects is null ? null : all.SubVector(slopes.Count + 1, Periods),
        Matrix<double>.Build.Dense(Periods, factors.ColumnCount, (t, c) => all[FactorsAt + (c * Periods) + t]),
        hasUnitEffects);

    public Point WithSigma2(double replacement) => new(slopes, replacement, timeEffects, factors, hasUnitEffects) { M = M };

    /// <summary>The least-squares loadings of an array on F.</summary>
    public Block LoadingsOf(Block array) => Rank == 0 ? new Block(array.Rows, 0) : array.Times(Dual);

    private Matrix<double> Complement(Matrix<double> left, Matrix<double> right) =>
        Rank == 0 ? Matrix<double>.Build.DenseIdentity(Periods) : Matrix<double>.Build.DenseIdentity(Periods) - (left * right);
}
