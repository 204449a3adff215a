using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>
/// The S equations of a unit, stacked: u = y - ρ lag - X θ. They are periods 1..T in levels, preceded by
/// y_0 = x_0 β + a_m z γ + predictors π unless that is exogenous; or the T first differences, with predictors in the first.
/// θ is β, the intercept, γ and π, in that order.
/// </summary>
internal sealed class StackedEquations
{
    /// <summary>The place of the lagged response, after the response itself.</summary>
    public const int LagColumn = 1;

    public const string FirstEquation = "initial:";

    // For each column after the lag: its coefficient in θ, and whether a_m multiplies it.
    private readonly (int Coefficient, bool BuildsUp)[] roles;

    public StackedEquations(Variables data, Process process)
    {
        (Data, Process) = (data, process);
        ComponentLayout layout = process.Layout;
        int count = layout.Periods, periods = data.Periods, slopes = data.Varying.Count;
        Basis = Matrix<double>.Build.DenseIdentity(count);
        Basis.SetSubMatrix(count - periods, count - periods, ComponentLayout.MeanAndContrasts(periods));
        Basis *= data.Model.IsFixed ? Matrix<double>.Build.Dense(count, count, (s, t) => t <= s ? 1 : 0) : Matrix<double>.Build.DenseIdentity(count);
        Shift = Matrix<double>.Build.Dense(count, count, (s, t) => s == t + 1 ? 1 : 0);
        Matrix<double> Levels(int back) => Matrix<double>.Build.Dense(count, periods + 1, (s, t) => t == s + periods + 1 - count - back ? 1 : 0);
        Matrix<double> current = data.Model.IsFixed ? Levels(0) - Levels(1) : Levels(0), lagged = data.Model.Initial.IsExogenous ? Levels(1) : Shift * current;
        Block Stack(Variable variable, Matrix<double> equations) => KroneckerOperator.InTime(Basis * equations, variable.Values);

        var one = new Variable("intercept", Block.Ones(data.Units, 1));
        Variable[] invariant = data.HasIntercept ? [one, .. data.Invariant] : [.. data.Invariant];
        Variable[] first = data.Model.Initial.IsExogenous ? [] : [one with { Name = FirstEquation + one.Name }, .. data.Predictors];
        Variable[] builtUp = layout.Between == 2 ? invariant : [];
        Coefficients = [.. data.Varying.Concat(invariant).Concat(first).Select(variable => (variable.Name, variable.Mean))];
        roles = [.. Enumerable.Range(0, Coefficients.Count).Select(k => (k, false)), .. builtUp.Select((_, k) => (slopes + k, true))];
        FirstEquationCount = first.Length;

        // A constant in levels, like an impulse in the first difference, lies along the scaled mean.
        static ColumnGroup[] Group(int coordinate, Variable[] variables, double scale) =>
            variables.Length == 0 ? [] : [new(coordinate, Block.Join([.. variables.Select(variable => variable.Values)]).Scale(scale))];
        Columns = new StackedColumns(
            layout,
            [Stack(data.Response, current), Stack(data.Response, lagged), .. data.Varying.Select(x => Stack(x, current))],
            [.. Group(layout.Leading - 1, invariant, Math.Sqrt(periods)), .. Group(0, [.. first, .. builtUp], data.Model.IsFixed ? Math.Sqrt(periods) : 1)]);
        Names = [.. Coefficients.Select(coefficient => coefficient.Name), "sigma2", .. process.Parameters.Select(process.Name)];
        if (Names.CountBy(name => name).FirstOrDefault(entry => entry.Value > 1).Key is { } taken)
        {
            throw Objections.NameTaken(taken);
        }
    }

    public Variables Data { get; }

    public Process Process { get; }

    /// <summary>From a unit's equations to the coordinates of the layout. Its determinant is ±1.</summary>
    public Matrix<double> Basis { get; }

    /// <summary>L, which moves each equation's value into the next.</summary>
    public Matrix<double> Shift { get; }

    public StackedColumns Columns { get; }

    /// <summary>The entries of θ, with the mean that was taken off each one's column.</summary>
    public IReadOnlyList<(string Name, double Mean)> Coefficients { get; }

    /// <summary>θ, σ², then the variant's δ.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The length of π, which ends θ.</summary>
    public int FirstEquationCount { get; }

    public double Observations => (double)Data.Units * Process.Layout.Periods;

    /// <summary>The weights that combine the columns into u.</summary>
    public double[] Weights(double[] theta, double[] delta)
    {
        double a = Process.BuildUp(delta);
        return [1, -delta[Delta.TimeLag], .. roles.Select(role => -theta[role.Coefficient] * (role.BuildsUp ? a : 1))];
    }

    /// <summary>Their derivative in δ_j.</summary>
    public double[] WeightSlopes(double[] theta, double[] delta, int j)
    {
        double slope = Process.BuildUpSlope(delta, j);
        return [0, j == Delta.TimeLag ? -1 : 0, .. roles.Select(role => role.BuildsUp ? -theta[role.Coefficient] * slope : 0)];
    }

    /// <summary>X' v, given each column's product with v.</summary>
    public double[] DesignProducts(ReadOnlySpan<double> byColumn, double buildUp)
    {
        var products = new double[Coefficients.Count];
        for (int k = 0; k < roles.Length; k++)
        {
            products[roles[k].Coefficient] += byColumn[LagColumn + 1 + k] * (roles[k].BuildsUp ? buildUp : 1);
        }

        return products;
    }

    /// <summary>X' Ω⁻¹ X, given the columns' cross-products.</summary>
    public Matrix<double> DesignGram(Matrix<double> gram, double buildUp)
    {
        Matrix<double> product = Matrix<double>.Build.Dense(Coefficients.Count, Coefficients.Count);
        for (int l = 0; l < roles.Length; l++)
        {
            for (int k = 0; k < roles.Length; k++)
            {
                (int row, int column) = (roles[k].Coefficient, roles[l].Coefficient);
                double value = gram.At(LagColumn + 1 + k, LagColumn + 1 + l) * (roles[k].BuildsUp ? buildUp : 1) * (roles[l].BuildsUp ? buildUp : 1);
                product.At(row, column, product.At(row, column) + value);
            }
        }

        return product;
    }
}
