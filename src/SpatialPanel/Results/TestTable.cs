using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Tests that are reported together.</summary>
public sealed class TestTable : Reportable
{
    private readonly string title;

    /// <summary>A table of any tests, such as those of <see cref="FitResult.Wald"/>.</summary>
    public TestTable(string title, params TestResult[] tests)
    {
        ArgumentNullException.ThrowIfNull(title);
        (this.title, Tests) = (title, [.. tests]);
    }

    /// <summary>The tests, in order.</summary>
    public IReadOnlyList<TestResult> Tests { get; }

    /// <summary>What makes the tests doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal IReadOnlyList<(string Name, string Value)> Facts { get; init; } = [];

    /// <summary>The first test of that name.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public TestResult this[string name] =>
        Tests.FirstOrDefault(test => test.Name == name) ?? throw new BadInputException($"There is no test '{name}'. There are {Phrase.List(Tests.Select(test => test.Name), 10)}.");

    internal override Report Describe() => new(title, Facts, [ReportTable.OfTests("", Tests)], Warnings);

    internal override JsonObject ToJsonObject() => new() { ["tests"] = Json.List(Tests, Json.Of), ["warnings"] = Json.List(Warnings, warning => warning) };
}
