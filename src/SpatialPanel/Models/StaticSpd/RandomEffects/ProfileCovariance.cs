using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>
/// The inverse Hessian in θ = (β, λ, ρ, φ, σ²), from the profile in δ = (λ, ρ, d). It is V + J(-H)⁻¹J', where V is the covariance of
/// β and σ² given δ, H the profile's Hessian, and J = ∂θ/∂δ' along the profile. A ratio at zero is treated as known.
/// </summary>
internal sealed class ProfileCovariance(RandomEffectsData data, Peak peak)
{
    private const double Step = 1e-4;

    /// <summary>θ, with the intercept of the centred columns, and zeros for a λ or ρ that the model lacks.</summary>
    public double[] Theta(Profile profile) =>
        [.. profile.Weights.Take(data.Slopes.Count).Select(weight => -weight), profile.At.Lag, profile.At.Error, profile.At.Root / data.Periods, profile.Sigma2];

    /// <summary>With <paramref name="slopesGivenRest"/>, β keeps its GLS covariance.</summary>
    public Matrix<double> Compute(bool slopesGivenRest)
    {
        Matrix<double> given = GivenDelta();
        Point[] directions = [.. Directions()];
        if (directions.Length == 0)
        {
            return given;
        }

        Vector<double>? ScoreAndTheta(Vector<double> move) => peak.Likelihood.At(Moved(directions, move)) is { } there
            ? Vector<double>.Build.Dense([.. directions.Select(d => (d.Lag * there.Score.Lag) + (d.Error * there.Score.Error) + (d.Root * there.Score.Root)), .. Theta(there)])
            : null;
        int count = directions.Length;
        Matrix<double> slopes = Differences.Central(ScoreAndTheta, Vector<double>.Build.Dense(count), Step)
            ?? throw new NoSolutionException("The likelihood has no curvature at the estimate, which is at the edge of its range. Try a simpler model, or fixed effects.");
        Matrix<double> jacobian = slopes.SubMatrix(count, given.RowCount, 0, count).MapIndexed((i, _, value) => slopesGivenRest && i < data.Slopes.Count ? 0 : value);
        return given + (jacobian * Sandwich.InverseInformation(Dense.Symmetrized(slopes.SubMatrix(0, count, 0, count)))).TransposeAndMultiply(jacobian);
    }

    private Matrix<double> GivenDelta()
    {
        (int k, double sigma2) = (data.Slopes.Count, peak.Top.Sigma2);
        Matrix<double> given = Matrix<double>.Build.Dense(k + 4, k + 4);
        given[k + 3, k + 3] = 2 * sigma2 * sigma2 / data.Observations;
        if (k > 0)
        {
            given.SetSubMatrix(0, 0, Sandwich.InverseInformation(peak.Top.Gram.SubMatrix(0, k, 0, k) / -sigma2));
        }

        return given;
    }

    // Each is about as long as a move that changes the curvature; for λ, a close fit shortens it.
    private IEnumerable<Point> Directions()
    {
        if (data.Lag is { } w)
        {
            double doubling = Math.Sqrt(peak.Top.Sigma2 * data.Observations / peak.Top.Gram[data.Slopes.Count, data.Slopes.Count]);
            yield return new Point(Math.Min(LocalTable.Gap(w, peak.At.Lag), 10 * doubling), 0, 0);
        }

        if (data.Error is { } m)
        {
            yield return new Point(0, LocalTable.Gap(m, peak.At.Error), 0);
        }

        if (peak.At.Root > 0)
        {
            yield return new Point(0, 0, 1 + peak.At.Root);
        }
    }

    private Point Moved(Point[] directions, Vector<double> move) => directions.Zip(move).Aggregate(peak.At, (at, step) =>
        new Point(at.Lag + (step.Second * step.First.Lag), at.Error + (step.Second * step.First.Error), at.Root + (step.Second * step.First.Root)));
}
