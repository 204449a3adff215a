using SpatialPanel.Data;
using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel.Design;

/// <summary>One use of weights in a model, under the name that summaries print.</summary>
internal sealed record WeightsRole(string Name, PanelWeights? Weights);

/// <summary>
/// The panel matched by id with every weights matrix of a model. Blocks have a row for each unit in the kernel's order,
/// which is neither the panel's nor W's; the methods here translate back.
/// </summary>
internal sealed class Sample
{
    private readonly UnitLayout? layout;

    public Sample(PanelData panel, params IReadOnlyList<WeightsRole> roles)
    {
        Panel = panel;
        Roles = [.. roles.Where(role => role.Weights is not null)];
        SpatialWeights[] matrices = [.. Roles.SelectMany(role => role.Weights!.Matrices).Distinct()];
        layout = matrices.FirstOrDefault()?.Layout;
        PanelUnit = layout?.PositionsIn(panel.UnitIds, "the panel") ?? [.. Enumerable.Range(0, panel.Units.Count).OrderBy(unit => panel.Units[unit], StringComparer.Ordinal)];
        Ids = layout?.Ids ?? new IdList([.. PanelUnit.Select(unit => panel.Units[unit])]);
        Warnings = [.. panel.Heading.Warnings, .. matrices.SelectMany(w => w.CheckForFit()).Distinct()];
    }

    public PanelData Panel { get; }

    public IReadOnlyList<WeightsRole> Roles { get; }

    public int Units => PanelUnit.Length;

    /// <summary>The ids in the kernel's order.</summary>
    public IdList Ids { get; }

    /// <summary>For each row of a block, the unit's position in the panel: its rank in "file order". Not to be changed.</summary>
    public int[] PanelUnit { get; }

    /// <summary>What is doubtful about the panel and the weights.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The operator of one of the roles' matrices; null for a role left out.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(w))]
    public SpatialOperator? Align(SpatialWeights? w) => w is null ? null : layout!.Align(w);

    /// <summary>A role's operator in the equation for a period.</summary>
    public SpatialOperator Align(PanelWeights weights, string period) => Align(weights.In(period));

    public TermEvaluator Evaluator(PanelWeights? durbin) => new(Panel, PanelUnit, durbin is null ? null : period => Align(durbin, Panel.Periods[period]));

    /// <summary>A block whose columns are the given periods, keyed for the user.</summary>
    public PanelValues ByUnitAndPeriod(Block values, IEnumerable<string> periods)
    {
        Block reordered = Block.Uninitialized(Units, values.Columns);
        for (int i = 0; i < Units; i++)
        {
            values.Row(i).CopyTo(reordered.Row(PanelUnit[i]));
        }

        return new PanelValues(Panel.UnitIds, new IdList([.. periods]), reordered.Data);
    }

    /// <summary>Values in the kernel's order, keyed for the user and listed in the panel's order.</summary>
    public IReadOnlyDictionary<string, T> ByUnit<T>(IReadOnlyList<T> values)
    {
        var reordered = new T[Units];
        for (int i = 0; i < Units; i++)
        {
            reordered[PanelUnit[i]] = values[i];
        }

        return new Keyed<T>(Panel.UnitIds, reordered, "unit");
    }
}
