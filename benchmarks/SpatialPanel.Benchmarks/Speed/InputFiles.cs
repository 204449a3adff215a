namespace SpatialPanel.Benchmarks;

/// <summary>A simulated design saved as panel.csv and a weights file in a temporary folder, for other programs to read.</summary>
internal sealed class InputFiles : IDisposable
{
    public InputFiles(PanelData data, SpatialWeights w, string weightsFile)
    {
        w.Write(Path.Combine(Folder, weightsFile));
        using var writer = new StreamWriter(Path.Combine(Folder, "panel.csv"));
        double[][] columns = [.. data.Columns.Select(name => data[name].Cells)];
        writer.WriteLine($"unit,time,{string.Join(',', data.Columns)}");
        for (int cell = 0, periods = data.Periods.Count; cell < columns[0].Length; cell++)
        {
            writer.Write($"{data.Units[cell / periods]},{data.Periods[cell % periods]}");
            foreach (double[] column in columns)
            {
                writer.Write($",{column[cell]:F6}");
            }

            writer.WriteLine();
        }
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("spatialpanel-").FullName;

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
