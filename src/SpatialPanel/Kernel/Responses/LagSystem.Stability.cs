using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

// Whether responses settle down: the spectral radii of A_0 and of the companion matrix of S⁻¹A_l.
internal sealed partial class LagSystem
{
    private const int LargestDense = 300;
    private const double Stable = 1 - 1e-9;

    /// <summary>The spectral radius of A_0.</summary>
    public double SpatialRadius => cache.Get(nameof(SpatialRadius), () =>
    {
        LagTerm[] now = [.. Terms.Where(term => term.Lag == 0)];
        return now switch
        {
            [] => 0,
            [{ IsCommon: true, W: { } w } only] => Math.Abs(only[0]) * w.Spectrum.Radius,
            _ => Radius((x, y) => now.Times(x).CopyTo(y), Size, 1e-8).Value,
        };
    });

    /// <summary>The spectral radius of the companion matrix. Slow for a large system: ask <see cref="IsStable"/> if that is enough.</summary>
    public double TimeRadius => cache.Get(nameof(TimeRadius), () => Order == 0 ? 0 : RadiusFromEigenvalues() ?? Radius(Advance, Size * Order, 1e-8).Value);

    /// <summary>
    /// The largest, over units, of the absolute row sums of all terms. Below 1, it proves both radii to be below 1.
    /// </summary>
    public double AbsoluteBound => cache.Get(nameof(AbsoluteBound), () =>
    {
        var total = new double[Size];
        foreach (LagTerm term in Terms)
        {
            double[]? rows = term.W?.Matrix.RowSums(absolute: true);
            for (int i = 0; i < Size; i++)
            {
                total[i] += Math.Abs(term[i]) * (rows?[i] ?? 1);
            }
        }

        return total.Max();
    });

    /// <summary>Whether <see cref="TimeRadius"/> is below 1, found without an eigenvalue where a bound decides it.</summary>
    public bool IsStable => cache.Get(nameof(IsStable), () => Order == 0 || (StabilityAtEnds() ?? (AbsoluteBound < Stable || (RoughStability() ?? TimeRadius < Stable))));

    /// <summary>Whether the spatial lags are known to lie in the region around zero on which S is invertible.</summary>
    public bool IsAdmissible => Terms.Where(term => term.Lag == 0).ToArray() switch
    {
        [] => true,
        [{ IsCommon: true, W: { } w } only] => w.Spectrum.Admits(only[0]),
        _ => Impact.Strength < 1 || SpatialRadius < 1,
    };

    // With common coefficients and at most one W, each eigenvalue of W has a scalar lag polynomial of its own.
    private bool IsScalar => Terms.All(term => term.IsCommon) && Terms.Operators().Length <= 1;

    private static (double Value, double Residual) Radius(BlockOperator apply, int size, double tolerance)
    {
        if (size > LargestDense)
        {
            (Complex value, double residual) = Arnoldi.Extreme(apply, size, root => root.Magnitude, tolerance);
            return (value.Magnitude, residual);
        }

        var image = new Block(size, size);
        apply(Block.Create(size, size, (i, j) => i == j ? 1 : 0), image);
        return (image.ToMatrix().Evd(Symmetricity.Asymmetric).EigenValues.Max(root => root.Magnitude), 0);
    }

    private double? RadiusFromEigenvalues() => !IsScalar ? null : Terms.Operators() switch
    {
        [SpatialOperator w] => w.Spectrum.Eigenvalues?.Max(RadiusAt),
        _ => RadiusAt(0),
    };

    private double RadiusAt(Complex omega)
    {
        Complex At(int lag) => Terms.Where(term => term.Lag == lag).Aggregate(Complex.Zero, (sum, term) => sum + (term[0] * (term.W is null ? 1 : omega)));
        Complex[] row = [.. Enumerable.Range(1, Order).Select(lag => At(lag) / (1 - At(0)))];
        return Order == 1 || !row.All(Complex.IsFinite)
            ? row.Max(value => Complex.IsFinite(value) ? value.Magnitude : double.PositiveInfinity)
            : Matrix<Complex>.Build.Dense(Order, Order, (i, j) => i == 0 ? row[j] : i == j + 1 ? 1 : 0).Evd(Symmetricity.Asymmetric).EigenValues.Max(root => root.Magnitude);
    }

    // With one lag the root is a Möbius function of W's eigenvalue, so over a disc or an interval it is largest at a real end.
    private bool? StabilityAtEnds()
    {
        if (!IsScalar || Order != 1 || Terms.Operators() is not [SpatialOperator w])
        {
            return null;
        }

        double bound = w.Spectrum.RadiusBound;
        return Impact.Strength < 1 && Math.Max(RadiusAt(bound), RadiusAt(-bound)) < Stable ? true
            : w.Spectrum.Eigenvalues is not null ? TimeRadius < Stable
            : RadiusAt(1 / w.Spectrum.Upper) >= Stable ? false
            : w.Spectrum.IsReal ? RadiusAt(1 / w.Spectrum.Lower) < Stable
            : null;
    }

    private bool? RoughStability()
    {
        if (Size * Order <= LargestDense)
        {
            return null;
        }

        (double radius, double residual) = Radius(Advance, Size * Order, 0.02);
        return Math.Abs(radius - 1) > 0.01 + (3 * residual) ? radius < 1 : null;
    }

    // The companion operator, on (y_{t-1}, ..., y_{t-p}) stacked by rows.
    private void Advance(Block state, Block next)
    {
        int length = Size * state.Columns;
        IEnumerable<Block> history = Enumerable.Range(0, Order).Reverse().Select(lag => new Block(Size, state.Columns, state.Data[(lag * length)..((lag + 1) * length)]));
        IBlockSolver solver = cache.Get(nameof(Advance), () => Impact.Inverse(LargestDense));
        Forward(_ => new Block(Size, state.Columns), history, solver).First().Data.CopyTo(next.Data, 0);
        state.Data.AsSpan(..^length).CopyTo(next.Data.AsSpan(length));
    }
}
