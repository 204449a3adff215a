using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Diagnostics;

/// <summary>The regression without spatial terms, from whose residuals the specification tests are made.</summary>
internal sealed class LeastSquares
{
    private readonly Effects effects;
    private readonly List<Block> basis = [];

    public LeastSquares(PanelData panel, string formula, Effects effects, SpatialWeights? weights, int fewestPeriods = 1)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(formula);
        this.effects = effects is Effects.None or Effects.Unit or Effects.Time or Effects.TwoWay
            ? effects
            : throw new BadInputException($"These tests take no, unit, time or two-way effects, not {effects}. For random effects use the Baltagi-Song-Koh tests.");
        var needs = new DesignNeeds { ImpliesIntercept = true, EffectsHoldConstant = effects != Effects.None, Durbin = weights, FewestPeriods = HasUnitEffects ? 2 : fewestPeriods };
        Design = new PanelDesign(new Sample(panel, new WeightsRole("tests", weights)), FormulaParser.Parse(formula), needs);
        FindBasis();
        Block response = Demean(Design.Response);
        Residuals = Annihilate(response);
        if (Residuals.Dot(Residuals) <= Math.Max(1e-22 * response.Dot(response), 1e-29 * Design.Response.Dot(Design.Response)))
        {
            throw new BadInputException($"The regressors and effects explain {Design.Formula.Response.Name} exactly, so nothing is left to test. Drop terms, or use more data.");
        }
    }

    public PanelDesign Design { get; }

    /// <summary>Orthonormal columns, each n x T, that span the regressors once the effects are removed.</summary>
    public IReadOnlyList<Block> Basis => basis;

    public Block Residuals { get; }

    public bool HasUnitEffects => effects is Effects.Unit or Effects.TwoWay;

    public bool HasTimeEffects => effects is Effects.Time or Effects.TwoWay;

    private string EffectsInWords => effects switch { Effects.Unit => "unit", Effects.Time => "time", Effects.TwoWay => "two-way", _ => "none" };

    /// <summary>Each unit's mean, in every period.</summary>
    public static Block UnitMeans(Block x)
    {
        Block means = Block.Uninitialized(x.Rows, x.Columns);
        for (int i = 0; i < x.Rows; i++)
        {
            means.Row(i).Fill(Spans.Sum(x.Row(i)) / x.Columns);
        }

        return means;
    }

    /// <summary>The inner products of two lists of columns.</summary>
    public static Matrix<double> Cross(IReadOnlyList<Block> left, IReadOnlyList<Block> right) => Matrix<double>.Build.Dense(left.Count, right.Count, (i, j) => left[i].Dot(right[j]));

    /// <summary>x without the effects, or without its mean in a pooled regression with an intercept.</summary>
    public Block Demean(Block x)
    {
        // The second pass removes the rounding that a large mean leaves behind.
        Block left = x.Copy();
        for (int pass = 0; pass < 2; pass++)
        {
            double[] sums = (HasUnitEffects ? left.Add(-1, UnitMeans(left)) : left).ColumnSums();
            double grand = effects == Effects.None && Design.HasIntercept ? sums.Sum() / x.Data.Length : 0;
            left.Add(-1, Block.Create(x.Rows, x.Columns, (_, t) => HasTimeEffects ? sums[t] / x.Rows : grand));
        }

        return left;
    }

    /// <summary>What the basis leaves of x.</summary>
    public Block Annihilate(Block x)
    {
        Block left = x.Copy();
        foreach (Block column in basis.Concat(basis))
        {
            left.Add(-column.Dot(left), column);
        }

        return left;
    }

    public TestTable Table(string title, IEnumerable<TestResult> tests) => new(title, [.. tests])
    {
        Facts =
        [
            ("Formula", Design.Formula.Text),
            ("Sample", $"{Phrase.Count(Design.Sample.Units, "unit")}, {Phrase.Count(Design.Periods.Count, "period")} from {Design.Periods[0]} to {Design.Periods[^1]}"),
            ("Effects", EffectsInWords),
            ("Weights", Design.Sample.Roles[0].Weights!.ToString()!),
        ],
        Warnings = Design.Sample.Warnings,
    };

    private void FindBasis()
    {
        Block[] columns = [.. Design.Regressors.Select(regressor => Demean(regressor.Values))];
        string? removed = effects != Effects.None ? $"the {EffectsInWords} effects" : Design.HasIntercept ? "the intercept" : null;
        RankCheck.Require(Cross(columns, columns), [.. Design.Regressors.Select(x => x.Name)], [.. Design.Regressors.Select(x => x.Values.Dot(x.Values))], removed);
        Block[] constant = effects == Effects.None && Design.HasIntercept ? [Block.Create(Design.Sample.Units, Design.Periods.Count, (_, _) => 1)] : [];
        foreach (Block column in constant.Concat(columns))
        {
            Block own = Annihilate(column);
            basis.Add(own.Scale(1 / Math.Sqrt(own.Dot(own))));
        }
    }
}
