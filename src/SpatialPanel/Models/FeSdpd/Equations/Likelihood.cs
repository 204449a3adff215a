using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The conditional quasi log-likelihood, and the function whose gradient is the homoskedastic equations.</summary>
internal sealed class Likelihood(CrossProducts products, ITraces traces)
{
    private readonly LagStructure structure = products.Data.Structure;

    /// <summary>ℓ of (2.6), which has no term in 2π; |C| = T.</summary>
    public double Conditional(Parameters at)
    {
        Lags lags = structure.Unpack(at.Delta);
        double LogDeterminant(SpatialOperator? w, double lambda) => w is null ? 0 : traces.LogDeterminant(w, lambda).Value;
        return (structure.Differences * (LogDeterminant(structure.W1, lags.Spatial) + LogDeterminant(structure.W3, lags.Error)))
            - (((products.Data.Observations * Math.Log(at.Sigma2)) + (structure.Units * Math.Log(structure.Periods)) + (products.Moments(at)[^1] / at.Sigma2)) / 2);
    }

    /// <summary>ℓ* = ℓ + Σ_k (T - k) / (T k) tr 𝓑^k, where tr 𝓑^k = ρ tr K^ρ_k + λ2 tr K^λ2_k. It is unbounded in ρ.</summary>
    public double Adjusted(Parameters at)
    {
        double[] responses = traces.Responses(structure.Unpack(at.Delta));
        int periods = structure.Periods;
        return Conditional(at) + Enumerable.Range(0, structure.Rows.Count).Where(a => structure.Rows[a].Lag == 1)
            .Sum(a => at.Delta[a] * Enumerable.Range(1, periods - 1).Sum(k => (periods - k) * responses[(a * periods) + k] / (periods * (double)k)));
    }
}
