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
        Matrix<double> system = Matrix<double>.Build.Dense(gaps.Count, used.Length + 1, (r, j) => j < used.Length ? gaps[r].Gradient.GetValueOrDefault(used[j]) * errors[j] : gaps[r].Value);
        if (!TryEliminate(system))
        {
            throw new BadInputException($"In '{hypothesis}', a restriction involves no coefficient, or repeats or contradicts the others. Drop it.");
        }

        Matrix<double> jacobian = system.RemoveColumn(used.Length);
        Matrix<double> correlation = Covariance([.. used.Select(index => Coefficients[index].Name)]).MapIndexed((i, j, value) => value / errors[i] / errors[j]);
        Matrix<double> variance = Dense.Around(jacobian, correlation);
        if (variance.Diagonal().Minimum() < 1e-12 || Dense.FirstDependentColumn(variance) is not null)
        {
            return TestResult.Invalid(Name, hypothesis, "The estimated covariance of these restrictions is singular or not positive definite. Test fewer at once, or choose another variance.", df: gaps.Count);
        }

        Vector<double> gap = system.Column(used.Length);
        return TestResult.ChiSquare(Name, hypothesis, gap * variance.Cholesky().Solve(gap), gaps.Count);
    }

    // Gauss-Jordan on (R | gap), which leaves the statistic as it is. Without it, a = b = 0 would look like one
    // restriction when b's standard error dwarfs a's. False if a row of R vanishes.
    private static bool TryEliminate(Matrix<double> system)
    {
        int last = system.ColumnCount - 1;
        for (int row = 0; row < system.RowCount; row++)
        {
            int pivot = last == 0 ? -1 : system.Row(row, 0, last).AbsoluteMaximumIndex();
            if (pivot < 0 || system[row, pivot] == 0)
            {
                return false;
            }

            Vector<double> unit = system.Row(row) / system[row, pivot];
            for (int other = 0; other < system.RowCount; other++)
            {
                Vector<double> before = system.Row(other), after = before - (before[pivot] * unit);
                system.SetRow(other, other == row ? unit : after.MapIndexed((j, value) => j < last && Math.Abs(value) < 1e-12 * Math.Abs(before[j]) ? 0 : value));
            }
        }

        return true;
    }
}
