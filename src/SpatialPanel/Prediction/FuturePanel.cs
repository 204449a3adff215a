using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Prediction;

/// <summary>The regressors' columns through the fitted panel and on into the future, so that lags reach across the join.</summary>
internal sealed class FuturePanel
{
    private readonly PanelDesign design;
    private readonly PanelData future;
    private readonly int[] futureCells;
    private readonly int past;
    private readonly Dictionary<Term, TermEvaluator> evaluators = [];

    public FuturePanel(PanelDesign design, PanelData future)
    {
        (this.design, this.future, past) = (design, future, design.Sample.Panel.Periods.Count);
        PanelData panel = design.Sample.Panel;
        string[] absent = [.. panel.Units.Where(unit => future.UnitIds.IndexOf(unit) < 0)], unknown = [.. future.Units.Where(unit => panel.UnitIds.IndexOf(unit) < 0)];
        if (absent.Length + unknown.Length > 0)
        {
            string fault = absent.Length > 0 ? $"has no rows for {Phrase.List(absent)}" : $"has units that the fit does not: {Phrase.List(unknown)}";
            throw new BadInputException($"{Name} {fault}. Each unit's forecast depends on the others, so give exactly the fitted units.") { File = future.Origin.File, Unit = absent.Concat(unknown).First() };
        }

        Periods = LaterPeriods(panel);
        int count = future.Periods.Count;
        futureCells = [.. panel.Units.SelectMany(unit => Enumerable.Range((future.UnitIds.IndexOf(unit) * count) + count - Periods.Count, Periods.Count))];
    }

    /// <summary>The periods to forecast.</summary>
    public IReadOnlyList<string> Periods { get; }

    private string Name => future.Origin.File ?? "The future panel";

    /// <summary>A term in one period; 0 is the first future one, and negative ones are fitted periods.</summary>
    public Block Evaluate(Term term, int period)
    {
        if (!evaluators.TryGetValue(term, out TermEvaluator? evaluator))
        {
            evaluators[term] = evaluator = Join(term);
            RequireKnownLevels(term, evaluator);
        }

        return evaluator.Evaluate(term, past + period, 1);
    }

    private string[] LaterPeriods(PanelData panel)
    {
        string last = panel.Periods[^1];
        PeriodAxis axis = future.Periods.Contains(last) ? future.Axis : PeriodAxis.Order([.. panel.Periods.Union(future.Periods)]);
        string[] later = [.. axis.Labels.SkipWhile(label => label != last).Skip(1)];
        if (later.Length == 0)
        {
            throw new BadInputException($"{Name} has no period after {last}, the last fitted one. Add rows for the periods to forecast, or fit fewer periods.") { File = future.Origin.File };
        }

        axis.RequireNoGap();
        return later;
    }

    private TermEvaluator Join(Term term)
    {
        (Sample sample, PanelData panel) = (design.Sample, design.Sample.Panel);
        T[] Joined<T>(T[]? before, T[]? after)
        {
            var cells = new T[panel.Units.Count * (past + Periods.Count)];
            for (int unit = 0; unit < panel.Units.Count; unit++)
            {
                Span<T> row = cells.AsSpan(unit * (past + Periods.Count));
                before?.AsSpan(unit * past, past).CopyTo(row);
                after?.AsSpan(unit * Periods.Count, Periods.Count).CopyTo(row[past..]);
            }

            return cells;
        }

        PanelColumn Column(string name)
        {
            (PanelColumn before, PanelColumn after) = (panel.Column(name), future.Column(name).Select(futureCells));
            return new PanelColumn(name, Joined(before.Numbers, after.Numbers), (before.Texts ?? after.Texts) is null ? null : Joined(before.Texts, after.Texts));
        }

        string[] labels = [.. panel.Periods, .. Periods];
        var joined = new PanelData(
            panel.UnitIds,
            new PeriodAxis(new IdList(labels), [.. labels.Select((_, position) => (long)position)]),
            [.. term.Expression.Columns.Select(Column)],
            future.Origin with { Lines = Joined(panel.Origin.Lines, future.Origin.Select(futureCells).Lines) });
        return new TermEvaluator(joined, sample.PanelUnit, design.Needs.Durbin is { } durbin ? period => sample.Align(durbin, labels[period]) : null);
    }

    // A new category has zero in every dummy, and so would pass for the one that was left out.
    private void RequireKnownLevels(Term term, TermEvaluator evaluator)
    {
        int first = design.FirstPanelPeriod + design.InitialPeriods;
        foreach (Term category in term.Expression.Parts.OfType<Dummy>().Select(dummy => term with { Expression = dummy.Operand }))
        {
            if (evaluator.Levels(category, past, Periods.Count).Except(evaluator.Levels(category, first, past - first)).Order(StringComparer.Ordinal).FirstOrDefault() is { } level)
            {
                throw new BadInputException($"The fit has no dummy for the level '{level}' beside {term.Name}, so it cannot forecast it. Use a level of the fitted periods, or refit without the term.") { Column = term.Name };
            }
        }
    }
}
