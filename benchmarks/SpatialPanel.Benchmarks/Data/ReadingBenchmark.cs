using System.Globalization;

namespace SpatialPanel.Benchmarks.Data;

internal sealed class ReadingBenchmark : IBenchmark
{
    public string Name => "reading";

    public string Description => "Reads CSV panels of 60,000 to 6,000,000 rows. Arguments: numbers of units.";

    public void Run(string[] arguments)
    {
        int[] sizes = arguments.Length > 0 ? [.. arguments.Select(size => int.Parse(size, CultureInfo.InvariantCulture))] : [10_000, 100_000, 1_000_000];
        Isolated.PrintScaling(typeof(ReadingWorkload), "Commas, rows sorted by unit", sizes, "sorted");
        Isolated.PrintScaling(typeof(ReadingWorkload), "Semicolons and decimal commas, rows shuffled", sizes, "shuffled");
    }
}

/// <summary>Six periods of text ids and four columns of numbers with six decimals.</summary>
internal sealed class ReadingWorkload : IWorkload
{
    private const int Periods = 6;

    public Func<string> Prepare(int units, string[] variant)
    {
        string path = Path.GetTempFileName();
        Write(path, units, shuffled: variant is ["shuffled"]);
        return () =>
        {
            try
            {
                PanelData panel = PanelData.ReadCsv(path, "id", "year");
                return $"{panel["y"].Count:N0} rows, {new FileInfo(path).Length / 1e6:F0} MB";
            }
            finally
            {
                File.Delete(path);
            }
        };
    }

    private static void Write(string path, int units, bool shuffled)
    {
        var random = new Random(1);
        int[] cells = [.. Enumerable.Range(0, units * Periods)];
        random.Shuffle(shuffled ? cells : []);
        using var writer = new StreamWriter(path);
        void Line(string text) => writer.WriteLine(shuffled ? text.Replace(',', ';').Replace('.', ',') : text);
        decimal Draw() => random.Next(-99_999_999, 99_999_999) * 0.000001m;
        Line("id,year,y,x1,x2,x3");
        foreach (int cell in cells)
        {
            Line(string.Create(CultureInfo.InvariantCulture, $"u{cell / Periods},{2000 + (cell % Periods)},{Draw()},{Draw()},{Draw()},{Draw()}"));
        }
    }
}
