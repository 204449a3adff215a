using System.Numerics.Tensors;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// The error of a unit's estimates in two parts: a_i times the error of its spatial lag, with a_i = (1, -b_i, -2 e_i / T, -1) over
/// the slots, and the error of least squares given that lag. Period t adds ((X'X)⁻¹ x_t u_t, (u_t² - σ²) / T, v_t e_t / v'v) to the second.
/// </summary>
internal sealed class UnitInfluence
{
    private readonly StardlData data;
    private readonly UnitRegressions regressions;
    private readonly Block coefficients;
    private readonly Block residuals;
    private readonly Block? factors;
    private readonly Block? onSpatialLag;
    private readonly Block? onControl;

    /// <param name="fit">The estimates.</param>
    /// <param name="curvature">H of the likelihood; null for the control function.</param>
    private UnitInfluence(StardlFit fit, Curvature? curvature)
    {
        Projection projection = fit.Projection;
        (data, coefficients, residuals, factors) = (fit.Data, fit.Coefficients, fit.Residuals, projection.Factors);
        regressions = UnitRegressions.OfResponse(data, residuals.Columns);
        Sensitivity = Block.Create(data.Units, Slots, (i, slot) =>
            slot == 0 ? 1 : slot < data.VarianceSlot ? -projection.LagSlopes[i, slot - 1] : slot == data.VarianceSlot ? -2 * projection.Slope(i, coefficients[i, 0]) / Periods : -1);
        if (data.Model.UsesSandwich)
        {
            (onSpatialLag, onControl) = curvature is null ? InstrumentedSeries(fit) : (curvature.Solve(Scores(fit)).Scale(1.0 / Periods), null);
        }
    }

    public int Slots => data.Slots;

    public int Periods => data.Periods;

    public long CostPerUnit => regressions.CostPerUnit;

    /// <summary>a_i, by rows.</summary>
    public Block Sensitivity { get; }

    /// <summary>The covariance that the model asks for.</summary>
    public static UnitCovariance Covariance(StardlFit fit, Curvature? curvature)
    {
        Work.Report("Standard errors", 0);
        var influence = new UnitInfluence(fit, curvature);
        bool sandwich = fit.Data.Model.UsesSandwich;
        double[]? diagonal = sandwich ? null : curvature?.InverseDiagonal;
        int slots = influence.Slots;
        var blocks = new Block(fit.Data.Units, slots * slots);
        Work.For(blocks.Rows, 2 * influence.CostPerUnit, (from, to) =>
        {
            Workspace space = influence.NewWorkspace();
            var own = new Block(slots, slots);
            for (int i = from; i < to; i++)
            {
                if (sandwich)
                {
                    AddCrossProducts(1, influence.Of(i, space), slots, own.Clear(), 0);
                }
                else
                {
                    influence.WriteModelBlock(i, space, fit.Projection.Control, diagonal?[i] / influence.Periods, own.Clear());
                }

                own.Data.CopyTo(blocks.Row(i));
            }
        });
        return curvature is null ? new UnitCovariance(slots, blocks) : sandwich ? new SandwichCovariance(influence, blocks) : new HessianCovariance(influence, blocks, curvature);
    }

    public Workspace NewWorkspace() =>
        new(regressions.NewBasis(), new Block(regressions.Fixed + (factors?.Rows ?? 0), residuals.Columns), new Block(Slots, Periods));

    /// <summary>Each period's influence on the unit's parameters, a row for each slot; valid until the workspace is used again.</summary>
    public Block Of(int i, Workspace space)
    {
        Block pseudoInverse = PseudoInverse(i, space), influence = space.Influence.Clear();
        ReadOnlySpan<double> u = residuals.Row(i);
        for (int slot = 1; slot < data.VarianceSlot; slot++)
        {
            WritePeriodProducts(pseudoInverse.Row(slot - 1), u, influence.Row(slot));
        }

        Span<double> variance = influence.Row(data.VarianceSlot);
        WritePeriodProducts(u, u, variance);
        TensorPrimitives.Subtract(variance, coefficients[i, data.VarianceSlot], variance);
        TensorPrimitives.Divide(variance, Periods, variance);
        onControl?.Row(i).CopyTo(influence.Row(data.ControlSlot));
        for (int slot = 0; slot < Slots; slot++)
        {
            Spans.AddScaled(Sensitivity[i, slot], onSpatialLag!.Row(i), influence.Row(slot));
        }

        return influence;
    }

    // The pseudo-rows of the EM algorithm hold the uncertainty of the factors, in which every period has the same share.
    private static void WritePeriodProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> products)
    {
        int periods = products.Length;
        TensorPrimitives.MultiplyAdd(x[..periods], y[..periods], Spans.Dot(x[periods..], y[periods..]) / periods, products);
    }

    private static void AddCrossProducts(double factor, Block series, int count, Block sums, int offset)
    {
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                sums[offset + b, offset + a] = sums[offset + a, offset + b] += factor * Spans.Dot(series.Row(a), series.Row(b));
            }
        }
    }

    private Block PseudoInverse(int i, Workspace space)
    {
        regressions.Load(i, space.Basis, factors);
        space.Basis.WritePseudoInverse(space.PseudoInverse);
        return space.PseudoInverse;
    }

    // V_ii a a' + blockdiag(0, σ² (X'X)⁻¹, 2σ⁴ / T, σ²_e / v'v), where V_ii = σ² / ŷ'ŷ for the control function.
    private void WriteModelBlock(int i, Workspace space, ControlFunction? control, double? lagVariance, Block own)
    {
        double sigma2 = coefficients[i, data.VarianceSlot];
        AddCrossProducts(sigma2, PseudoInverse(i, space), regressions.Fixed, own, 1);
        own[data.VarianceSlot, data.VarianceSlot] = 2 * sigma2 * sigma2 / Periods;
        if (control is not null && data.Has(i, 0))
        {
            double controlled = control.ControlledSquares(i) / Periods;
            own[data.ControlSlot, data.ControlSlot] = controlled / control.Unexplained[i];
            own[data.ControlSlot, data.VarianceSlot] = own[data.VarianceSlot, data.ControlSlot] = 2 * control.Rho[i] * controlled / Periods;
            lagVariance = sigma2 / control.Explained[i];
        }

        for (int slot = 0; slot < Slots; slot++)
        {
            Spans.AddScaled((lagVariance ?? 0) * Sensitivity[i, slot], Sensitivity.Row(i), own.Row(slot));
        }
    }

    // The score of φ_i with the unit's other parameters partialled out: w u / σ² - g_ii - e (u² / σ² - 1) / (T σ²).
    private Block Scores(StardlFit fit)
    {
        double[] gains = fit.Maximum!.Filter.Gains(fit.Maximum.Probes);
        var scores = new Block(data.Units, Periods);
        Work.For(data.Units, 4L * Periods, (from, to) =>
        {
            var squares = new double[Periods];
            for (int i = from; i < to; i++)
            {
                Span<double> row = scores.Row(i);
                WritePeriodProducts(fit.Projection.LagResiduals.Row(i), residuals.Row(i), row);
                WritePeriodProducts(residuals.Row(i), residuals.Row(i), squares);
                double sigma2 = fit.Sigma2(i), pull = fit.Projection.Slope(i, coefficients[i, 0]) / (Periods * sigma2);
                for (int t = 0; t < row.Length; t++)
                {
                    row[t] = (row[t] / sigma2) - gains[i] - (pull * ((squares[t] / sigma2) - 1));
                }
            }
        });
        return scores;
    }

    // ŷ u / ŷ'ŷ for the spatial lag, and v e / v'v for the control.
    private (Block, Block?) InstrumentedSeries(StardlFit fit)
    {
        ControlFunction control = fit.Projection.Control!;
        Block v = control.Controls, w = fit.Projection.LagResiduals;
        return (
            Block.Create(data.Units, Periods, (i, t) => control.Explained[i] == 0 ? 0 : (w[i, t] - v[i, t]) * residuals[i, t] / control.Explained[i]),
            Block.Create(data.Units, Periods, (i, t) => control.Explained[i] == 0 ? 0 : v[i, t] * (residuals[i, t] - (control.Rho[i] * v[i, t])) / control.Unexplained[i]));
    }

    internal sealed record Workspace(UnitBasis Basis, Block PseudoInverse, Block Influence);
}
