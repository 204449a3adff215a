using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Y, the regressors and the lag terms R_j in working units. The additive effects are taken out, the regressors are made
/// orthogonal, given the spread of Y and partialled out of the rest, and the pooled residual has variance one. This only
/// renames the parameters, so that the solver meets the same problem whatever the units and origins of the data.
/// </summary>
internal sealed class Regression
{
    private readonly Specification specification;
    private readonly Variable[] variables;

    public Regression(Specification specification, PanelDesign design, Terms terms)
    {
        this.specification = specification;
        (int n, int periods, int first) = (terms.Units, terms.Periods, design.InitialPeriods);
        bool intercept = design.HasIntercept && specification.AdditiveEffects is null;
        RegressorNames = [.. intercept ? ["intercept"] : Array.Empty<string>(), .. design.Regressors.Select(regressor => regressor.Name)];
        Block[] raw =
        [
            design.Response.Slice(first, periods),
            .. intercept ? [Block.Ones(n, periods)] : Array.Empty<Block>(),
            .. design.Regressors.Select(regressor => regressor.Values.Slice(first, periods)),
            .. terms.Lags.Select(term => term.ApplyByPeriod(design.Response.Slice(first - term.Lag, periods))),
        ];
        double[] squares = [.. raw.Select(block => block.Dot(block))];
        variables = [.. raw.Select((block, j) => new Variable(block, j, raw.Length, specification))];
        RequireNames(terms);
        Scale = Whiten(design, squares, intercept);

        // Z = Y - Σ θ R is Scale times (variable 0 - Σ slope_j variable_j), which gives θ from the slopes.
        int k = raw.Length - 1, count = k + terms.Errors.Count;
        double Radius(int j) => j < RegressorNames.Count ? 1 : terms.All[j - RegressorNames.Count].Radius;
        Origin = Vector<double>.Build.Dense(count, j => j < k ? -Scale * variables[0].Mixture[j + 1] / Radius(j) : 0);
        Transform = Matrix<double>.Build.Dense(count, count, (j, c) => (j < k && c < k ? Scale * variables[c + 1].Mixture[j + 1] : j == c ? 1 : 0) / Radius(j));
    }

    public IReadOnlyList<string> RegressorNames { get; }

    /// <summary>The response, the regressors, then the lag terms.</summary>
    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>One working unit, in the units of the response.</summary>
    public double Scale { get; }

    /// <summary>The coefficients are Origin + Transform slopes.</summary>
    public Vector<double> Origin { get; }

    public Matrix<double> Transform { get; }

    public bool HasUnitEffects => specification.HasUnitEffects;

    public bool HasTimeEffects => specification.HasTimeEffects;

    public IEnumerable<string> Names => RegressorNames.Concat(specification.Lags.Concat(specification.Errors).Select(term => term.Name));

    public IEnumerable<(string Name, double Value)> Coefficients(Point point) => Names.Zip(Origin + (Transform * point.Slopes));

    /// <summary>The period means that were taken out of Y - Σ θ R.</summary>
    public Vector<double> PeriodMeans(Vector<double> slopes) =>
        variables.Select((variable, j) => WeightOf(j, slopes) * variable.PeriodMeans).Aggregate((sum, next) => sum + next);

    /// <summary>Z = Y - Σ θ R - 1α' with its factors and unit effects still in it, under the reported normalisation of α.</summary>
    public Block Remainder(Point point)
    {
        var z = new Block(variables[0].Values.Rows, variables[0].Values.Columns);
        for (int j = 0; j < variables.Length; j++)
        {
            z.Add(WeightOf(j, point.Slopes), variables[j].WithUnitMeans());
        }

        return HasTimeEffects ? Variable.AddToRows(z, PeriodMeans(point.Slopes) - TimeEffects(point)) : z;
    }

    /// <summary>The period effects, moved along the factors until the last rank F of them are zero.</summary>
    public Vector<double> TimeEffects(Point point) => point.Normalisation.Zeroing * (point.TimeEffects! + PeriodMeans(point.Slopes));

    private static double WeightOf(int variable, Vector<double> slopes) => variable == 0 ? 1 : -slopes[variable - 1];

    private void RequireNames(Terms terms)
    {
        if (RegressorNames.Count + terms.Count == 0)
        {
            throw new BadInputException("The model has no regressor, lag or spatial error. Add one.");
        }

        if (new IdList([.. Names]).FirstRepeat() is { } name)
        {
            throw Objections.NameTaken(name);
        }
    }

    private double Whiten(PanelDesign design, double[] squares, bool intercept)
    {
        int regressors = RegressorNames.Count, skipped = intercept ? 1 : 0;
        string[] names = [design.Formula.Response.Name, .. Names];
        if (Array.FindIndex(squares, square => square is not (0 or (> 1e-200 and < 1e200))) is >= 0 and int extreme)
        {
            throw Objections.ExtremeValues(names[extreme]);
        }

        void RequireRank(int[] chosen, string? removed) => RankCheck.Require(Gram(chosen), [.. chosen.Select(j => names[j])], [.. chosen.Select(j => squares[j])], removed);
        double spread = Spread(variables[0].Values);
        PartialOut(1, skipped);
        string? effects = intercept ? "the intercept" : specification.AdditiveEffects is { } words ? $"the {words}" : null;
        RequireRank([.. Enumerable.Range(1 + skipped, regressors - skipped)], effects);
        PartialOut(1 + skipped, regressors - skipped);
        int[] lags = [.. Enumerable.Range(1 + regressors, variables.Length - 1 - regressors)];
        Matrix<double> gram = Gram([.. lags, 0]);
        if (!(gram[lags.Length, lags.Length] > 1e-24 * squares[0]) || Dense.FirstDependentColumn(gram, [.. lags.Select(j => squares[j]), squares[0]])?.Column == lags.Length)
        {
            throw new BadInputException($"The response {names[0]} is constant, or fitted exactly by the model's terms and effects, so there is no error to estimate. Check the formula and the data.") { Column = names[0] };
        }

        RequireRank(lags, regressors > skipped ? $"the regressors{(effects is null ? "" : $" and {effects}")}" : effects);
        double scale = gram.Cholesky().Factor[lags.Length, lags.Length] / Math.Sqrt(variables[0].Values.Data.Length);
        Array.ForEach([0, .. lags], j => variables[j].Scale(1 / scale));
        Array.ForEach(variables[1..(1 + regressors)], regressor => regressor.Scale(Math.Max(1, spread / scale)));
        return scale;
    }

    private static double Spread(Block values) => MathNet.Numerics.Statistics.ArrayStatistics.PopulationStandardDeviation(values.Data);

    // Modified Gram-Schmidt: each of these regressors gets mean square one and leaves every later variable, and Y.
    private void PartialOut(int first, int count)
    {
        int cells = variables[0].Values.Data.Length;
        for (int j = first; j < first + count; j++)
        {
            Variable regressor = variables[j];
            regressor.Scale(Math.Sqrt(cells / regressor.Values.Dot(regressor.Values)));
            foreach (Variable other in variables.Skip(j + 1).Append(variables[0]))
            {
                other.Add(-other.Values.Dot(regressor.Values) / cells, regressor);
            }
        }
    }

    private Matrix<double> Gram(int[] chosen) => Matrix<double>.Build.Dense(chosen.Length, chosen.Length, (a, b) => variables[chosen[a]].Values.Dot(variables[chosen[b]].Values));
}
