namespace SpatialPanel.Tests.Weights;

internal static class WeightsCases
{
    public static SpatialWeights Read(string name, string text, WeightsFormat format = WeightsFormat.Auto) => Read(name, System.Text.Encoding.UTF8.GetBytes(text), format);

    public static SpatialWeights Read(string name, byte[] bytes, WeightsFormat format = WeightsFormat.Auto) =>
        SpatialPanel.Weights.FormatDetection.Read(new SpatialPanel.Weights.WeightsFile(name, new MemoryStream(bytes)), format);

    /// <summary>The rows as "a: b=1 c=0.5 | b: ...".</summary>
    public static string Rows(this SpatialWeights w) => string.Join(" | ", w.Units.Select(unit =>
        unit + ":" + string.Concat(w.NeighborsOf(unit).Select(link => FormattableString.Invariant($" {link.Key}={link.Value}")))));

    public static SpatialWeights Matrix(double[,] values, params string[] ids) =>
        SpatialWeights.FromMatrix(MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfArray(values), ids.Length == 0 ? null : ids);

    public static BadInputException Refusal(Func<object> action) => Assert.Throws<BadInputException>(action);

    public static byte[] Swm(string header, bool oneWeightARow, SpatialWeights w)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(System.Text.Encoding.ASCII.GetBytes(header + "\n"));
        writer.Write(w.Units.Count);
        writer.Write(0);
        foreach (string unit in w.Units)
        {
            IReadOnlyDictionary<string, double> row = w.NeighborsOf(unit);
            int[] whole = [SpatialPanel.Weights.UnitNames.PlainNumber(unit), row.Count, .. row.Keys.Select(id => SpatialPanel.Weights.UnitNames.PlainNumber(id))];
            double[] weights = row.Count == 0 ? [] : [.. row.Values.Take(oneWeightARow ? 1 : row.Count), row.Values.Sum()];
            Array.ForEach(whole, writer.Write);
            Array.ForEach(weights, writer.Write);
        }

        return bytes.ToArray();
    }
}
