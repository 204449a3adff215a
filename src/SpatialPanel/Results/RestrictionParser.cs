using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Results;

/// <summary>A function of the coefficients at the estimate, with its derivatives by coefficient index.</summary>
internal sealed record Linearized(double Value, IReadOnlyDictionary<int, double> Gradient)
{
    public static Linearized Constant(double value) => new(value, new Dictionary<int, double>());

    public Linearized Apply(char sign, Linearized other)
    {
        (double value, double byThis, double byOther) = sign switch
        {
            '+' => (Value + other.Value, 1, 1),
            '-' => (Value - other.Value, 1, -1),
            '*' => (Value * other.Value, other.Value, Value),
            _ => (Value / other.Value, 1 / other.Value, -Value / other.Value / other.Value),
        };
        return new Linearized(value, Gradient.Keys.Union(other.Gradient.Keys).ToDictionary(
            index => index,
            index => (byThis * Gradient.GetValueOrDefault(index)) + (byOther * other.Gradient.GetValueOrDefault(index))));
    }
}

/// <summary>Reads equations in the coefficients. Names such as log(p/cpi) hold operators, so the longest known name wins.</summary>
internal sealed partial class RestrictionParser(string text, CoefficientTable coefficients)
{
    private const int DeepestNesting = 100;

    private readonly int longestName = coefficients.Names.Max(name => name.Length);
    private int at;

    /// <summary>The left side minus the right side, for each equals sign.</summary>
    public IReadOnlyList<Linearized> Parse()
    {
        List<Linearized> gaps = [];
        do
        {
            Linearized left = Sum(0);
            _ = Take("=") ?? throw Fault("an equals sign");
            do
            {
                Linearized right = Sum(0);
                gaps.Add(left.Apply('-', right));
                left = right;
            }
            while (Take("=") is not null);
        }
        while (Take(",;") is not null);
        return at < text.Length ? throw Fault("an operator or a comma")
            : gaps.All(gap => gap.Gradient.Values.Append(gap.Value).All(double.IsFinite)) ? gaps
            : throw new BadInputException($"'{text}' is not a finite number at the estimate. Look for a division by zero.");
    }

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"^W\((.*)\)(\[.*\])?$")]
    private static partial Regex DurbinPattern();

    private Linearized Sum(int depth) => Chain("+-", () => Chain("*/", () => Factor(depth)));

    private Linearized Chain(string signs, Func<Linearized> operand)
    {
        Linearized value = operand();
        while (Take(signs) is char sign)
        {
            value = value.Apply(sign, operand());
        }

        return value;
    }

    private Linearized Factor(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw Fault("less nesting");
        }

        switch (Take("+-("))
        {
            case '(':
                Linearized inner = Sum(depth + 1);
                return Take(")") is null ? throw Fault("a closing parenthesis") : inner;
            case char sign:
                return Linearized.Constant(0).Apply(sign, Factor(depth + 1));
            default:
                return Name() ?? Number() ?? throw Fault($"a number or a coefficient ({Phrase.List(coefficients.Names, 15)})");
        }
    }

    private Linearized? Name()
    {
        for (int end = Math.Min(text.Length, at + longestName + 1); end > at; end--)
        {
            string written = text[at..end], name = coefficients.Contains(written) ? written : DurbinPattern().Replace(written, "W:$1$2");
            if (coefficients.Contains(name) && (end == text.Length || char.IsWhiteSpace(text[end]) || "+-*/=),;".Contains(text[end], StringComparison.Ordinal)))
            {
                at = end;
                return new Linearized(coefficients[name].Estimate, new Dictionary<int, double> { [coefficients.IndexOf(name)] = 1 });
            }
        }

        return null;
    }

    private Linearized? Number()
    {
        Match match = NumberPattern().Match(text, at);
        at += match.Length;
        return match.Success ? Linearized.Constant(double.Parse(match.Value, CultureInfo.InvariantCulture)) : null;
    }

    // Skips spaces, then takes the next character if it is one of these.
    private char? Take(string characters)
    {
        at = text.Length - text.AsSpan(at).TrimStart().Length;
        return at < text.Length && characters.Contains(text[at], StringComparison.Ordinal) ? text[at++] : null;
    }

    private BadInputException Fault(string expected) =>
        new($"The restriction '{text}' needs {expected} {(at < text.Length ? $"at '{text[at..]}'" : "at its end")}. Write it like 'x1 + 2 * x2 = 1, x3 = 0'.");
}
