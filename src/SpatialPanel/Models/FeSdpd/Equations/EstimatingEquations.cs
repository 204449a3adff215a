using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The adjusted quasi score S(ψ): (3.1) or (3.12), according to the adjustment.</summary>
internal sealed class EstimatingEquations(CrossProducts products, Adjustment adjustment)
{
    // From this size on, one batch of plain probes gives a derivative of a trace to a fraction of a percent.
    private const int FewProbesSuffice = 25_000;

    public CrossProducts Products => products;

    public DifferencedPanel Data => products.Data;

    public LagStructure Structure => products.Data.Structure;

    public Adjustment Adjustment => adjustment;

    // Probed tables are smooth only down to their tolerance, so their differences need a longer step.
    private double Step { get; init; } = 1e-5;

    private Adjustment? Coarse { get; init; }

    public static EstimatingEquations For(FeSdpdEstimator estimator, CrossProducts products, ResponseTables tables)
    {
        LagStructure structure = products.Data.Structure;
        Adjustment With(ResponseTables source) => estimator is FeSdpdEstimator.Qml or FeSdpdEstimator.Homoskedastic
            ? new TraceAdjustment(structure, source, estimator == FeSdpdEstimator.Homoskedastic)
            : new RobustAdjustment(products.Data, source, estimator == FeSdpdEstimator.RobustFull);
        Adjustment adjustment = With(tables);
        bool coarse = !structure.Commutes && structure.Units >= FewProbesSuffice && !tables.Probes.IsExact;
        return new EstimatingEquations(products, adjustment)
        {
            Step = tables.Probes.IsExact ? 1e-5 : 5e-4,
            Coarse = coarse ? With(new ResponseTables(structure, tables.Probes, SearchTraces.PlainProbes(structure.Operators[0]))) : null,
        };
    }

    /// <summary>S(ψ); null outside the parameter space.</summary>
    public Vector<double>? Score(Parameters at) => Score(at, adjustment);

    /// <summary>σ² times the δ rows with β and σ² concentrated out, as in (3.15).</summary>
    public Vector<double>? Concentrated(Vector<double> delta) => products.Concentrate(delta) is { } at && adjustment.Value(at) is { } added
        ? products.Moments(at).SubVector(Data.BetaCount, Structure.Count) + added
        : null;

    /// <summary>H = ∂S/∂ψ', which is not symmetric for the robust estimators. The β and σ² columns are in closed form.</summary>
    public Matrix<double>? Jacobian(Parameters at)
    {
        int first = Data.BetaCount, last = Data.ParameterCount - 1;
        Vector<double> moments = products.Moments(at), scales = Structure.Scales;
        Matrix<double> jacobian = Matrix<double>.Build.Dense(last + 1, last + 1);
        if (!adjustment.IsExpectation)
        {
            moments.SetSubVector(first, Structure.Count, moments.SubVector(first, Structure.Count) + adjustment.Value(at));
        }

        jacobian.SetColumn(last, moments / (-at.Sigma2 * at.Sigma2));
        jacobian[last, last] = ((Data.Observations / 2.0) - (moments[last] / at.Sigma2)) / (at.Sigma2 * at.Sigma2);
        if (first > 0)
        {
            Matrix<double> slopes = products.MomentSlopes(at);
            Matrix<double>? added = adjustment.Slopes(at);
            jacobian.SetSubMatrix(0, 0, slopes.MapIndexed(
                (row, c, value) => row == last ? value / (2 * at.Sigma2 * at.Sigma2) : (value + (row >= first ? added?[row - first, c] ?? 0 : 0)) / at.Sigma2, Zeros.Include));
        }

        if (Differences.Central(scaled => Score(at with { Delta = scaled.PointwiseDivide(scales) }, Coarse ?? adjustment), at.Delta.PointwiseMultiply(scales), Step) is not { } byDelta)
        {
            return null;
        }

        jacobian.SetSubMatrix(0, first, byDelta.MapIndexed((_, a, value) => value * scales[a]));
        return jacobian;
    }

    /// <summary>The Jacobian of the δ rows when β and σ² follow δ; null if H is singular.</summary>
    public Matrix<double>? Concentrate(Matrix<double> jacobian) =>
        Dense.TryInvert(jacobian) is { } inverse ? Dense.TryInvert(inverse.SubMatrix(Data.BetaCount, Structure.Count, Data.BetaCount, Structure.Count)) : null;

    private Vector<double>? Score(Parameters at, Adjustment chosen)
    {
        if (!Structure.Admits(Structure.Unpack(at.Delta)) || chosen.Value(at) is not { } added)
        {
            return null;
        }

        Vector<double> score = products.Moments(at);
        score.SetSubVector(Data.BetaCount, Structure.Count, score.SubVector(Data.BetaCount, Structure.Count) + added);
        score[^1] = ((score[^1] / at.Sigma2) - Data.Observations) / 2;
        return score / at.Sigma2;
    }
}
