using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>One term τ ⊗ K of an equation's quadratic form in the levels v_1..v_T.</summary>
/// <param name="Equation">Its row of S.</param>
/// <param name="Kind">The family of τ.</param>
/// <param name="Shift">Which of the family: the j of K^a_j.</param>
internal sealed record LevelTerm(int Equation, TimeKind Kind, int Shift);

internal enum TimeKind
{
    /// <summary>Removing the mean over time, after a delay.</summary>
    Within,

    /// <summary>The same plus the full adjustment's C⁻²d_j.</summary>
    Full,

    /// <summary>The diagonal adjustment's weights on squared differences.</summary>
    Local,
}

/// <summary>σ² times the quadratic parts of the δ and σ² rows, as sums of T x T matrices τ times n x n operators K.</summary>
internal sealed class LevelForms
{
    private readonly ScoreTerms score;
    private readonly LagStructure structure;
    private readonly Recursion recursion;
    private readonly int responseTerms;

    public LevelForms(ScoreTerms score)
    {
        (this.score, structure) = (score, score.Structure);
        recursion = new Recursion(structure, score.Lags, 4L * score.Tables.Probes.Count, score.Tables.Probes.Tolerance);
        responseTerms = structure.Rows.Count * structure.Periods;
        int first = score.Data.BetaCount;
        IEnumerable<LevelTerm> Family(TimeKind kind) => Enumerable.Range(0, responseTerms).Select(f => new LevelTerm(first + (f / structure.Periods), kind, f % structure.Periods));
        Terms =
        [
            .. Family(score.Robust?.IsFull == true ? TimeKind.Full : TimeKind.Within),
            .. HasLocalTerms ? Family(TimeKind.Local) : [],
            .. Enumerable.Range(first + structure.Rows.Count, structure.W3 is null ? 1 : 2).Select(equation => new LevelTerm(equation, TimeKind.Within, 0)),
        ];
    }

    /// <summary>The responses, any local terms in the same order, λ3 if present, and σ².</summary>
    public IReadOnlyList<LevelTerm> Terms { get; }

    private bool HasLocalTerms => score.Robust is { IsFull: false };

    // L'C⁻², where L takes differences.
    private Block TwiceWeighed => field ??= TimeAxis.Weigh(TimeAxis.Weigh(Block.Create(structure.Periods, structure.Differences, (t, s) => Differencing(s, t))));

    /// <summary>Calls visit(term, K z) or visit(term, K'z) for each term whose K is not zero.</summary>
    public void Images(Block z, bool transposed, Action<int, Block> visit)
    {
        Action<Block, Action<int, int, Block>> responses = transposed ? recursion.TransposedResponses : recursion.Responses;
        responses(z, (a, j, image) => visit((a * structure.Periods) + j, image));
        Block? errors = transposed ? null : recursion.ErrorInverse.Solve(z);
        Block Scaled(double[] diagonal) => errors?.Copy().ScaleRows(diagonal) ?? recursion.ErrorInverse.SolveTransposed(z.Copy().ScaleRows(diagonal));
        double[] g = score.Robust is null || structure.W3 is null ? new double[structure.Units] : score.Tables.ErrorDiagonal(score.Lags.Error);
        for (int f = 0; HasLocalTerms && f < responseTerms; f++)
        {
            visit(responseTerms + f, Scaled([.. score.Tables.Diagonals(score.Lags).Column(f).Select((k, i) => k / (2 * (1 + (score.Lags.Error * g[i]))))]));
        }

        if (structure.W3 is { } w3)
        {
            Block lagged = errors is null ? recursion.ErrorInverse.SolveTransposed(w3.Matrix.Transpose.Times(z)) : w3.Times(errors);
            visit(Terms.Count - 2, lagged.Add(-1, Scaled([.. g.Select(own => own / (1 + (score.Lags.Error * own)))])));
        }

        visit(Terms.Count - 1, z.Copy().Scale(1 / (2 * score.At.Sigma2)));
    }

    /// <summary>Entry (t, s) of a term's τ.</summary>
    public double Time(TimeKind kind, int shift, int t, int s)
    {
        int periods = structure.Periods;
        if (kind == TimeKind.Local)
        {
            // -L'L for j = 0; otherwise the one difference T - j, with the weight (T - j) / T.
            int own = periods - shift - 1;
            return shift == 0
                ? Math.Abs(t - s) == 1 ? 1 : t != s ? 0 : t == 0 || t == periods - 1 ? -1 : -2
                : (own + 1.0) / periods * Differencing(own, t) * Differencing(own, s);
        }

        double within = s + shift < periods ? (t == s + shift ? 1 : 0) - (1.0 / periods) : 0;
        return kind == TimeKind.Within ? within : within + Adjusted(shift, t, s - 1) - Adjusted(shift, t, s);
    }

    /// <summary>The part of the series Δy_1..Δy_T that v_1..v_T drive, given the first level of v.</summary>
    public Block DrivenSeries(Block firstLevel) => recursion.Propagate(recursion.ErrorInverse.Solve(Block.Join(firstLevel, score.Innovations)));

    private static double Differencing(int difference, int level) => level == difference + 1 ? 1 : level == difference ? -1 : 0;

    // Entry (t, s) of L'C⁻²d_j, for d_j = J_{j-1} - 2J_j + J_{j+1}, J_j having ones on subdiagonal j.
    private double Adjusted(int shift, int t, int s)
    {
        double At(int column) => (uint)column < structure.Differences ? TwiceWeighed[t, column] : 0;
        return (uint)s < structure.Differences ? At(s + shift - 1) - (2 * At(s + shift)) + At(s + shift + 1) : 0;
    }
}
