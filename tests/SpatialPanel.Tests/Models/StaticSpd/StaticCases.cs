using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Tests.Models.StaticSpd;

/// <summary>A small panel on asymmetric W and M that do not commute, as dense matrices with a column for each period.</summary>
internal sealed class StaticCases
{
    public const int Periods = 4;

    public StaticCases(int units = 20, double effects = 1.5, long seed = 1)
    {
        (W, M) = (RandomWeights.Asymmetric(units, 1), RandomWeights.Asymmetric(units, 2));
        Matrix<double> Draw(int columns, long stream) => RandomWeights.NormalBlock(units, columns, (10 * seed) + stream).ToMatrix();
        Matrix<double> Lasting(long stream) => Draw(1, stream) * Matrix<double>.Build.Dense(1, Periods, 1);
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(units), shocks = Draw(Periods, 3);

        // Without effects the shocks lose their unit means too, which puts the variance ratio at zero.
        shocks -= effects == 0 ? shocks * Matrix<double>.Build.Dense(Periods, Periods, 1.0 / Periods) : 0 * shocks;
        (X, Z) = (Draw(Periods, 1) + Lasting(5), Lasting(2));
        Y = (identity - (0.3 * W.ToMatrix())).Solve(2 + X + (effects * Lasting(4)) + (identity - (0.4 * M.ToMatrix())).Solve(shocks));
    }

    public SpatialWeights W { get; }

    public SpatialWeights M { get; }

    public Matrix<double> X { get; }

    /// <summary>Constant over time.</summary>
    public Matrix<double> Z { get; }

    public Matrix<double> Y { get; }

    public PanelData Panel(Matrix<double> y = null, Matrix<double> x = null)
    {
        int[] cells = [.. Enumerable.Range(0, Y.RowCount * Periods)];
        return PanelData.FromArrays(
            [.. cells.Select(cell => W.Units[cell / Periods])],
            [.. cells.Select(cell => 1 + (cell % Periods))],
            new Dictionary<string, double[]> { ["y"] = (y ?? Y).ToRowMajorArray(), ["x"] = (x ?? X).ToRowMajorArray(), ["z"] = Z.ToRowMajorArray(), ["wave"] = [.. cells.Select(cell => (double)(cell % Periods))] });
    }

    /// <summary>The words are any of lag, error and kkp.</summary>
    public StaticSpdModel Model(Effects effects, string terms, string formula = "y ~ x") => new(formula)
    {
        Effects = effects,
        SpatialLag = terms.Contains("lag", StringComparison.Ordinal) ? W : null,
        SpatialError = terms.Contains("error", StringComparison.Ordinal) ? M : null,
        ErrorForm = terms.Contains("kkp", StringComparison.Ordinal) ? StaticSpdErrorForm.Kkp : StaticSpdErrorForm.Baltagi,
    };
}
