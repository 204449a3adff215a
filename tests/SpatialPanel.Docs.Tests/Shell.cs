using System.Text.RegularExpressions;
using SpatialPanel.Cli.Tests;

namespace SpatialPanel.Docs.Tests;

/// <summary>As much of a shell as the manual needs: quotes, comments, continued lines and a redirection of the output.</summary>
internal static partial class Shell
{
    /// <summary>These install, build or benchmark, which is too slow for a test. Only the projects and scripts that they name are checked.</summary>
    private static readonly string[] OtherPrograms = ["dotnet", "git", "cd", "mkdir", "export", ".ci/run", ".ci/from-outside"];

    /// <summary>Runs the block's spatialpanel commands and returns what they print.</summary>
    public static string Run(string code, Action<string> reportNotRun)
    {
        string printed = "";
        foreach (string line in code.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'))
        {
            string[] words = [.. Word().Matches(line).Select(word => word.Value).TakeWhile(word => word[0] != '#').SkipWhile(word => Assignment().IsMatch(word))];
            if (words is ["spatialpanel", ..])
            {
                printed += RunTool(words[1..]);
            }
            else if (words is ["dotnet", "run", "--project", "samples/Cli", ..])
            {
                printed += RunTool([.. words.SkipWhile(word => word != "--").Skip(1)]);
            }
            else if (words is [string program, ..])
            {
                program.Should().BeOneOf(OtherPrograms, "any other command would go unchecked");
                words.Where(word => RepositoryPath().IsMatch(word) && !Path.Exists(Path.Combine(Files.Repository, word))).Should().BeEmpty();
                reportNotRun(line);
            }
        }

        return printed;
    }

    private static string RunTool(string[] words)
    {
        if (words is [.. var command, ">", string file])
        {
            File.WriteAllText(Unquote(file), RunTool(command));
            return "";
        }

        CommandLine run = CommandLine.Run([.. words.Select(Unquote)]);
        run.Status.Should().Be(0, "`spatialpanel {0}` should succeed, and it said: {1}", string.Join(' ', words), run.Error);
        return run.Output;
    }

    private static string Unquote(string word)
    {
        Literal().IsMatch(word).Should().BeTrue("a real shell would expand or refuse {0}", word);
        return Quoted().Replace(word, quoted => quoted.Value[1..^1]);
    }

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|\S)+""")]
    private static partial Regex Word();

    [GeneratedRegex("""(?:"[^"]*"|'[^']*')""")]
    private static partial Regex Quoted();

    [GeneratedRegex("""^(?:"[^"$`\\]*"|'[^']*'|[\w./:,=+@%{}-])+$""")]
    private static partial Regex Literal();

    [GeneratedRegex("^(samples|benchmarks|src|tests)/(?!.*/bin/)")]
    private static partial Regex RepositoryPath();

    [GeneratedRegex(@"^\w+=")]
    private static partial Regex Assignment();
}
