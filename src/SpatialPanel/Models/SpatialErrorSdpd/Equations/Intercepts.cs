using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Puts the means that were taken off the columns back into the two intercepts.</summary>
internal static class Intercepts
{
    /// <summary>All parameters as they are reported, and their Jacobian in those of the centred model.</summary>
    public static (double[] Estimates, Matrix<double> Jacobian) Restore(StackedEquations equations, Evaluation at)
    {
        (Variables data, Process process) = (equations.Data, equations.Process);
        double[] estimates = [.. at.Theta, at.Sigma2, .. process.Parameters.Select(j => at.Delta[j])];
        Matrix<double> jacobian = Matrix<double>.Build.DenseIdentity(estimates.Length);
        int slopes = data.Varying.Count, firstIntercept = at.Theta.Length - equations.FirstEquationCount, timeLag = at.Theta.Length + 1;
        Vector<double> centred = Vector<double>.Build.DenseOfArray(estimates);
        Vector<double> Means(int from, int to) => Vector<double>.Build.Dense(estimates.Length, k => k >= from && k < to ? equations.Coefficients[k].Mean : 0);
        void Add(int row, double value, Vector<double> gradient)
        {
            estimates[row] += value;
            jacobian.SetRow(row, jacobian.Row(row) + gradient);
        }

        if (equations.FirstEquationCount > 0)
        {
            Vector<double> predictors = Means(firstIntercept, at.Theta.Length);
            Add(firstIntercept, -predictors * centred, -predictors);
        }

        if (!data.HasIntercept)
        {
            return (estimates, jacobian);
        }

        // With level = ȳ - x̄β: the intercept gains level - ρȳ - z̄γ, and the first equation's gains level - a_m (level - ρȳ).
        double mean = data.Response.Mean;
        Vector<double> x = Means(0, slopes), z = Means(slopes, firstIntercept), lag = Vector<double>.Build.Dense(estimates.Length, k => k == timeLag ? mean : 0);
        double level = mean - (x * centred), rest = level - (lag * centred), a = process.BuildUp(at.Delta);
        Add(slopes, rest - (z * centred), -x - lag - z);
        if (equations.FirstEquationCount > 0)
        {
            Vector<double> buildUp = Vector<double>.Build.Dense(estimates.Length, k => k < timeLag ? 0 : process.BuildUpSlope(at.Delta, process.Parameters[k - timeLag]));
            Add(firstIntercept, level - (a * rest), (a * (x + lag)) - x - (rest * buildUp));
        }

        return (estimates, jacobian);
    }
}
