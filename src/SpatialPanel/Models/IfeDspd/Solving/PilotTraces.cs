using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>Approximate traces at a cost free of n, to search for roots with. Every root is then refined with the true ones.</summary>
internal sealed class PilotTraces
{
    private readonly Terms terms;
    private readonly NodeRule lagRule;
    private readonly NodeRule errorRule;

    public PilotTraces(Terms terms)
    {
        int? degree = !terms.Slots.IsStationary && terms.Periods > 6 ? null : terms.Units <= 500 ? 48 : 24;
        this.terms = terms;
        lagRule = NodeRule.Approximate(terms.ScalarLags.Matrices, terms.Units, degree);
        errorRule = NodeRule.Approximate(terms.ScalarErrors.Matrices, terms.Units, degree);
    }

    /// <summary>About tr(𝐌 C_j), or tr C_j for the conditional likelihood.</summary>
    public double[] At(Point point, bool conditionalLikelihood)
    {
        double[] dynamics = terms.DynamicsOf(point.Slopes);
        int lags = terms.Lags.Count;
        double[] blocks = [.. terms.ScalarLags.Traces(dynamics.AsSpan(..lags), lagRule), .. terms.ScalarErrors.Traces(dynamics.AsSpan(lags..), errorRule)];
        double[] weights = terms.Slots.Weights(conditionalLikelihood ? Matrix<double>.Build.DenseIdentity(terms.Periods) : point.M);
        return SpectralResponses.Contract(new Block(1, blocks.Length, blocks), weights).Data;
    }
}
