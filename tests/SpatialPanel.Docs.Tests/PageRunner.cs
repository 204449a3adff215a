namespace SpatialPanel.Docs.Tests;

/// <summary>Follows a page from top to bottom as a reader would. Every block is run, compared, reported as not run, or refused.</summary>
internal sealed class PageRunner(Page page, Action<string> log)
{
    private readonly Script script = new();
    private string printed;

    public async Task Run()
    {
        using var folder = new ReaderFolder();
        foreach (Example example in page.Examples)
        {
            string place = $"{page.Name}, line {example.Line}";
            try
            {
                await Follow(example, code => log($"Not run ({place}): {code}"));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"{place}: {failure.Message}", failure);
            }
        }
    }

    private static string Trimmed(string text) => string.Join('\n', text.Split('\n').Select(line => line.TrimEnd())).Trim('\n');

    private async Task Follow(Example example, Action<string> reportNotRun)
    {
        switch (example)
        {
            case { IsOutput: true }:
                printed.Should().NotBeNull("output needs code above it");
                Assert.True(Trimmed(printed) == Trimmed(example.Code), $"The code above prints this instead:\n{printed}");
                break;
            case { Language: "csharp" }:
                printed = await script.Run(example.Code);
                break;
            case { Language: "sh" }:
                printed = Shell.Run(example.Code, reportNotRun);
                break;
            case { Language: "fsharp" or "xml" }:
                printed = null;
                reportNotRun(example.Code);
                break;
            default:
                Assert.True(example.Language == "text", "A block must be fenced as csharp, sh, fsharp or xml, or as text if it is not code.");
                example.Code.Should().NotMatchRegex(@"(?m)^\s*(spatialpanel|dotnet|var) ", "code that is fenced as text is never run");
                break;
        }
    }
}
