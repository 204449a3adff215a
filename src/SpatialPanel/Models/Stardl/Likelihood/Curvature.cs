using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// H = G ∘ G' + diag(c/s - 2 e²/s²): minus the Hessian of the concentrated likelihood, per period. It is held scaled to a diagonal
/// near one. The units that are held fixed are cut out, so their rows of the inverse are zero.
/// </summary>
internal sealed class Curvature
{
    private const int MostSteps = 3_000;

    private readonly double[] scale;
    private readonly CsrMatrix scaled;
    private readonly Probes probes;
    private IBlockSolver? solver;
    private double[]? inverseDiagonal;

    public Curvature(Projection projection, UnitFilter filter, Probes probes, CsrMatrix feedback, bool[] held)
    {
        double[] gains = filter.Gains(probes), diagonal = new double[held.Length];
        (this.probes, Held, scale) = (probes, held, new double[held.Length]);
        for (int i = 0; i < held.Length; i++)
        {
            double s = projection.Squares(i, filter.Phi[i]), e = projection.Slope(i, filter.Phi[i]) / s, size = (projection.C[i] / s) + (gains[i] * gains[i]);
            (scale[i], diagonal[i]) = held[i] ? (0, 1) : (1 / Math.Sqrt(size), 1 - (2 * e * e / size));
        }

        scaled = feedback.Map((i, j, value) => i == j ? diagonal[i] : scale[i] * value * scale[j]);
    }

    public bool[] Held { get; }

    /// <summary>Conjugate gradients from a random vector cannot converge without meeting any direction of negative curvature.</summary>
    public bool IsPositiveDefinite
    {
        get
        {
            var random = new RandomStream(0);
            return TrySolveScaled([.. scale.Select(_ => random.Normal())], 0) is not null;
        }
    }

    public double[] InverseDiagonal => inverseDiagonal ??= probes.Diagonal((z, image) => Solve(z).CopyTo(image));

    /// <summary>Newton's step, damped after Levenberg where the objective is not concave; null if no damping helps.</summary>
    public (double[] Step, bool Concave)? Step(double[] gradient)
    {
        double[] right = [.. gradient.Select((value, i) => value * scale[i])];
        for (double damping = 0; damping < 1e6; damping = Math.Max(0.01, 4 * damping))
        {
            if (TrySolveScaled(right, damping) is { } step)
            {
                return ([.. step.Select((value, i) => value * scale[i])], damping == 0);
            }
        }

        return null;
    }

    /// <summary>H⁻¹ b, for a positive definite H.</summary>
    public Block Solve(Block b)
    {
        Block x = b.Copy().ScaleRows(scale);
        if (probes.IsExact && (solver ??= SparseAnalysis.TryCreate(scaled)?.Factor(scaled)) is { } factor)
        {
            return factor.Solve(x, x).ScaleRows(scale);
        }

        for (int first = 0; first < x.Columns; first += 16)
        {
            Block panel = x.Slice(first, Math.Min(16, x.Columns - first));
            Krylov.ConjugateGradient((v, image) => scaled.Multiply(v, image), panel, panel, probes.IsExact ? 1e-13 : 1e-5).CopyColumns(0, panel.Columns, x, first);
        }

        return x.ScaleRows(scale);
    }

    private double[]? TrySolveScaled(double[] right, double damping)
    {
        Block x = new(right.Length, 1), r = new(right.Length, 1, [.. right]), p = r.Copy(), image = new(right.Length, 1);
        double squares = r.Dot(r), goal = (probes.IsExact ? 1e-20 : 1e-10) * squares;
        for (int step = 0; squares > goal; step++)
        {
            Work.ThrowIfCancelled();
            double curvature = scaled.Multiply(p, image, 1, damping, p).Dot(p);
            if (step == MostSteps || !(curvature > 1e-11 * p.Dot(p)))
            {
                return null;
            }

            x.Add(squares / curvature, p);
            double next = r.Add(-squares / curvature, image).Dot(r);
            p.Scale(next / squares).Add(1, r);
            squares = next;
        }

        return double.IsFinite(squares) ? x.Data : null;
    }
}
