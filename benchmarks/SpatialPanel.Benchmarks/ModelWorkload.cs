using System.Globalization;

namespace SpatialPanel.Benchmarks;

/// <summary>A design given as words in any order: a kind of W, a strength below 1, a number of periods, and a model's own words.</summary>
internal sealed record Variant(params string[] Words)
{
    public string Kind => Words.FirstOrDefault(BenchmarkWeights.Kinds.Contains, "lattice");

    /// <summary>The spatial parameters' true value.</summary>
    public double Strength => Numbers.FirstOrDefault(number => number < 1, 0.3);

    private IEnumerable<double> Numbers => Words.Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);

    public int Periods(int usual = 6) => (int)Numbers.FirstOrDefault(number => number > 1, usual);

    public bool Has(string word) => Words.Contains(word);

    /// <summary>With the word "two-w", a rook lattice for the roles beside a queen one.</summary>
    public SpatialWeights? SecondWeights(int units) =>
        Has("two-w") && (int)Math.Round(Math.Sqrt(units)) is int side ? SpatialWeights.Lattice(side, side, Contiguity.Rook).RowStandardize() : null;

    /// <summary>The enum member that one of the words names, or else the first.</summary>
    public T Named<T>()
        where T : struct, Enum =>
        Enum.GetValues<T>().FirstOrDefault(value => Words.Any(word => word.Replace("-", "").Equals(value.ToString(), StringComparison.OrdinalIgnoreCase)));
}

/// <summary>One model's fit with standard errors, on simulated data. Every subclass is found by itself.</summary>
internal abstract class ModelWorkload : IWorkload
{
    public static IReadOnlyList<ModelWorkload> All { get; } = [.. Isolated.All<ModelWorkload>().OrderBy(workload => workload.Model, StringComparer.Ordinal)];

    /// <summary>The model's command, such as "fe-sdpd".</summary>
    public abstract string Model { get; }

    /// <summary>The usual number of periods; ten times as many make a long panel.</summary>
    public virtual int Periods => 6;

    public static ModelWorkload Of(string model) => All.FirstOrDefault(workload => workload.Model == model)
        ?? throw new ArgumentException($"The models are {string.Join(", ", All.Select(workload => workload.Model))}.", nameof(model));

    /// <summary>The model's weights are new instances, so none of their tables exist yet.</summary>
    public abstract (PanelModel Model, PanelData Data) Build(int units, Variant variant);

    public Func<string> Prepare(int units, string[] variant)
    {
        (PanelModel model, PanelData data) = Build(units, new Variant(variant));
        return () =>
        {
            try
            {
                FitResult fit = Run(model, data, new Variant(variant));
                return (fit.ProbeColors is int colours ? $"{colours} colours" : "exact") + (fit.Warnings.Count > 0 ? $", {Phrase.Count(fit.Warnings.Count, "warning")}" : "");
            }
            catch (SpatialPanelException refusal)
            {
                return $"refused: {refusal.Message.Split(". ")[0]}";
            }
        };
    }

    protected virtual FitResult Run(PanelModel model, PanelData data, Variant variant) => model.Fit(data);
}
