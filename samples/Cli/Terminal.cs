using Spectre.Console;

namespace SpatialPanel.Cli;

/// <summary>Results go to <paramref name="Output"/>; progress and errors go to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Runs a long computation under a progress bar, if a person is watching.</summary>
    public T WithProgress<T>(Func<IProgress<FitProgress>?, T> compute)
    {
        if (!IsInteractive)
        {
            return compute(null);
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes });
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new SpinnerColumn())
            .Start(context => compute(new Bar(context.AddTask("Starting", maxValue: 1))));
    }

    private sealed class Bar(ProgressTask task) : IProgress<FitProgress>
    {
        // A full bar would end the task, and later stages reuse it.
        public void Report(FitProgress value) => (task.Description, task.Value) = (Markup.Escape(value.Stage), Math.Min(value.Fraction, 0.99));
    }
}
