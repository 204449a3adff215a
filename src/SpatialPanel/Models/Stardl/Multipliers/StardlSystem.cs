using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The fitted equations as a lag system, equation (32): A_l = diag(time lag) + diag(space-time lag) W and P_l = diag(π_l) + diag(π*_l) Q.</summary>
internal sealed class StardlSystem
{
    private const int MajorantSteps = 60;
    private const double Stable = 1 - 1e-9;

    private readonly Lazy<string?> instability;
    private readonly Lazy<double[]> unitRadii;

    public StardlSystem(StardlData data, Block coefficients)
    {
        (Data, Coefficients) = (data, coefficients);
        Lags = new LagSystem(data.Units, TermsOf(data.Response));
        OwnLagSlots = [.. SlotsOf(data.Response).Where(slot => data.Terms[slot].Weights is null)];
        instability = new Lazy<string?>(FindInstability, LazyThreadSafetyMode.PublicationOnly);
        unitRadii = new Lazy<double[]>(() => [.. Enumerable.Range(0, data.Units).Select(UnitRadius)], LazyThreadSafetyMode.PublicationOnly);
    }

    public StardlData Data { get; }

    public Block Coefficients { get; }

    public LagSystem Lags { get; }

    /// <summary>The slots of time lags 1 to p.</summary>
    public int[] OwnLagSlots { get; }

    /// <summary>Which of Assumptions 4 and 5 fails, as a clause; null if both hold.</summary>
    public string? Instability => instability.Value;

    public double[] UnitRadii => unitRadii.Value;

    /// <summary>Whether the unit's own lag polynomial is stable.</summary>
    public bool IsStable(int unit) => OwnLagSlots.Sum(slot => Math.Abs(Coefficients[unit, slot])) < Stable || UnitRadius(unit) < Stable;

    public int[] SlotsOf(Variable variable) => [.. Enumerable.Range(0, Data.Terms.Count).Where(slot => Data.Terms[slot].Variable == variable)];

    public LagTerm[] TermsOf(Variable variable) => [.. SlotsOf(variable).Select(slot => new LagTerm(Data.Terms[slot].Lag, Coefficients.Column(slot), Data.Terms[slot].Weights))];

    private string? FindInstability()
    {
        if (MajorantContracts(Lags.Terms))
        {
            return null;
        }

        return !MajorantContracts([Lags.Terms[0]]) && Lags.SpatialRadius >= Stable
            ? $"the feedback between units does not die out (the spectral radius of the spatial lags times W is {Phrase.Number(Lags.SpatialRadius)})"
            : Lags.IsStable ? null
            : $"the system is unstable in time (its largest root has modulus {Phrase.Number(Lags.TimeRadius)})";
    }

    // With M = Σ |A_l|, a positive v with M v < v proves every radius below one (Collatz and Wielandt), far sooner than eigenvalues do.
    private bool MajorantContracts(IReadOnlyList<LagTerm> terms)
    {
        CsrMatrix majorant = terms
            .Select(term => ((IEnumerable<LagTerm>)[term]).ToMatrix(Data.Units).Map((_, _, value) => Math.Abs(value)))
            .Aggregate((sum, next) => SparseAlgebra.Add(1, sum, 1, next));
        double[] v = [.. Enumerable.Repeat(1.0, Data.Units)];
        for (int step = 0; step < MajorantSteps; step++)
        {
            double[] image = majorant.Times(v);
            if (Enumerable.Range(0, v.Length).All(i => image[i] < Stable * v[i]))
            {
                return true;
            }

            System.Numerics.Tensors.TensorPrimitives.Add(image, 1, v);
        }

        return false;
    }

    private double UnitRadius(int unit) => OwnLagSlots.Length switch
    {
        0 => 0,
        1 => Math.Abs(Coefficients[unit, OwnLagSlots[0]]),
        int p => Matrix<double>.Build.Dense(p, p, (i, j) => i == 0 ? Coefficients[unit, OwnLagSlots[j]] : i == j + 1 ? 1 : 0).Evd(Symmetricity.Asymmetric).EigenValues.Max(root => root.Magnitude),
    };
}
