using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Data;

/// <summary>Recursive descent over "response ~ term + term:term - 1". Arithmetic is allowed only inside a function.</summary>
internal sealed partial class FormulaParser
{
    public const int LongestFormula = 100_000;
    public const int DeepestNesting = 64;
    public const int LongestLag = 10_000;

    private readonly string text;
    private int at;
    private int nesting;

    private FormulaParser(string text) => this.text = text;

    public static Formula Parse(string text) => Begin(text).ReadFormula();

    private static FormulaParser Begin(string text) => text.Length <= LongestFormula
        ? new FormulaParser(text)
        : throw new BadInputException($"The formula has {Phrase.Count(text.Length, "character")}; the limit is {Phrase.Integer(LongestFormula)}.");

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G[\p{L}_][\p{L}\p{M}\p{N}_.]*")]
    private static partial Regex Name();

    private Formula ReadFormula()
    {
        Term response = ReadFactor();
        Expect('~', "expected '~' after the response; put arithmetic inside I(), and a name with spaces or signs between backticks");
        List<IReadOnlyList<Term>> regressors = [];
        bool? intercept = null;
        bool removes = Take('-');
        do
        {
            if (Peek() is not null && Number().Match(text, at) is { Value: "0" or "1" } number)
            {
                at += number.Length;
                intercept = (number.Value == "1") != removes;
            }
            else
            {
                regressors.Add(removes ? throw Error("only the intercept can be removed, with '- 1'; write a difference as I(a - b)") : ReadProduct());
            }
        }
        while ((removes = Take('-')) || Take('+'));

        return Peek() switch
        {
            null => new Formula(text, response, regressors, intercept),
            '*' => throw Error("write an interaction as a:b (with a + b beside it if you want them), or a product as I(a * b)"),
            '/' or '^' => throw Error("put arithmetic inside I(), as in I(a / b) or I(a^2)"),
            _ => throw Error("expected '+' or the end; put a column name with spaces or signs between backticks"),
        };
    }

    private List<Term> ReadProduct()
    {
        List<Term> factors = [ReadFactor()];
        while (Take(':'))
        {
            factors.Add(factors.Count < DeepestNesting ? ReadFactor() : throw Error($"an interaction may have {DeepestNesting} factors at most"));
        }

        return factors;
    }

    private Term ReadFactor()
    {
        Peek();
        int start = at;
        Expression expression = ReadNamed(isWholeFactor: true);
        return new Term(NameOf(expression, text[start..at].Trim()), expression);
    }

    // A term is named as written, except that a lone column loses its backticks and W(x) becomes W:x.
    private static string NameOf(Expression expression, string written) => expression switch
    {
        ColumnReference column when !written.EndsWith(')') => column.Name,
        SpatiallyLagged lagged when written[0] == 'W' => "W:" + NameOf(lagged.Operand, written[(written.IndexOf('(', StringComparison.Ordinal) + 1)..^1].Trim()),
        _ => written,
    };

    private Expression ReadNamed(bool isWholeFactor = false)
    {
        if (Take('`'))
        {
            int end = text.IndexOf('`', at);
            string quoted = end > at ? text[at..end] : throw Error("expected a column name and a closing backtick");
            at = end + 1;
            return new ColumnReference(quoted);
        }

        string name = Name().Match(text, at) is { Success: true } match ? match.Value : throw Error("expected a column or a function; put a name that starts with a digit or a sign between backticks");
        at += name.Length;
        if (!Take('('))
        {
            return new ColumnReference(name);
        }

        if (name is not ("log" or "exp" or "sqrt" or "I" or "lag" or "diff" or "W" or "C"))
        {
            throw Error($"'{Labels.Clip(name)}' is not a function; there are log, exp, sqrt, I, lag, diff, W and C");
        }

        Expression operand = ReadSum();
        Expression call = name switch
        {
            "I" => operand,
            "lag" => new Lagged(operand, Take(',') ? ReadLagOrder() : 1),
            "diff" => new Differenced(operand),
            "W" => new SpatiallyLagged(operand),
            "C" => isWholeFactor ? new Dummy(operand) : throw Error("C() cannot stand inside another function"),
            _ => new Applied(name, operand),
        };
        Expect(')', "expected ')'");
        return call;
    }

    private int ReadLagOrder()
    {
        Peek();
        Match match = Number().Match(text, at);
        at += match.Length;
        return int.TryParse(match.Value, NumberStyles.None, CultureInfo.InvariantCulture, out int order) && order <= LongestLag
            ? order
            : throw Error($"a lag must be a whole number from 0 to {Phrase.Integer(LongestLag)}");
    }

    private Expression ReadSum() => ReadChain('+', '-', () => ReadChain('*', '/', ReadSigned));

    private Expression ReadChain(char first, char second, Func<Expression> readOperand)
    {
        int outer = nesting;
        Expression left = readOperand();
        while (Peek() is char sign && (sign == first || sign == second))
        {
            at++;
            Descend();
            left = new Arithmetic(sign, left, readOperand());
        }

        nesting = outer;
        return left;
    }

    private Expression ReadSigned()
    {
        Descend();
        Expression result = Take('-') ? new Arithmetic('*', new Constant(-1), ReadSigned()) : Take('+') ? ReadSigned() : ReadOperand();
        result = Take('^') ? new Arithmetic('^', result, ReadSigned()) : result;
        nesting--;
        return result;
    }

    private Expression ReadOperand()
    {
        if (Take('('))
        {
            Expression inner = ReadSum();
            Expect(')', "expected ')'");
            return inner;
        }

        if (Number().Match(text, at) is not { Success: true } number)
        {
            return ReadNamed();
        }

        at += number.Length;
        return new Constant(double.Parse(number.Value, CultureInfo.InvariantCulture));
    }

    private void Descend()
    {
        if (++nesting > DeepestNesting)
        {
            throw Error($"functions and operators nest more than {DeepestNesting} deep; compute this term as a column");
        }
    }

    private char? Peek()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        return at < text.Length ? text[at] : null;
    }

    private bool Take(char symbol)
    {
        bool found = Peek() == symbol;
        at += found ? 1 : 0;
        return found;
    }

    private void Expect(char symbol, string complaint)
    {
        if (!Take(symbol))
        {
            throw Error(complaint);
        }
    }

    private BadInputException Error(string complaint) =>
        new($"The formula \"{(text.Length > 200 ? text[..200] + "..." : text)}\" cannot be read at character {at + 1}: {complaint}.");
}
