using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel;

public abstract partial class FitResult
{
    /// <summary>
    /// The joint Wald test of restrictions written as text, such as <c>time_lag + spatial_lag = 1</c> or
    /// <c>x1 = x2 = 0, W:x1 = -spatial_lag * x1</c>. Nonlinear ones are tested by the delta method.
    /// </summary>
    /// <param name="restrictions">Equations in the coefficients' names, numbers, + - * / and parentheses; commas or semicolons separate several.</param>
    /// <exception cref="BadInputException">The text cannot be read, a name is unknown, or a restriction repeats or contradicts the others.</exception>
    public TestResult Wald(params string[] restrictions)
    {
        const string Name = "wald";
        string hypothesis = string.Join(", ", (restrictions ?? []).Select(text => text?.Trim()));
        IReadOnlyList<Linearized> gaps = new RestrictionParser(hypothesis, Coefficients).Parse();
        int[] used = [.. gaps.SelectMany(gap => gap.Gradient.Keys).Distinct()];
        if (used.Select(index => Coefficients[index]).FirstOrDefault(c => c.StdError is null) is { } held)
        {
            return TestResult.Invalid(Name, hypothesis, $"{held.Name} has no standard error.", df: gaps.Count);
        }

        // In units of standard errors, so that the scale of a regressor decides nothing.
        double[] errors = [.. used.Select(index => Coefficients[index].StdError!.Value)];
        Matrix<double> jacobian = Matrix<double>.Build.Dense(gaps.Count, used.Length, (r, j) => gaps[r].Gradient.GetValueOrDefault(used[j]) * errors[j]);
        if (!HasFullRank(jacobian))
        {
            throw new BadInputException($"In '{hypothesis}', a restriction involves no coefficient, or repeats or contradicts the others. Drop it.");
        }

        Matrix<double> correlation = Covariance([.. used.Select(index => Coefficients[index].Name)]).MapIndexed((i, j, value) => value / errors[i] / errors[j]);
        Matrix<double> variance = Dense.Symmetrized((jacobian * correlation).TransposeAndMultiply(jacobian));
        if (Dense.FirstDependentColumn(variance) is not null)
        {
            return TestResult.Invalid(Name, hypothesis, "The estimated covariance of these restrictions is singular or not positive definite. Test fewer at once, or choose another variance.", df: gaps.Count);
        }

        Vector<double> gap = Vector<double>.Build.DenseOfEnumerable(gaps.Select(restriction => restriction.Value));
        return TestResult.ChiSquare(Name, hypothesis, gap * variance.Cholesky().Solve(gap), gaps.Count);
    }

    private static bool HasFullRank(Matrix<double> jacobian) => jacobian.ColumnCount > 0 && Dense.FirstDependentColumn(jacobian.TransposeAndMultiply(jacobian)) is null;
}
