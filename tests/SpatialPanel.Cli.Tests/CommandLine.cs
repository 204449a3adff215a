using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

/// <summary>The outcome of running the command line in this process.</summary>
internal sealed record CommandLine(int Status, string Output, string Error)
{
    public JsonNode Json => Status == 0 ? JsonNode.Parse(Output) : throw new InvalidOperationException($"Exit status {Status}: {Error}");

    public static CommandLine Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = Application.Run(args, new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return new CommandLine(status, output.ToString(), error.ToString());
    }

    public JsonNode Coefficient(string name) => Json["coefficients"].AsArray().Single(row => (string)row["name"] == name);
}
