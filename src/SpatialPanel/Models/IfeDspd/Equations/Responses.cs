using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// The operators C_j by which the errors enter each direction, a_j = constant + C_j v: B3 O_j D B3⁻¹ for a lag term and
/// W3_k B3⁻¹ for an error term. They act on series, a block for each period with null for zero.
/// </summary>
internal sealed class Responses(Terms terms, double[] dynamics, long columns, double tolerance)
{
    public const int NarrowestBatch = 4;

    private const long DoublesPerBatch = 20_000_000;

    public StackedSystem Lags { get; } = new(terms.Lags, dynamics[..terms.Lags.Count], terms.Periods, columns, tolerance);

    public StackedSystem Errors { get; } = new(terms.Errors, dynamics[terms.Lags.Count..], terms.Periods, columns / terms.Periods, tolerance);

    /// <summary>Solves well inside the probes' accuracy, since the Jacobian is taken by differences.</summary>
    public static Responses On(Probes probes, Terms terms, double[] dynamics) =>
        new(terms, dynamics, (long)probes.Count * terms.Slots.Sources.Count(), probes.IsExact ? 1e-14 : 1e-9);

    /// <summary>How many probes to take at once when every block's image is kept.</summary>
    public static int BatchWidth(Terms terms) => (int)Math.Clamp(DoublesPerBatch / ((long)terms.Units * (terms.Count + 1) * terms.Slots.Count) / 4 * 4, NarrowestBatch, 32);

    /// <summary>The series that is x in one period and zero in the others.</summary>
    public Block?[] Impulse(int period, Block x) => [.. Enumerable.Range(0, terms.Periods).Select(t => t == period ? x : null)];

    /// <summary>C_j v for every term.</summary>
    public Block?[][] Apply(IReadOnlyList<Block?> v) => ApplyUnfiltered(Errors.Solve(v));

    /// <summary>C_j B3 u for every term.</summary>
    public Block?[][] ApplyUnfiltered(IReadOnlyList<Block?> u)
    {
        Block?[] y = terms.Lags.Count > 0 ? Lags.Solve(u) : [];
        return
        [
            .. terms.Lags.Select(term => Series(t => t >= term.Lag && y[t - term.Lag] is { } past ? Errors.Filter(t, term.Apply(t, past)) : null)),
            .. terms.Errors.Select(term => Series(t => u[t] is { } now ? term.Apply(t, now) : null)),
        ];
    }

    /// <summary>C_j' v for one term.</summary>
    public Block?[] ApplyTransposed(int j, IReadOnlyList<Block?> v)
    {
        LagOperator term = terms.All[j];
        bool isLag = j < terms.Lags.Count;
        Block?[] moved = Series(s => s + term.Lag is int t && t < v.Count && v[t] is { } later
            ? term.Apply(t, isLag ? Errors.Filter(t, later, transposed: true) : later, transposed: true)
            : null);
        return Errors.Solve(isLag ? Lags.Solve(moved, transposed: true) : moved, transposed: true);
    }

    private Block?[] Series(Func<int, Block?> inPeriod) => [.. Enumerable.Range(0, terms.Periods).Select(inPeriod)];
}
