using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Benchmarks;

/// <summary>Shows that reading and building weights cost time and memory in proportion to the units.</summary>
internal sealed class WeightsBenchmark : IBenchmark
{
    public string Name => "weights";

    public string Description => "Reading and building weights, to a million units. Arguments: gal, gwt, mtx, nearest (default: all).";

    public void Run(string[] arguments)
    {
        int[] sizes = [10_000, 100_000, 1_000_000];
        foreach (string kind in arguments.Length > 0 ? arguments : ["gal", "gwt", "mtx", "nearest"])
        {
            if (kind == "nearest")
            {
                Isolated.PrintScaling(typeof(NearestWorkload), "Six nearest neighbours of uniform points", sizes);
                continue;
            }

            // Written here, so that the reader's peak memory is its own.
            DirectoryInfo folder = Directory.CreateTempSubdirectory("spatialpanel-");
            try
            {
                Array.ForEach(sizes, units => ReadWeightsWorkload.FileOf(units, folder.FullName, kind));
                Isolated.PrintScaling(typeof(ReadWeightsWorkload), $"Reading a queen lattice from a .{kind} file", sizes, folder.FullName, kind);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }
}

/// <summary>Variant: a folder for the files, and their extension.</summary>
internal sealed class ReadWeightsWorkload : IWorkload
{
    public static string FileOf(int units, string folder, string extension)
    {
        string path = Path.Combine(folder, string.Create(CultureInfo.InvariantCulture, $"{units}.{extension}"));
        if (!File.Exists(path))
        {
            SpatialWeights w = SpatialWeights.Lattice(units / 100, 100);
            (extension == "gal" ? w : w.RowStandardize()).Write(path);
        }

        return path;
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        string path = FileOf(units, variant[0], variant[1]);
        return () => $"{SpatialWeights.Read(path).Matrix.Count:N0} links, {new FileInfo(path).Length / 1e6:F1} MB";
    }
}

internal sealed class NearestWorkload : IWorkload
{
    public Func<string> Prepare(int units, string[] variant)
    {
        var random = new RandomStream(1);
        double[] Uniform() => [.. Enumerable.Range(0, units).Select(_ => random.Uniform())];
        Locations points = Locations.Planar(IdList.Numbered(units), Uniform(), Uniform());
        return () => $"{SpatialWeights.Nearest(points, 6).Matrix.Count:N0} links";
    }
}
