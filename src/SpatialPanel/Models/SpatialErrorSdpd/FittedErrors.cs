using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Splits y_t - ρ y_t-1 - x_t β - z γ into the unit effects and the innovations of periods 1..T.</summary>
internal static class FittedErrors
{
    /// <summary>Fixed effects are the time means; random ones are best linear predictions.</summary>
    public static (Block Residuals, double[] Effects) Of(StackedEquations equations, Evaluation at, FilteredCovariance covariance)
    {
        Variables data = equations.Data;
        int periods = data.Periods;
        Block levels, effects;
        double offset = 0;
        if (data.Model.IsFixed)
        {
            double rho = at.Delta[Delta.TimeLag];
            levels = data.Response.Values.Slice(1, periods).Add(-rho, data.Response.Values.Slice(0, periods));
            offset = (1 - rho) * data.Response.Mean;
            foreach ((int k, Variable x) in data.Varying.Index())
            {
                levels.Add(-at.Theta[k], x.Values.Slice(1, periods));
                offset -= at.Theta[k] * x.Mean;
            }

            effects = levels.RowMeans();
        }
        else
        {
            Block errors = equations.Columns.Combine(equations.Weights(at.Theta, at.Delta));
            levels = errors.Times(equations.Basis).Slice(errors.Columns - periods, periods);
            effects = Predicted(equations.Process, at.Delta, covariance, errors);
        }

        levels.AddProduct(-1, effects, Block.Ones(1, periods));
        return (covariance.Filter.Apply(levels), Array.ConvertAll(effects.Data, effect => effect + offset));
    }

    // Cov(μ, u) Ω⁻¹ u
    private static Block Predicted(Process process, double[] delta, FilteredCovariance covariance, Block errors)
    {
        ComponentLayout layout = process.Layout;
        Matrix2 loadings = process.Shape(delta).Loadings;
        Matrix<double> weights = layout.InTime(0, delta[Delta.PhiMu] * loadings, 0) * layout.Coordinates(layout.Leading - 1, 1);
        Block independent = covariance.Filter.ApplyTransposed(covariance.Inverse.Apply(covariance.Filter.Apply(errors)).Times(weights));
        return process.Model.EffectsProcess == EffectsProcess.Independent ? independent : covariance.Spatial(independent, own: layout.OwnW is not null);
    }
}
