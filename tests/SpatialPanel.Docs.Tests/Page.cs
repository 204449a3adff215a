using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace SpatialPanel.Docs.Tests;

/// <summary>A block of a page, from its first line of code. An indented block has no language.</summary>
internal sealed record Example(string Language, string Code, int Line, bool IsOutput);

/// <summary>A page of the manual, named by its path in the repository.</summary>
internal sealed class Page(string name, string markdown)
{
    private const string OutputMark = "<!-- output -->";

    private static readonly MarkdownPipeline GitHub = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document = Markdown.Parse(markdown, GitHub);

    public static IEnumerable<string> Names => Directory.EnumerateFiles(Files.Repository, "*.md")
        .Concat(Directory.EnumerateFiles(Path.Combine(Files.Repository, "docs"), "*.md", SearchOption.AllDirectories))
        .Append(Path.Combine(Files.Repository, "packaging", "README.md"))
        .Select(path => Path.GetRelativePath(Files.Repository, path))
        .Order(StringComparer.Ordinal);

    public string Name => name;

    public string Text => markdown;

    public IEnumerable<Example> Examples => document.Descendants<CodeBlock>().Select(block => block is FencedCodeBlock fenced
        ? new Example(fenced.Info ?? "", block.Lines.ToString(), block.Line + 2, FollowsOutputMark(block))
        : new Example("", block.Lines.ToString(), block.Line + 1, IsOutput: false));

    public IEnumerable<string> Links => document.Descendants<LinkInline>().Select(link => link.Url);

    public IEnumerable<string> Anchors => document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public static Page Read(string name) => new(name, File.ReadAllText(Path.Combine(Files.Repository, name)));

    private static bool FollowsOutputMark(Block block) =>
        block.Parent.TakeWhile(sibling => sibling != block).LastOrDefault() is HtmlBlock comment && comment.Lines.ToString().Trim() == OutputMark;
}
