using System.Text.RegularExpressions;
using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Impacts;

/// <summary>Something that can be changed, with every term through which it enters: x, W(x), lag(x) and so on.</summary>
internal sealed record Variable(string Name, Expression Expression, IReadOnlyList<FittedTerm> Terms);

/// <summary>One period's equation, with its regressors gathered by the variable that they are lags of.</summary>
internal sealed partial class ImpactEquation
{
    private ImpactEquation(PanelDesign design, IReadOnlyList<FittedTerm> terms, string period)
    {
        Units = design.Sample.Units;
        Lags = [.. terms.Where(term => term.Regressor is null)];

        // diff(x) is a variable of its own, unless x is there too.
        SpatialOperator Durbin() => design.Sample.Align(design.Needs.Durbin!, period);
        FittedTerm[] regressors = [.. terms.Where(term => term is { Regressor.Expression: not Constant, IsSameForAll: false })];
        HashSet<Expression> plain = [.. regressors.SelectMany(term => Unwrap(term, Durbin, [])).Select(term => term.Regressor!.Expression)];
        Variables = [.. regressors.SelectMany(term => Unwrap(term, Durbin, plain))
            .GroupBy(term => term.Regressor!.Expression)
            .Select(group => new Variable((regressors.FirstOrDefault(term => term.Regressor!.Expression == group.Key) ?? group.First()).Regressor!.Name, group.Key, [.. group]))];
    }

    public int Units { get; }

    /// <summary>The terms in the response.</summary>
    public IReadOnlyList<FittedTerm> Lags { get; }

    public IReadOnlyList<Variable> Variables { get; }

    public IEnumerable<FittedTerm> AllTerms => Lags.Concat(Variables.SelectMany(variable => variable.Terms));

    public bool IsDynamic => AllTerms.Any(term => term.Lag > 0);

    public bool IsCommon => AllTerms.All(term => term.Coefficients.Length == 1);

    /// <summary>Each period's equation, or a single one without a period if all have the same coefficients and weights.</summary>
    public static IReadOnlyList<(string? Period, ImpactEquation Equation)> ByPeriod(FitResult fit)
    {
        FittedEquation equation = fit.Equation;
        ImpactEquation[] all = [.. fit.Residuals.Periods.Select(period => new ImpactEquation(fit.Parts.Design, equation.TermsIn(period, period), period))];
        bool IsLikeFirst(ImpactEquation other) =>
            all[0].AllTerms.Zip(other.AllTerms).All(pair => pair.First.W == pair.Second.W && pair.First.Coefficients.AsSpan().SequenceEqual(pair.Second.Coefficients));
        return all.All(IsLikeFirst) ? [(null, all[0])] : [.. fit.Residuals.Periods.Zip(all)];
    }

    public LagSystem SystemAt(IReadOnlyList<double> values) => new(Units, Lags.Select(term => term.At(values)));

    /// <summary>A warning for each variable that cannot change while another stays fixed, as x beside I(x^2) or x:z.</summary>
    public IEnumerable<string> Entanglements()
    {
        static HashSet<string> Columns(Variable variable) => [.. variable.Expression.Columns];
        (Variable Variable, HashSet<string> Columns)[] all = [.. Variables.Select(variable => (variable, Columns(variable)))];
        foreach ((int index, (Variable variable, HashSet<string> columns)) in all.Index().Where(entry => entry.Item.Variable.Expression is not Dummy))
        {
            string[] others = [.. all.Where((other, at) => columns.IsProperSubsetOf(other.Columns) || (at > index && columns.SetEquals(other.Columns))).Select(other => other.Variable.Name)];
            if (others.Length > 0)
            {
                yield return $"A change in {variable.Name} also moves {Phrase.List(others)}, but each term's impact holds the others fixed. Combine them for the full effect.";
            }
        }
    }

    private static IEnumerable<FittedTerm> Unwrap(FittedTerm term, Func<SpatialOperator> durbin, HashSet<Expression> plain)
    {
        FittedTerm Inner(Expression operand) => term with { Regressor = new Term(Wrapper().Replace(term.Regressor!.Name, "${inner}"), operand) };
        FittedTerm[]? parts = term.Regressor!.Expression switch
        {
            Lagged lagged => [Inner(lagged.Operand) with { Lag = term.Lag + lagged.Periods }],
            SpatiallyLagged lagged => [Inner(lagged.Operand) with { W = Product(term.W, durbin()) }],
            Differenced change when plain.Contains(Core(change)) || plain.Contains(change.Operand) =>
                [Inner(change.Operand), Inner(change.Operand) with { Lag = term.Lag + 1, Factor = -term.Factor }],
            _ => null,
        };
        return parts?.SelectMany(part => Unwrap(part, durbin, plain)) ?? [term];
    }

    private static Expression Core(Expression expression) => expression is Lagged or SpatiallyLagged or Differenced ? Core(expression.Operands[0]) : expression;

    private static SpatialOperator Product(SpatialOperator? outer, SpatialOperator inner) => outer?.Cache.Get((nameof(Product), inner), () =>
        SparseAlgebra.ProductBound(outer.Matrix, inner.Matrix) <= 100_000_000
            ? new SpatialOperator(SparseAlgebra.Product(outer.Matrix, inner.Matrix))
            : throw new BadInputException("Impacts of a repeated spatial lag W(W(x)) need the square of W, which is too large to form. Drop that term.")) ?? inner;

    [GeneratedRegex(@"^(W:(?<inner>.*)|(W|lag|diff)\s*\(\s*(?<inner>.*?)\s*(,\s*\d+\s*)?\))$")]
    private static partial Regex Wrapper();
}
