using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>An estimating function S, with a row for each entry of <see cref="Point.ToVector"/>.</summary>
internal abstract class Equations(Problem problem, IfeDspdEstimator estimator, Probes probes)
{
    private ResponseMoments? latest;

    protected Problem Problem => problem;

    protected Terms Terms => problem.Terms;

    protected IfeDspdEstimator Estimator => estimator;

    protected Probes Probes => probes;

    /// <summary>S; null outside the parameter space.</summary>
    public Vector<double>? Score(Point point) => point.Sigma2 > 0 && Terms.Admits(Terms.DynamicsOf(point.Slopes)) ? Evaluate(point) : null;

    /// <summary>An estimate of Var S.</summary>
    public abstract Matrix<double> Variance(Point point);

    /// <summary>The estimated innovations.</summary>
    public abstract Block Residuals(Point point);

    /// <summary>The loadings on every column of F, the known one last.</summary>
    public abstract Block Loadings(Point point);

    /// <summary>The conditional log-likelihood, (3.4) or (4.5), in the units of the data.</summary>
    public double LogLikelihood(Point point)
    {
        Block e = Residuals(point);
        double logVariance = Math.Log(2 * Math.PI * point.Sigma2) + (2 * Math.Log(problem.Regression.Scale));
        return MomentsAt(point).LogDeterminant - (0.5 * e.Data.Length * logVariance) - (e.Dot(e) / (2 * point.Sigma2));
    }

    /// <summary>Subtracts from the rows of the lag and error terms, which are the last of the slopes.</summary>
    public static Vector<double> Centre(Vector<double> slopeRows, double[] expectations) =>
        slopeRows.MapIndexed((j, row) => j - slopeRows.Count + expectations.Length is >= 0 and int term ? row - expectations[term] : row, Zeros.Include);

    protected abstract Vector<double>? Evaluate(Point point);

    /// <summary>The last moments are kept, since moving a regressor's slope or a factor does not change them.</summary>
    protected ResponseMoments MomentsAt(Point point)
    {
        double[] dynamics = Terms.DynamicsOf(point.Slopes);
        return latest is not null && latest.Dynamics.SequenceEqual(dynamics) ? latest : latest = new ResponseMoments(Terms, dynamics, probes);
    }

    /// <summary>The row of σ², for a sum of squared residuals over this many units.</summary>
    protected double VarianceRow(Point point, double squares, int units) =>
        ((squares / point.Sigma2) - ((double)units * (estimator == IfeDspdEstimator.Qml ? point.Periods : point.Freedom))) / (2 * point.Sigma2);
}
