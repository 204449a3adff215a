using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>A flag that takes one of a few words; the first is the default.</summary>
internal sealed class Choice<T> : Option<T>
{
    public Choice(string name, string description, params (string Word, T Value)[] choices)
        : base(name)
    {
        HelpName = string.Join('|', choices.Select(choice => choice.Word));
        Description = $"{description} Default: {choices[0].Word}.";
        Arity = ArgumentArity.ExactlyOne;
        Default = choices[0].Value;
        CustomParser = result =>
        {
            string word = result.Tokens[0].Value;
            int found = Array.FindIndex(choices, choice => choice.Word == word);
            if (found < 0)
            {
                result.AddError($"{name} takes {string.Join(", ", choices.Select(choice => choice.Word))}; not '{word}'.");
            }

            return choices[Math.Max(found, 0)].Value;
        };
    }

    private T Default { get; }

    public T In(ParseResult parsed) => parsed.GetResult(this) is null ? Default : parsed.GetValue(this)!;
}
