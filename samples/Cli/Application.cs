using System.CommandLine;
using System.CommandLine.Help;

namespace SpatialPanel.Cli;

/// <summary>A subcommand. Every implementation in this assembly is found by itself.</summary>
internal interface ISubcommand
{
    Command Create(Terminal terminal);
}

/// <summary>Parses the arguments, runs a subcommand and turns every failure into a message and an exit status.</summary>
internal static class Application
{
    private const int InternalError = 1;
    private const int BadInput = 2;
    private const int NoSolution = 3;
    private const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        // A RootCommand would take its name in the help from the assembly, which is not what users type.
        var root = new Command("spatialpanel", "Spatial panel econometrics. Exit status: 0 done, 2 bad input, 3 no solution.") { new HelpOption(), new VersionOption() };
        foreach (Command command in Subcommands().Select(subcommand => subcommand.Create(terminal)).OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

        try
        {
            ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0
                ? throw new BadInputException($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See --help.")
                : parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
        {
            (int status, string message) = error switch
            {
                NoSolutionException => (NoSolution, error.Message),
                BadInputException or IOException or UnauthorizedAccessException => (BadInput, error.Message),
                OutOfMemoryException => (BadInput, "The job does not fit in memory. Use fewer units, periods or terms."),
                OperationCanceledException => (Interrupted, "Cancelled."),
                _ => (InternalError, $"Internal error ({error.GetType().Name}): {error.Message} Please report it with the command that you ran."),
            };
            terminal.Error.WriteLine($"spatialpanel: {message}");
            return status;
        }
    }

    private static IEnumerable<ISubcommand> Subcommands() => typeof(Application).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ISubcommand)))
        .Select(Activator.CreateInstance)
        .OfType<ISubcommand>();
}
