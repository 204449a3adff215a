using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>A root of an estimator's equations, with what inference needs of it.</summary>
internal sealed record Solution
{
    public required IfeDspdEstimator Estimator { get; init; }

    public required Point Point { get; init; }

    public required ProbePlan Plan { get; init; }

    public required Chart Chart { get; init; }

    /// <summary>∂S/∂coordinates', in the chart.</summary>
    public required Matrix<double> Jacobian { get; init; }

    public required Root Root { get; init; }

    /// <summary>Whether the equations point towards the root from every side, as a likelihood's do at a maximum.</summary>
    public required bool IsStable { get; init; }

    /// <summary>Of Z*'Z*, from the largest down.</summary>
    public required double[] Eigenvalues { get; init; }

    /// <summary>For the conditional likelihood only.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>How many starts the search tried.</summary>
    public int Starts { get; init; }

    /// <summary>The roots that were passed over.</summary>
    public IReadOnlyList<Solution> Others { get; init; } = [];

    public int Factors => Point.Factors.ColumnCount;

    /// <summary>The last factor's eigenvalue over the next; null without a factor.</summary>
    public double? EigenvalueRatio => Factors == 0 ? null : Eigenvalues[Factors - 1] / Eigenvalues[Factors];
}
