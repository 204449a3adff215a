using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// The data of (2.4), for t = 2..T. With time effects each variable loses its mean in each period, so that large common
/// shocks cost no digits; that only shifts the dummies' coefficients, and <see cref="Uncentring"/> shifts them back.
/// </summary>
internal sealed class DifferencedPanel
{
    // A row for each unit and period; the columns are ΔX, the regressors of the dynamic rows, and ΔY.
    private readonly Block stack;
    private readonly double[] periodMeans;

    public DifferencedPanel(PanelDesign design, LagStructure structure, bool timeEffects)
    {
        (Design, Structure) = (design, structure);
        int n = structure.Units, m = structure.Differences;
        (Slopes, Dummies) = (design.Regressors.Count, timeEffects ? m : 0);
        Block changes = TimeAxis.Difference(design.Response, 1);
        FirstChange = changes.Slice(0, 1);
        stack = Block.Uninitialized(checked(n * m), Slopes + structure.Rows.Count + 1);
        IEnumerable<Block> variables = design.Regressors.Select(x => TimeAxis.Difference(x.Values, 2)).Concat(structure.Rows.Select(row => row.Regressor(changes))).Append(changes.Slice(1, m));
        foreach ((int column, Block variable) in variables.Index())
        {
            new Block(n * m, 1, variable.Data).CopyColumns(0, 1, stack, column);
        }

        periodMeans = timeEffects ? [.. ByUnit.ColumnSums().Select(sum => sum / n)] : [];
        if (timeEffects)
        {
            ByUnit.SubtractFromRows(periodMeans);
        }
    }

    public PanelDesign Design { get; }

    public LagStructure Structure { get; }

    public int Slopes { get; }

    public int Dummies { get; }

    /// <summary>The length of β.</summary>
    public int BetaCount => Slopes + Dummies;

    /// <summary>The length of ψ.</summary>
    public int ParameterCount => BetaCount + Structure.Count + 1;

    /// <summary>N = n(T - 1).</summary>
    public int Observations => stack.Rows;

    /// <summary>Δy_1.</summary>
    public Block FirstChange { get; }

    /// <summary>The number of stored variables: all but the dummies.</summary>
    public int Variables => stack.Columns;

    /// <summary>A row for each unit, in which each period holds its <see cref="Variables"/> side by side.</summary>
    public Block ByUnit => new(Structure.Units, Structure.Differences * Variables, stack.Data);

    public IEnumerable<string> Names =>
        [.. Design.Regressors.Select(x => x.Name), .. Design.Periods.TakeLast(Dummies).Select(period => $"time_effect_diff[{period}]"), .. Structure.Names, "sigma2"];

    /// <summary>A stored variable's place in (β, dynamic rows, response).</summary>
    public int PlaceOf(int variable) => variable < Slopes ? variable : variable + Dummies;

    public Block Variable(int variable) => new(Structure.Units, Structure.Differences, stack.Column(variable));

    /// <summary>(-β, -ρ, -λ1, -λ2, 1): the combination of the variables that is Δu.</summary>
    public Vector<double> Combination(Vector<double> beta, Vector<double> delta) =>
        Vector<double>.Build.Dense(BetaCount + Structure.Rows.Count + 1, c => c < BetaCount ? -beta[c] : c - BetaCount < Structure.Rows.Count ? -delta[c - BetaCount] : 1);

    /// <summary>Δu = B1 ΔY - B2 ΔY₋₁ - ΔX β, written to <paramref name="errors"/> if given.</summary>
    public Block Errors(Parameters at, Block? errors = null)
    {
        Vector<double> all = Combination(at.Beta, at.Delta);
        int m = Structure.Differences;
        double[] weights = [.. Enumerable.Range(0, Variables).Select(variable => all[PlaceOf(variable)])];
        double[] shifts = [.. Enumerable.Range(0, m).Select(t => Dummies > 0 ? all[Slopes + t] : 0)];
        errors ??= Block.Uninitialized(Structure.Units, m);
        Work.For(errors.Rows, (long)m * (Variables + 4), (from, to) =>
        {
            for (int i = from, cell = from * m; i < to; i++)
            {
                for (int t = 0; t < m; t++, cell++)
                {
                    errors.Data[cell] = shifts[t] + Spans.Dot(weights, stack.Row(cell));
                }
            }
        });
        return errors;
    }

    /// <summary>ΔX'g, dummies included.</summary>
    public Vector<double> RegressorsTimes(Block g)
    {
        Matrix<double> products = new Block(Observations, 1, g.Data).Cross(stack);
        return Vector<double>.Build.DenseOfEnumerable([.. products.Row(0).Take(Slopes), .. Dummies > 0 ? g.ColumnSums() : []]);
    }

    /// <summary>R and r in ψ = R ψ_centred + r.</summary>
    public (Matrix<double> Map, Vector<double> Shift) Uncentring()
    {
        Matrix<double> map = Matrix<double>.Build.DenseIdentity(ParameterCount);
        Vector<double> shift = Vector<double>.Build.Dense(ParameterCount);
        for (int t = 0; t < Dummies; t++)
        {
            shift[Slopes + t] = periodMeans[((t + 1) * Variables) - 1];
            for (int variable = 0; variable < Variables - 1; variable++)
            {
                map[Slopes + t, PlaceOf(variable)] = -periodMeans[(t * Variables) + variable];
            }
        }

        return (map, shift);
    }
}
