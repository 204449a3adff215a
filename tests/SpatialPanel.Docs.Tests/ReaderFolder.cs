using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace SpatialPanel.Docs.Tests;

/// <summary>The current directory while a page runs: the sample data, and stand-ins for the reader's own files.</summary>
internal sealed class ReaderFolder : IDisposable
{
    private const int MapColumns = 8;

    private readonly TemporaryFolder folder = new();
    private readonly string previous = Environment.CurrentDirectory;

    public ReaderFolder()
    {
        Environment.CurrentDirectory = folder.Path;

        // A reader may stand in samples/data, or at the root of a clone.
        string samples = Directory.CreateDirectory(Path.Combine("samples", "data")).FullName;
        foreach (FileInfo file in new DirectoryInfo(Files.Sample("")).EnumerateFiles())
        {
            file.CopyTo(file.Name);
            file.CopyTo(Path.Combine(samples, file.Name));
        }

        File.Copy("munnell.csv", "panel.csv");
        File.Copy("us48.gal", "states.gal");
        Shapefile.WriteAllFeatures(Enumerable.Range(0, 3 * MapColumns).Select(County), "counties.shp");
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = previous;
        folder.Dispose();
    }

    private static Feature County(int number)
    {
        (int y, int x) = Math.DivRem(number, MapColumns);
        return new Feature(GeometryFactory.Default.ToGeometry(new Envelope(x, x + 1, y, y + 1)), new AttributesTable { { "FIPS", $"{1001 + number:D5}" } });
    }
}
