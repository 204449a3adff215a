namespace SpatialPanel.Kernel;

// The diagonals of the response matrices: each unit's response to its own regressor. Their sums are the traces.
internal sealed partial class LagSystem
{
    /// <summary>Probes for the diagonals up to a horizon; null is the long run. The plan's error is that of a trace.</summary>
    public ProbePlan Plan(IEnumerable<IReadOnlyList<LagTerm>> sources, int? horizon, Accuracy accuracy)
    {
        SpatialOperator[] operators = Terms.Concat(sources.SelectMany(source => source)).Operators();
        if (operators.Length == 0)
        {
            return ProbePlan.WithoutWeights(Size);
        }

        // Later horizons reach further than the impact, though hardly further than the long run.
        double strength = horizon == 0 ? Impact.Strength : Math.Max(Impact.Strength, Equilibrium.Strength);
        return ProbePlan.Choose(operators, strength < 1 ? strength : 1, 1, accuracy);
    }

    /// <summary>diag D_h for each source: a row for each unit and a column for each horizon from 0 to <paramref name="horizon"/>.</summary>
    public Block[] Diagonals(IReadOnlyList<IReadOnlyList<LagTerm>> sources, int horizon, Probes probes)
    {
        Block[] diagonals = [.. sources.Select(_ => new Block(Size, horizon + 1))];
        IBlockSolver solver = Impact.Inverse(probes.Count * (horizon + 1L), probes.Tolerance);
        foreach (ProbeBatch batch in probes.Batches())
        {
            Work.Report("Direct effects", batch.First / (double)probes.Count);
            foreach ((int h, Block[] images) in TransposedSteps(sources, batch.Vectors, solver).Take(horizon + 1).Index())
            {
                foreach ((Block image, Block diagonal) in images.Zip(diagonals))
                {
                    batch.ReadDiagonal(image, diagonal.Data, horizon + 1, h);
                }
            }
        }

        return diagonals;
    }

    /// <summary>diag D_∞ for each source, exactly, by one selected inversion; null where the factors would be too large.</summary>
    public double[][]? ExactLongRunDiagonals(IReadOnlyList<IReadOnlyList<LagTerm>> sources)
    {
        // diag(M⁻¹ P) = diag(P' M⁻ᵀ), and M⁻¹ is known wherever P or P' has an entry.
        SelectedInverse? inverse = Equilibrium.Factor(sources.SelectMany(source => source).Operators())?.Invert();
        return inverse is null ? null : [.. sources.Select(source => source.ToMatrix(Size).Transpose.Map((i, j, value) => inverse[i, j] * value).RowSums())];
    }

    /// <summary>The static system whose impact is this one's long run, given sources that pass through <see cref="AtOnce"/>.</summary>
    public LagSystem Collapsed() => Order == 0 ? this : new LagSystem(Size, AtOnce(Terms));

    /// <summary>The terms with their lags taken away.</summary>
    public static IReadOnlyList<LagTerm> AtOnce(IReadOnlyList<LagTerm> terms) => [.. terms.Select(term => term with { Lag = 0 })];
}
