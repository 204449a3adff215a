using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>An M-estimator's score at one ψ, split into the terms r_i that have mean zero given all other units.</summary>
internal sealed class ScoreTerms
{
    public ScoreTerms(EstimatingEquations equations, ResponseTables tables, Parameters at)
    {
        (Data, Tables, At, Robust) = (equations.Data, tables, at, equations.Adjustment as RobustAdjustment);
        Lags = Structure.Unpack(at.Delta);
        Errors = Data.Errors(at);
        Innovations = Structure.Filter(Lags, Errors);
        Weights = TimeAxis.Weigh(Innovations.Copy()).Scale(1 / at.Sigma2);
    }

    public DifferencedPanel Data { get; }

    public LagStructure Structure => Data.Structure;

    public ResponseTables Tables { get; }

    public Parameters At { get; }

    public Lags Lags { get; }

    /// <summary>Null for the homoskedastic estimator.</summary>
    public RobustAdjustment? Robust { get; }

    /// <summary>Δu.</summary>
    public Block Errors { get; }

    /// <summary>Δv = B3 Δu.</summary>
    public Block Innovations { get; }

    /// <summary>Δv C⁻¹ / σ².</summary>
    public Block Weights { get; }

    /// <summary>B3 1, the filtered time dummy.</summary>
    public double[] FilteredOnes => Structure.Filter(Lags, Block.Ones(Structure.Units, 1)).Data;

    /// <summary>Δy°_1 = B3 B1 Δy_1.</summary>
    public double[] InitialShock => Structure.Filter(Lags, Structure.W1?.Filter(Lags.Spatial, Data.FirstChange) ?? Data.FirstChange).Data;

    /// <summary>h_i as published: Σ_t Δv²_it / (2(T - 1)σ²).</summary>
    public static double[] RelativeVariances(Block innovations, double sigma2) => [.. innovations.RowDots(innovations).Select(squares => squares / (2 * innovations.Columns * sigma2))];

    /// <summary>r_i, a row for each unit and a column for each equation, with h_i = 1 in that of σ².</summary>
    public Block ByUnit()
    {
        int m = Structure.Differences, first = Data.BetaCount, last = Data.ParameterCount - 1;
        Block filtered = Structure.Filter(Lags, Data.ByUnit), terms = new(Structure.Units, last + 1);
        Block added = Robust?.ByUnit(At) ?? TraceAdjustment.ByUnit(Structure, Tables, At);
        double[] ones = FilteredOnes;
        double[]? error = Structure.W3 is { } w3 ? Weights.RowDots(w3.Times(Errors)) : null;
        Work.For(terms.Rows, 2L * filtered.Columns, (from, to) =>
        {
            var products = new double[Data.Variables];
            for (int i = from; i < to; i++)
            {
                Span<double> row = terms.Row(i);
                Array.Clear(products);
                for (int t = 0; t < m; t++)
                {
                    Spans.AddScaled(Weights[i, t], filtered.Row(i).Slice(t * products.Length, products.Length), products);
                }

                products.AsSpan(0, Data.Slopes).CopyTo(row);
                products.AsSpan(Data.Slopes, Structure.Rows.Count).CopyTo(row[first..]);
                Spans.AddScaled(ones[i], Weights.Row(i)[..Data.Dummies], row[Data.Slopes..first]);
                row[last - 1] += error?[i] ?? 0;
                Spans.AddScaled(1 / At.Sigma2, added.Row(i), row[first..last]);
                row[last] = (Spans.Dot(Weights.Row(i), Innovations.Row(i)) - m) / (2 * At.Sigma2);
            }
        });
        return terms;
    }
}
