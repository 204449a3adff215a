using System.Text;
using static SpatialPanel.Tests.Weights.WeightsCases;

namespace SpatialPanel.Tests.Weights;

public sealed class DamageTests : IDisposable
{
    private static readonly SpatialWeights Grid = SpatialWeights.Lattice(3, 4);

    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Names => ["w.gal", "gal.txt", "w.gwt", "w.kwt", "w.mtx", "array.mtx", "dense.csv", "ids.csv", "edges.csv", "arcgis.txt", "full.txt", "list.txt", "w.swm"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_reads_or_is_refused(string name)
    {
        byte[] whole = FileOf(name);
        Read(name, whole).Rows().Should().Be(Grid.Rows());
        int refused = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            SpatialWeights w = TryRead(name, FileDamage.Of(whole, seed));
            refused += w is null ? 1 : 0;
            w?.Describe().Units.Should().BePositive();
        }

        refused.Should().BeGreaterThan(100);
    }

    // A list of links has no count, so the first few lines of one are a valid list.
    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_cut_at_any_byte_is_refused_or_says_so(string name)
    {
        byte[] whole = FileOf(name);
        for (int length = 0; length < whole.Length; length++)
        {
            if (TryRead(name, whole[..length]) is { } w && w.Rows() != Grid.Rows())
            {
                name.Should().BeOneOf(["edges.csv", "arcgis.txt"], $"the first {length} bytes were accepted");
                w.Describe().Warnings.Should().NotBeEmpty($"the first {length} bytes were accepted");
            }
        }
    }

    private SpatialWeights TryRead(string name, byte[] bytes)
    {
        try
        {
            return name == "w.swm" ? SpatialWeights.Read(folder.Write(name, bytes)) : Read(name, bytes);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static byte[] FileOf(string name)
    {
        string Lines(Func<string, string> line) => string.Concat(Grid.Units.Select(unit => line(unit) + "\n"));
        string Links(Func<string, string, string> line) => Lines(unit => string.Join('\n', Grid.NeighborsOf(unit).Keys.Select(other => line(unit, other))));
        string Row(string unit, char separator) => string.Join(separator, Grid.Units.Select(other => Grid.NeighborsOf(unit).ContainsKey(other) ? 1 : 0));
        string List(string unit) => string.Join(' ', Grid.NeighborsOf(unit).Keys);
        return name == "w.swm" ? Swm("ID;Unknown", false, Grid) : Encoding.ASCII.GetBytes(name switch
        {
            "w.gal" or "gal.txt" => "12\n" + Lines(unit => $"{unit} {Grid.NeighborsOf(unit).Count}\n{List(unit)}"),
            "w.gwt" or "w.kwt" => "0 12 map id\n" + Links((from, to) => $"{from} {to} 1"),
            "w.mtx" => $"%%MatrixMarket matrix coordinate pattern general\n12 12 {Grid.LinkCount}\n" + Links((from, to) => $"{from} {to}"),
            "array.mtx" => "%%MatrixMarket matrix array real general\n12 12\n" + Lines(unit => Row(unit, '\n')),
            "dense.csv" => Lines(unit => Row(unit, ',')),
            "ids.csv" => $"\"\",{string.Join(',', Grid.Units)}\n" + Lines(unit => $"\"{unit}\",{Row(unit, ',')}"),
            "edges.csv" => "from,to,weight\n" + Links((from, to) => $"{from},{to},1"),
            "arcgis.txt" => "ID\n" + Links((from, to) => $"{from} {to} 1"),
            "full.txt" => "12\n" + Lines(unit => $"{unit} {Row(unit, ' ')}"),
            _ => "12\n" + Lines(unit => $"{unit} {List(unit)}"),
        });
    }
}
