using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>H = M(I - ρM)⁻¹ for the spatial error, or Ḡ = B W(I - λW)⁻¹ B⁻¹ for the spatial lag, with B = I - ρM.</summary>
internal sealed class Resolvent
{
    private readonly Lazy<IBlockSolver> solver;
    private readonly Resolvent? error;

    private Resolvent(SpatialOperator weights, double value, Resolvent? error, long columns, double tolerance)
    {
        (Weights, Value, this.error) = (weights, value, error);
        solver = new(() => weights.Inverse(value, columns, tolerance));
    }

    public SpatialOperator Weights { get; }

    /// <summary>λ or ρ.</summary>
    public double Value { get; }

    /// <summary>Whether B cancels, which leaves a function of one matrix.</summary>
    public bool IsPlain => error is null;

    /// <summary>(I - λW)⁻¹, or B⁻¹.</summary>
    public IBlockSolver Inverse => solver.Value;

    /// <summary>The operator of each λ_t and ρ_t at its position in θ. Equal ones are one instance.</summary>
    /// <param name="data">The weights.</param>
    /// <param name="theta">The parameters.</param>
    /// <param name="columns">About how many vectors each will be applied to.</param>
    /// <param name="tolerance">The accuracy of their solves.</param>
    public static Resolvent[] At(AqsData data, Vector<double> theta, long columns, double tolerance)
    {
        ParameterLayout layout = data.Layout;
        var all = new Resolvent[layout.Sigma];
        Dictionary<(SpatialOperator, double, Resolvent?), Resolvent> made = [];
        foreach (int index in layout.Spatial.Reverse())
        {
            SpatialOperator w = data.WeightsOf(index);
            Resolvent? error = layout.HasError && w != data.Error ? all[layout.FirstError + layout.PeriodOf(index)] : null;
            all[index] = made.GetValueOrDefault((w, theta[index], error)) ?? (made[(w, theta[index], error)] = new Resolvent(w, theta[index], error, columns, tolerance));
        }

        return all;
    }

    public Block Times(Block x) => Times(x, Block.Uninitialized(x.Rows, x.Columns));

    public Block Times(Block x, Block y)
    {
        using ScratchLease lease = Block.Rent(x.Rows, x.Columns, out Block scratch);
        if (error is null)
        {
            return Weights.Matrix.Multiply(Inverse.Solve(x, scratch), y);
        }

        Inverse.Solve(error.Inverse.Solve(x, scratch), y);
        return error.Weights.Filter(error.Value, Weights.Matrix.Multiply(y, scratch), y);
    }

    public Block TransposeTimes(Block x) => TransposeTimes(x, Block.Uninitialized(x.Rows, x.Columns));

    public Block TransposeTimes(Block x, Block y)
    {
        using ScratchLease lease = Block.Rent(x.Rows, x.Columns, out Block scratch);
        if (error is null)
        {
            return Weights.Matrix.Transpose.Multiply(Inverse.SolveTransposed(x, scratch), y);
        }

        Inverse.SolveTransposed(error.Weights.FilterTransposed(error.Value, x, scratch), y);
        return error.Inverse.SolveTransposed(Weights.Matrix.Transpose.Multiply(y, scratch), y);
    }

    /// <summary>(K + K')x for this operator K.</summary>
    public Block SymmetricTimes(Block x, Block y)
    {
        using ScratchLease lease = Block.Rent(x.Rows, x.Columns, out Block transposed);
        return Times(x, y).Add(1, TransposeTimes(x, transposed));
    }
}
