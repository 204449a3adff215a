using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The traces of the score (3.1), and with <paramref name="corrected"/> the rest of (3.4)-(3.6) under equal variances.</summary>
internal sealed class TraceAdjustment(LagStructure structure, ITraces traces, bool corrected) : Adjustment
{
    public override bool IsExpectation => true;

    public override Vector<double>? Value(Parameters at)
    {
        Lags lags = structure.Unpack(at.Delta);
        if (!traces.Covers(lags))
        {
            return null;
        }

        double[]? responses = corrected ? traces.Responses(lags) : null;
        return at.Sigma2 * Vector<double>.Build.Dense(structure.Count, a =>
            a == structure.Rows.Count ? -structure.Differences * traces.LogDeterminant(structure.W3!, lags.Error).TraceG
            : responses is not null ? Weighted(responses, a, structure.Periods)
            : structure.Rows[a].Lag == 0 ? -structure.Differences * traces.LogDeterminant(structure.W1!, lags.Spatial).TraceG
            : 0);
    }

    /// <summary>Each unit's share of the corrected adjustment.</summary>
    public static Block ByUnit(LagStructure structure, ResponseTables tables, Parameters at)
    {
        Lags lags = structure.Unpack(at.Delta);
        double[]? g = structure.W3 is null ? null : tables.ErrorDiagonal(lags.Error);
        Block diagonals = tables.Diagonals(lags);
        return Block.Create(structure.Units, structure.Count, (i, a) =>
            at.Sigma2 * (a == structure.Rows.Count ? -structure.Differences * g![i] : Weighted(diagonals.Row(i), a, structure.Periods)));
    }

    // tr(C⁻¹D_a) gives K_0 the weight -(T - 1), and K_j the weight (T - j) / T.
    private static double Weighted(ReadOnlySpan<double> responses, int row, int periods)
    {
        double sum = -(periods - 1) * responses[row * periods];
        for (int j = 1; j < periods; j++)
        {
            sum += (periods - j) * responses[(row * periods) + j] / periods;
        }

        return sum;
    }
}
