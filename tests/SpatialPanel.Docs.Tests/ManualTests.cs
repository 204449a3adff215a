using System.Text.RegularExpressions;
using SpatialPanel.Cli.Tests;
using Xunit.Abstractions;

namespace SpatialPanel.Docs.Tests;

/// <summary>One class, so that its tests take turns: a running page owns the console and the current directory.</summary>
public sealed class ManualTests(ITestOutputHelper output)
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public Task Examples_run_and_print_what_the_page_shows(string page) => new PageRunner(Page.Read(page), output.WriteLine).Run();

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_resolve(string page) =>
        Assert.Empty(Page.Read(page).Links.Where(link => !link.Contains("://", StringComparison.Ordinal) && !Resolves(link, page)).ToArray());

    [Fact]
    public void Every_command_and_flag_is_in_the_manual()
    {
        static string[] Find(string pattern, string text) => [.. Regex.Matches(text, pattern).Select(match => match.Value)];
        string manual = string.Concat(Page.Names.Select(name => Page.Read(name).Text));
        string help = CommandLine.Run("--help").Output;
        string[] commands = Find("(?m)(?<=^  )[a-z][a-z-]+", help[help.IndexOf("Commands:", StringComparison.Ordinal)..]);

        help.Should().Contain("spatialpanel [command]");
        commands.Should().NotBeEmpty().And.BeSubsetOf(Find("(?<=spatialpanel )[a-z-]+", manual));
        commands.SelectMany(command => Find("--[a-z-]+", CommandLine.Run(command, "--help").Output)).Except(Find("--[a-z-]+", manual)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("```csharp\nPanelData.NoSuchMethod();\n```", "line 2*NoSuchMethod")]
    [InlineData("```csharp\nint n = 48;\n```\n```csharp\nConsole.WriteLine(n);\n```\n<!-- output -->\n```text\n46\n```", "line 9*48")]
    [InlineData("```sh\nspatialpanel weights \\\n  absent.gal\n```", "absent.gal")]
    [InlineData("```sh\nspatialpanel tests --formula log(gsp)~1\n```", "real shell")]
    [InlineData("```sh\nspatialpanle weights us48.gal\n```", "unchecked")]
    [InlineData("```sh\ndotnet run --project samples/Absent\n```", "samples/Absent")]
    [InlineData("```text\nspatialpanel weights us48.gal\n```", "never run")]
    [InlineData("```\nx = 1;\n```", "fenced as")]
    [InlineData("    x = 1;", "fenced as")]
    public async Task A_faulty_page_fails(string markdown, string message) =>
        await new PageRunner(new Page("faulty.md", markdown), output.WriteLine).Awaiting(runner => runner.Run()).Should().ThrowAsync<InvalidOperationException>().WithMessage($"faulty.md*{message}*");

    private static bool Resolves(string link, string page)
    {
        string[] parts = link.Split('#', 2);
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(Path.Combine(Files.Repository, target)) && (parts is not [_, string anchor] || Page.Read(target).Anchors.Contains(anchor));
    }
}
