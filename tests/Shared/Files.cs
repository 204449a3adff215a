namespace SpatialPanel.Tests.Support;

internal static class Files
{
    public static string Repository { get; } = FindRepository();

    public static string Sample(string name) => Path.Combine(Repository, "samples", "data", name);

    /// <summary>A third-party file beside the repository. Use it in a [SkippableFact]: the test is skipped without it.</summary>
    public static string ThirdParty(params string[] path)
    {
        string file = Path.GetFullPath(Path.Combine([Repository, "..", "shared", "data", .. path]));
        Skip.IfNot(Path.Exists(file), $"The third-party file {Path.Combine(path)} is not in ../shared/data.");
        return file;
    }

    public static PanelData Munnell() => PanelData.ReadCsv(Sample("munnell.csv"), "state", "year");

    public static PanelData Cigarettes() => PanelData.ReadCsv(Sample("cigarettes.csv"), "state", "year");

    public static SpatialWeights Us48() => SpatialWeights.Read(Sample("us48.gal")).RowStandardize();

    public static SpatialWeights Us46() => SpatialWeights.Read(Sample("us46.gal")).RowStandardize();

    private static string FindRepository()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "SpatialPanel.sln")))
        {
            directory = directory.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return directory.FullName;
    }
}

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("spatialpanel-").FullName;

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        string file = System.IO.Path.Combine(Path, name);
        File.WriteAllBytes(file, bytes);
        return file;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
