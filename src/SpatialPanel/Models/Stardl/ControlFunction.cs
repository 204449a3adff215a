using MathNet.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Section 3.2: the residual v of y* on X_i and the instruments joins the equation as a control, u = ρ v + e.
/// With X_i partialled out and ŷ = w - v, φ = ŷ'y / ŷ'ŷ and φ + ρ = v'y / v'v.
/// </summary>
internal sealed class ControlFunction(Projection projection)
{
    private readonly double[] overidentifying = new double[projection.Data.Units];

    public double[] Phi { get; } = new double[projection.Data.Units];

    public double[] Rho { get; } = new double[projection.Data.Units];

    /// <summary>v.</summary>
    public Block Controls { get; } = new(projection.Data.Units, projection.Data.Periods);

    /// <summary>ŷ'ŷ.</summary>
    public double[] Explained { get; } = new double[projection.Data.Units];

    /// <summary>v'v.</summary>
    public double[] Unexplained { get; } = new double[projection.Data.Units];

    /// <summary>Fits one unit from the basis of its X_i and its partialled response; returns what is wrong with its instruments.</summary>
    public string? Fit(int i, UnitBasis basis, ReadOnlySpan<double> y)
    {
        if (!projection.Data.Has(i, 0))
        {
            return null;
        }

        int k = basis.Count;
        foreach (Column instrument in projection.Data.Instruments)
        {
            if (!basis.TryAdd(instrument.Of(i)))
            {
                return $"the instrument {instrument.Term.Name} is collinear with the regressors and the instruments before it. List other instruments, or use QML. "
                    + "(In a group whose members all have equal weight, W W is a combination of I and W.)";
            }
        }

        double[] ofLag = new double[basis.Count], ofResponse = new double[basis.Count];
        basis.Project(y, Controls.Row(i), ofResponse);
        Unexplained[i] = basis.Project(projection.LagResiduals.Row(i), Controls.Row(i), ofLag);
        Explained[i] = Spans.Dot(ofLag.AsSpan(k), ofLag.AsSpan(k));
        if (Unexplained[i] == 0 || Explained[i] < 1e-20 * Unexplained[i])
        {
            return "the instruments explain either all or none of the neighbours' response. List other instruments, or use QML.";
        }

        Phi[i] = Spans.Dot(ofLag.AsSpan(k), ofResponse.AsSpan(k)) / Explained[i];
        Rho[i] = (Spans.Dot(Controls.Row(i), y) / Unexplained[i]) - Phi[i];
        Spans.AddScaled(-Phi[i], ofLag.AsSpan(k), ofResponse.AsSpan(k));
        overidentifying[i] = Spans.Dot(ofResponse.AsSpan(k), ofResponse.AsSpan(k));
        return null;
    }

    /// <summary>e'e, the sum of squares of the regression that includes the control.</summary>
    public double ControlledSquares(int i) => Math.Max(0, projection.Squares(i, Phi[i]) - (Rho[i] * Rho[i] * Unexplained[i]));

    public InstrumentDiagnostics Diagnose(int i)
    {
        StardlData data = projection.Data;
        int instruments = data.Instruments.Count, free = data.Periods - data.Model.FactorCount - data.Terms.Skip(1).Count(term => term.AppliesTo(i));
        double f = Explained[i] / instruments / (Unexplained[i] / (free - instruments));
        double t = Rho[i] / Math.Sqrt(ControlledSquares(i) / (free - 2) * ((1 / Unexplained[i]) + (1 / Explained[i])));
        double? sargan = instruments > 1 ? data.Periods * overidentifying[i] / projection.Squares(i, Phi[i]) : null;
        return new InstrumentDiagnostics
        {
            FirstStageF = f,
            FirstStagePValue = UpperTailOfF(f, instruments, free - instruments),
            PartialRSquared = Explained[i] / (Explained[i] + Unexplained[i]),
            ExogeneityT = t,
            ExogeneityPValue = UpperTailOfF(t * t, 1, free - 2),
            Sargan = sargan,
            SarganPValue = sargan is double statistic ? SpecialFunctions.GammaUpperRegularized((instruments - 1) / 2.0, statistic / 2) : null,
        };
    }

    private static double UpperTailOfF(double f, int top, int bottom) => SpecialFunctions.BetaRegularized(bottom / 2.0, top / 2.0, bottom / (bottom + (top * f)));
}
