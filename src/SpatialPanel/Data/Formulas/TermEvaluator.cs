using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Data;

/// <summary>Computes expressions for runs of periods. Only the cells that a result needs are read, and each must be a finite number.</summary>
/// <param name="panel">The data.</param>
/// <param name="panelUnit">The panel's unit for each row of the result.</param>
/// <param name="durbin">The W of W(x) terms, by the panel's period index; null if the model has none.</param>
internal sealed class TermEvaluator(PanelData panel, int[] panelUnit, Func<int, SpatialOperator>? durbin)
{
    /// <summary>The term for <paramref name="count"/> periods from the panel's period <paramref name="first"/>, which must be at least its depth.</summary>
    public Block Evaluate(Term term, int first, int count)
    {
        Block Of(Expression expression, int shift = 0) => Evaluate(term with { Expression = expression }, first - shift, count);
        return term.Expression switch
        {
            ColumnReference column => Read(panel.Column(column.Name), first, count),
            Constant constant => Checked(Block.Create(panelUnit.Length, count, (_, _) => constant.Value), term, first),
            Lagged lagged => Of(lagged.Operand, lagged.Periods),
            Differenced differenced => Checked(Difference(Evaluate(term with { Expression = differenced.Operand }, first - 1, count + 1)), term, first),
            SpatiallyLagged lagged => Checked(SpatialLag(Of(lagged.Operand), term, first), term, first),
            Applied applied => Checked(Apply(applied.Function, Of(applied.Operand)), term, first),
            Arithmetic arithmetic => Checked(Combine(arithmetic.Operator, Of(arithmetic.Left), Of(arithmetic.Right)), term, first),
            Dummy { Level: { } level } dummy => new Block(panelUnit.Length, count, Array.ConvertAll(Levels(term with { Expression = dummy.Operand }, first, count), found => found == level ? 1.0 : 0)),
            _ => throw new BadInputException($"{term.Name} stands for several dummies, and cannot be used here.") { Column = term.Name },
        };
    }

    /// <summary>Each cell's category: its text, or its number in shortest form.</summary>
    public string[] Levels(Term term, int first, int count)
    {
        Dictionary<double, string> names = [];
        string Name(double value) => names.TryGetValue(value, out string? name) ? name : names[value] = (value + 0.0).ToString(CultureInfo.InvariantCulture);
        if (term.Expression is not ColumnReference reference || panel.Column(reference.Name) is not { Texts: { } texts } column)
        {
            return Array.ConvertAll(Evaluate(term, first, count).Data, Name);
        }

        return [.. Enumerable.Range(0, panelUnit.Length * count)
            .Select(at => Cell(at / count, first + (at % count)))
            .Select(cell => texts[cell] ?? (double.IsFinite(column.Numbers[cell]) ? Name(column.Numbers[cell]) : throw Unusable(column, cell)))];
    }

    // From one evaluation of the operand: two would double the work at each nested diff.
    private static Block Difference(Block x) => Block.Create(x.Rows, x.Columns - 1, (i, t) => x[i, t + 1] - x[i, t]);

    private static Block Apply(string function, Block x)
    {
        Func<double, double> f = function switch { "log" => Math.Log, "exp" => Math.Exp, _ => Math.Sqrt };
        Work.For(x.Data.Length, 20, (from, to) =>
        {
            foreach (ref double value in x.Data.AsSpan(from..to))
            {
                value = f(value);
            }
        });
        return x;
    }

    private static Block Combine(char sign, Block left, Block right)
    {
        for (int k = 0; k < left.Data.Length; k++)
        {
            double a = left.Data[k], b = right.Data[k];
            left.Data[k] = sign switch { '+' => a + b, '-' => a - b, '*' => a * b, '/' => a / b, _ => Math.Pow(a, b) };
        }

        return left;
    }

    private Block Read(PanelColumn column, int first, int count)
    {
        Block values = Block.Uninitialized(panelUnit.Length, count);
        Work.For(values.Rows, 10 + count, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                column.Numbers.AsSpan(Cell(i, first), count).CopyTo(values.Row(i));
            }
        });
        return FirstBadCell(values, first) is int cell ? throw Unusable(column, cell) : values;
    }

    private Block SpatialLag(Block x, Term term, int first)
    {
        SpatialOperator[] byPeriod = durbin is null
            ? throw new BadInputException($"The term {term.Name} needs a weights matrix. Give the Durbin weights (--durbin), or a spatial lag.") { Column = term.Name }
            : [.. Enumerable.Range(first, x.Columns).Select(durbin)];
        return byPeriod.Distinct().Count() == 1 ? byPeriod[0].Times(x) : Block.Join([.. byPeriod.Select((w, t) => w.Times(x.Slice(t, 1)))]);
    }

    private Block Checked(Block values, Term term, int first) => FirstBadCell(values, first) is int cell
        ? throw At(cell, term.Name, $"{term.Name} is not a finite number", "Look for the log or root of a value that is not positive, a division by zero or an overflow.")
        : values;

    // The first in the panel's order, so that the message does not depend on the kernel's.
    private int? FirstBadCell(Block values, int first) => System.Numerics.Tensors.TensorPrimitives.IsFiniteAll<double>(values.Data) || values.Data.Length == 0
        ? null
        : Enumerable.Range(0, values.Data.Length).Where(at => !double.IsFinite(values.Data[at])).Min(at => Cell(at / values.Columns, first + (at % values.Columns)));

    private BadInputException Unusable(PanelColumn column, int cell) => column.Texts?[cell] is { } text
        ? At(cell, column.Name, $"column '{column.Name}' holds \"{Labels.Clip(text)}\", not a number,", TextAdvice(column.Name, text))
        : At(cell, column.Name, $"column '{column.Name}' is {(double.IsNaN(column.Numbers[cell]) ? "missing" : "infinite")}", "Fill it in, select other periods, or balance the panel (--balance).");

    private static string TextAdvice(string column, string text) => TableHeader.IsNumber(text)
        ? "Its decimal mark is not the column's: correct it, or set DecimalMark (--decimal)."
        : $"Correct it, declare it a missing value (--missing), or use C({column}) if the column holds categories.";

    private BadInputException At(int cell, string column, string fault, string advice)
    {
        string unit = panel.Units[cell / panel.Periods.Count], period = panel.Periods[cell % panel.Periods.Count];
        int line = panel.Origin.Lines[cell];
        string message = line == 0
            ? $"{panel.Origin.Name} has no row for unit {unit} in period {period}{OtherAbsentRows()}. The models need a balanced panel: add the rows, select other periods, or balance it (--balance)."
            : $"{panel.Origin.Describe(line)}: {fault} for unit {unit} in period {period}. {advice}";
        return new BadInputException(message) { File = panel.Origin.File, Line = line == 0 ? null : line, Column = column, Unit = unit, Period = period };
    }

    private string OtherAbsentRows() => panel.Origin.Lines.Count(line => line == 0) is > 1 and int absent ? $" ({Phrase.Count(absent, "row")} are absent in all)" : "";

    private int Cell(int row, int period) => (panelUnit[row] * panel.Periods.Count) + period;
}
