using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The same regression for every unit: fixed columns, then any unobserved factors.</summary>
/// <param name="data">The equations.</param>
/// <param name="columns">The fixed columns.</param>
/// <param name="rows">T, plus the pseudo-rows of the EM algorithm.</param>
/// <param name="keep">Whether to keep each unit's basis, for iterations in which only the factors change.</param>
internal sealed class UnitRegressions(StardlData data, IReadOnlyList<Column> columns, int rows, bool keep)
{
    private readonly UnitBasis?[]? kept = keep ? new UnitBasis?[data.Units] : null;

    public StardlData Data => data;

    public int Rows => rows;

    /// <summary>The number of fixed columns.</summary>
    public int Fixed => columns.Count;

    public long CostPerUnit => 2L * rows * Capacity * (keep ? 4 : Capacity);

    private int Capacity => columns.Count + data.Model.FactorCount + data.Instruments.Count;

    /// <summary>The regressions on X_i, which is every term but the spatial lag.</summary>
    public static UnitRegressions OfResponse(StardlData data, int rows, bool keep = false) => new(data, [.. data.Columns.Skip(1)], rows, keep);

    public UnitBasis NewBasis() => new(rows, Capacity);

    /// <summary>Runs a job on each unit's basis. The job returns what is wrong with the unit's data, or null.</summary>
    /// <param name="factors">A row for each factor; null if there are none.</param>
    /// <param name="job">It may add columns.</param>
    public void ForEach(Block? factors, Func<int, UnitBasis, string?> job)
    {
        var faults = new string?[data.Units];
        Work.For(data.Units, CostPerUnit, (from, to) =>
        {
            UnitBasis scratch = NewBasis();
            for (int i = from; i < to; i++)
            {
                UnitBasis basis = kept is null ? scratch : kept[i] ?? NewBasis();
                faults[i] = Load(i, basis, factors) ?? job(i, basis);
                kept?[i] = basis;
            }
        });
        if (data.IdsWhere(unit => faults[unit] is not null) is [string first, ..])
        {
            string fault = faults[data.Sample.Ids.IndexOf(first)]!;
            string[] units = data.IdsWhere(unit => faults[unit] == fault);
            throw new BadInputException($"For unit{(units.Length > 1 ? "s" : "")} {Phrase.List(units, 10)}, {fault}") { Unit = first };
        }
    }

    /// <summary>Makes <paramref name="basis"/> that of the unit, and returns what prevents it.</summary>
    public string? Load(int unit, UnitBasis basis, Block? factors)
    {
        basis.Count = kept?[unit] == basis ? columns.Count : 0;
        while (basis.Count < columns.Count)
        {
            Column column = columns[basis.Count];
            if (!column.Term.AppliesTo(unit))
            {
                basis.Skip();
            }
            else if (!basis.TryAdd(column.Of(unit)))
            {
                return $"the term {column.Term.Name} is constant or collinear with the terms before it. Each unit has its own coefficients, so a term must vary over time "
                    + "apart from the others. Drop it or shorten the lags; a term that is the same for all units belongs among the observed factors.";
            }
        }

        for (int f = 0; f < factors?.Rows; f++)
        {
            if (!basis.TryAdd(factors.Row(f)))
            {
                throw new NoSolutionException($"Unobserved factor {f + 1} has vanished, or is collinear with the regressors of unit {data.Sample.Ids[unit]}. Use fewer factors.");
            }
        }

        return null;
    }
}
