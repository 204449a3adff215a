namespace SpatialPanel.Data;

/// <summary>A formula term, or a part of one. Equal expressions are equal records, however they were spelled.</summary>
internal abstract record Expression
{
    /// <summary>How many earlier periods it needs.</summary>
    public int Depth => this switch
    {
        Lagged lagged => lagged.Operand.Depth + lagged.Periods,
        Differenced differenced => differenced.Operand.Depth + 1,
        _ => Operands.Select(operand => operand.Depth).DefaultIfEmpty().Max(),
    };

    public IReadOnlyList<Expression> Operands => this switch
    {
        Applied applied => [applied.Operand],
        Lagged lagged => [lagged.Operand],
        Differenced differenced => [differenced.Operand],
        SpatiallyLagged lagged => [lagged.Operand],
        Dummy dummy => [dummy.Operand],
        Arithmetic arithmetic => [arithmetic.Left, arithmetic.Right],
        _ => [],
    };

    /// <summary>This expression and everything inside it.</summary>
    public IEnumerable<Expression> Parts => Operands.SelectMany(operand => operand.Parts).Prepend(this);

    /// <summary>The names of the columns that it reads.</summary>
    public IEnumerable<string> Columns => Parts.OfType<ColumnReference>().Select(column => column.Name).Distinct();
}

internal sealed record ColumnReference(string Name) : Expression;

internal sealed record Constant(double Value) : Expression;

/// <summary>log, exp or sqrt.</summary>
internal sealed record Applied(string Function, Expression Operand) : Expression;

internal sealed record Arithmetic(char Operator, Expression Left, Expression Right) : Expression;

internal sealed record Lagged(Expression Operand, int Periods) : Expression;

internal sealed record Differenced(Expression Operand) : Expression;

internal sealed record SpatiallyLagged(Expression Operand) : Expression;

/// <summary>C(x): all its dummies while <paramref name="Level"/> is null, else the dummy of that level.</summary>
internal sealed record Dummy(Expression Operand, string? Level = null) : Expression;

/// <summary>An expression with the name that its coefficient takes.</summary>
internal sealed record Term(string Name, Expression Expression);

/// <summary>A parsed formula. Each regressor is a list of factors, joined by ':' in the text.</summary>
/// <param name="Text">As written; it alone decides equality.</param>
/// <param name="Response">The left side.</param>
/// <param name="Regressors">The right side, without the intercept.</param>
/// <param name="Intercept">True after "+ 1", false after "- 1" or "+ 0", null if the formula does not say.</param>
internal sealed record Formula(string Text, Term Response, IReadOnlyList<IReadOnlyList<Term>> Regressors, bool? Intercept)
{
    /// <summary>Whether any regressor holds a W(x).</summary>
    public bool HasDurbinTerms => Regressors.SelectMany(factors => factors).Any(factor => factor.Expression.Parts.Any(part => part is SpatiallyLagged));

    public bool Equals(Formula? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);
}
