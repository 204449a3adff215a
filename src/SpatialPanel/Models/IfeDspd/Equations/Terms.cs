using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// The lag and error terms as operators on the sample. Their coefficients, each times its matrix's spectral radius, are
/// the "dynamics": those of the lag terms, then those of the error terms.
/// </summary>
internal sealed class Terms
{
    // A short panel needs no stationarity, but a root this far outside it is spurious.
    private const double MostPersistence = 1.5;

    public Terms(IReadOnlyList<LagOperator> lags, IReadOnlyList<LagOperator> errors, int units, int periods)
    {
        (Lags, Errors, All, Units, Periods) = (lags, errors, [.. lags, .. errors], units, periods);
        Matrices = [.. All.SelectMany(term => term.Matrices).Distinct()];
        Slots = new TimeSlots(periods, All.All(term => term.IsConstant));
        (ScalarLags, ScalarErrors) = (new ScalarSystem(lags, Slots), new ScalarSystem(errors, Slots));
    }

    public IReadOnlyList<LagOperator> Lags { get; }

    public IReadOnlyList<LagOperator> Errors { get; }

    public IReadOnlyList<LagOperator> All { get; }

    public IReadOnlyList<SpatialOperator> Matrices { get; }

    public int Count => All.Count;

    public int Units { get; }

    /// <summary>T, the modelled periods.</summary>
    public int Periods { get; }

    public TimeSlots Slots { get; }

    public ScalarSystem ScalarLags { get; }

    public ScalarSystem ScalarErrors { get; }

    public bool ErrorsVary => Errors.Any(term => !term.IsConstant);

    public static Terms Align(Specification specification, PanelDesign design)
    {
        string[] periods = [.. design.Periods.Skip(design.InitialPeriods)];
        LagOperator Operator(NamedTerm term) => new(term.Lag, [.. periods.Select(period => term.Weights is null ? null : design.Sample.Align(term.Weights, period))]);
        return new Terms([.. specification.Lags.Select(Operator)], [.. specification.Errors.Select(Operator)], design.Sample.Units, periods.Length);
    }

    /// <summary>The dynamics among slopes that start with the regressors'.</summary>
    public double[] DynamicsOf(Vector<double> slopes) => slopes.ToArray()[^Count..];

    /// <summary>The sums of moduli of the spatial lags, the space-time lags, the time lags and the error terms.</summary>
    public (double Spatial, double SpaceTime, double Time, double Error) Sizes(double[] dynamics)
    {
        Span<double> sizes = stackalloc double[4];
        for (int j = 0; j < dynamics.Length; j++)
        {
            sizes[j >= Lags.Count ? 3 : Lags[j].Lag == 0 ? 0 : Lags[j].Matrices.Count > 0 ? 1 : 2] += Math.Abs(dynamics[j]);
        }

        return (sizes[0], sizes[1], sizes[2], sizes[3]);
    }

    public bool Admits(double[] dynamics) =>
        Sizes(dynamics) is var (spatial, spaceTime, time, error) && Math.Max(spatial, error) < 1 - 1e-6 && spaceTime + time < MostPersistence;

    /// <summary>Probes that are accurate near these dynamics.</summary>
    public ProbePlan PlanAt(double[] dynamics, Accuracy accuracy)
    {
        if (Matrices.Count == 0)
        {
            return ProbePlan.WithoutWeights(Units);
        }

        // Over time a shock spreads further than B1⁻¹ alone takes it, but a short panel never reaches the long run.
        (double spatial, double spaceTime, double time, double error) = Sizes(dynamics);
        double reach = Math.Min((spatial + spaceTime) / Math.Max(0.1, 1 - time), (1 + spatial) / 2);
        return ProbePlan.Choose(Matrices, Math.Max(reach, error), Periods, accuracy);
    }

    /// <summary>The error terms with each period's matrix replaced by their mean.</summary>
    public IReadOnlyList<LagOperator> AveragedErrors() => [.. Errors.Select(term =>
    {
        CsrMatrix mean = term.ByPeriod.Aggregate(CsrMatrix.FromEntries(Units, []), (sum, w) => SparseAlgebra.Add(1, sum, 1.0 / Periods, w!.Matrix));
        return term.IsConstant ? term : new LagOperator(0, [.. Enumerable.Repeat(new SpatialOperator(mean), Periods)]);
    })];
}
