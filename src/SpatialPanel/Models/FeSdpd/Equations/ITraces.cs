using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The parts of the likelihood and of its adjustment that depend on δ and the weights alone.</summary>
internal interface ITraces
{
    /// <summary>Whether they can be had at a δ that the model admits.</summary>
    bool Covers(Lags lags);

    /// <summary>log|I - λW| and its derivatives, for W1 or W3.</summary>
    LogDeterminant LogDeterminant(SpatialOperator w, double lambda);

    /// <summary>tr K^a_j at a T + j, for K^a_j = B3 W_a 𝓑^{j-ℓ} B1⁻¹ B3⁻¹ and j = 0..T-1; zero for j &lt; ℓ.</summary>
    double[] Responses(Lags lags);
}
