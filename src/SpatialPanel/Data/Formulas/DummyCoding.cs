using System.Globalization;

namespace SpatialPanel.Data;

/// <summary>Turns a formula's right side into one term for each column, leaving out the dummies that the rest already span.</summary>
/// <param name="evaluator">Finds the levels.</param>
/// <param name="panel">The data.</param>
/// <param name="firstPeriod">Only the levels that occur from this period on get a dummy.</param>
/// <param name="hasConstant">Whether an intercept or the effects hold a constant.</param>
internal sealed class DummyCoding(TermEvaluator evaluator, PanelData panel, int firstPeriod, bool hasConstant)
{
    public const int MostColumns = 2_000;

    // Products that the model holds or that dummies so far add up to; the empty product is the constant.
    private readonly HashSet<HashSet<Expression>> spanned = new(HashSet<Expression>.CreateSetComparer());

    public Term[] Expand(Formula formula)
    {
        spanned.UnionWith(formula.Regressors.Select(SetOf));
        spanned.UnionWith(hasConstant ? [[]] : []);
        List<Term> terms = [];
        foreach (IReadOnlyList<Term> factors in formula.Regressors)
        {
            terms.AddRange(Expand(factors));
            RequireFew(terms.Count, "The formula");
        }

        return [.. terms];
    }

    private static HashSet<Expression> SetOf(IEnumerable<Term> factors) => [.. factors.Select(factor => factor.Expression)];

    private static void RequireFew(long columns, string term)
    {
        if (columns > MostColumns)
        {
            throw new BadInputException($"{term} makes more than {Phrase.Integer(MostColumns)} regressors. Use the model's effects for units and periods, and no C() around a continuous column.") { Column = term };
        }
    }

    // The product of the factors, once for each combination of their dummies.
    private IEnumerable<Term> Expand(IReadOnlyList<Term> factors)
    {
        bool[] reduced = [.. factors.Select((factor, at) => factor.Expression is Dummy && spanned.Contains(SetOf(factors.Where((_, other) => other != at))))];
        Term[] products = factors.Select((factor, at) => Columns(factor, reduced[at])).Aggregate((left, right) =>
        {
            RequireFew((long)left.Length * right.Length, string.Join(":", factors.Select(factor => factor.Name)));
            return [.. left.SelectMany(_ => right, (a, b) => new Term($"{a.Name}:{b.Name}", new Arithmetic('*', a.Expression, b.Expression)))];
        });

        // A full set of dummies adds up to the product of the other factors, which must be in the model only once.
        bool isFullSet = factors.Any(factor => factor.Expression is Dummy) && !reduced.Contains(true);
        return isFullSet && !spanned.Add(SetOf(factors.Where(factor => factor.Expression is not Dummy))) && products.Length > 1 ? products.Skip(1) : products;
    }

    private Term[] Columns(Term factor, bool dropFirst)
    {
        if (factor.Expression is not Dummy dummy)
        {
            return [factor];
        }

        string[] levels = [.. evaluator.Levels(factor with { Expression = dummy.Operand }, firstPeriod, panel.Periods.Count - firstPeriod).Distinct()];
        RequireFew(levels.Length, factor.Name);
        if (dropFirst && levels.Length == 1)
        {
            throw new BadInputException($"{factor.Name} has the single level '{levels[0]}' in the fitted periods. Drop the term.") { Column = factor.Name };
        }

        bool isTime = dummy.Operand is ColumnReference column && panel.Column(column.Name).Name == panel.Heading.Time;
        double Rank(string level) => isTime ? panel.Axis.IndexOf(level) : double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.PositiveInfinity;
        return [.. levels.OrderBy(Rank).ThenBy(level => level, StringComparer.Ordinal).Skip(dropFirst ? 1 : 0).Select(level => new Term($"{factor.Name}[{level}]", dummy with { Level = level }))];
    }
}
