using System.Text;
using SpatialPanel.Data;

namespace SpatialPanel.Tests.Data;

/// <summary>Panels from text with the columns id and t, read as the file "p.csv" but without the disk.</summary>
internal static class Tables
{
    public static PanelData Read(string text, PanelReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static PanelData Read(byte[] bytes, PanelReadOptions options = null) =>
        TextFile.ReadBytes("p.csv", () => new MemoryStream(bytes), stream => CsvPanel.Read(stream, "p.csv", new PanelRequest("id", "t", options)));

    public static BadInputException Refusal(Func<object> act) => act.Should().Throw<BadInputException>().Which;

    public static double[] Values(this PanelData panel, string column) => [.. panel[column].Select(cell => cell.Value)];
}
