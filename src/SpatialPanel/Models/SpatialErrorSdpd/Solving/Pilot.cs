using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>A first λ from the within coordinates alone, whose likelihood is free of n and of the variance ratios.</summary>
internal static class Pilot
{
    /// <summary>Bisects the score from zero outwards, so that the costly λ near the edge are met only if the data ask for them.</summary>
    public static double SpatialError(StackedColumns columns, Probes rough)
    {
        SpatialOperator w = columns.Layout.W;
        if (w.Matrix.Count == 0)
        {
            return 0;
        }

        double Score(double lambda)
        {
            (double[] weights, double squares) = Regress(columns.Within(lambda));
            return (-w.Size * columns.WithinSlope(lambda, weights) / (2 * squares)) - (lambda == 0 ? 0 : w.LogDeterminant(lambda, rough).TraceG);
        }

        double side = (Score(0) < 0 ? -1 : 1) / w.BasisRadius, near = 0, far = 0.98;
        for (int halving = 0; halving < 14; halving++)
        {
            double middle = (near + far) / 2;
            (near, far) = Score(side * middle) * side > 0 ? (middle, far) : (near, middle);
        }

        return side * near;
    }

    // The first column on the others, passing over those without within variation of their own.
    private static (double[] Weights, double Squares) Regress(Matrix<double> gram)
    {
        List<int> kept = [.. Enumerable.Range(1, gram.RowCount - 1)];
        while (kept.Count > 0 && Dense.FirstDependentColumn(Dense.Select(gram, kept, kept)) is (int dependent, _))
        {
            kept.RemoveAt(dependent);
        }

        double[] slopes = [.. kept.Select(k => gram[k, 0])];
        Vector<double> weights = Vector<double>.Build.Dense(gram.RowCount, k => k == 0 ? 1 : 0);
        if (PositiveDefinite.TrySolve(Dense.Select(gram, kept, kept).AsColumnMajorArray(), slopes))
        {
            kept.Zip(slopes).ToList().ForEach(pair => weights[pair.First] = -pair.Second);
        }

        return (weights.ToArray(), weights * gram * weights);
    }
}
