using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Traces and diagonals of the C_j at one value of the dynamics: from spectral tables where one matrix is involved,
/// and otherwise by running the recursion on probes. Neither depends on the factors, which enter through M alone.
/// </summary>
internal sealed class ResponseMoments(Terms terms, double[] dynamics, Probes probes)
{
    private readonly double[] lags = dynamics[..terms.Lags.Count];
    private readonly double[] errors = dynamics[terms.Lags.Count..];

    public double[] Dynamics => dynamics;

    public Responses OnProbes => field ??= Responses.On(probes, terms, dynamics);

    /// <summary>The operators for a single vector, to full accuracy.</summary>
    public Responses OnData => field ??= new Responses(terms, dynamics, terms.Count, 1e-14);

    /// <summary>All blocks together as functions of one matrix; null if the model has several.</summary>
    public SpectralResponses? Spectral => terms.Matrices.Count > 1 ? null : new SpectralResponses(
        terms.Matrices.SingleOrDefault(), z => [.. terms.ScalarLags.Responses(lags, z), .. terms.ScalarErrors.Responses(errors, z)], probes);

    /// <summary>tr C_j: what the conditional likelihood subtracts.</summary>
    public double[] PlainTraces => field ??= [.. OnProbes.Lags.Traces(probes), .. OnProbes.Errors.Traces(probes)];

    /// <summary>log|B1| + log|B3| over all periods.</summary>
    public double LogDeterminant => OnProbes.Lags.LogDeterminant(probes) + OnProbes.Errors.LogDeterminant(probes);

    // A constant error filter cancels from the traces of the lag terms, so the two groups may have different matrices.
    private double[] BlockTraces => field ??=
        !terms.ErrorsVary && TracesOf(terms.ScalarLags, lags) is { } ofLags && TracesOf(terms.ScalarErrors, errors) is { } ofErrors
            ? [.. ofLags, .. ofErrors]
            : ProbedDiagonals.ColumnSums();

    private Block ProbedDiagonals => field ??= Probe();

    /// <summary>tr(𝐌 C_j).</summary>
    public double[] Traces(Matrix<double> m) => SpectralResponses.Contract(new Block(1, BlockTraces.Length, BlockTraces), terms.Slots.Weights(m)).Data;

    /// <summary>d_ji = Σ_t (𝐌 C_j)_{it,it}, a column for each term.</summary>
    public Block Diagonals(Matrix<double> m)
    {
        double[] weights = terms.Slots.Weights(m);
        Block diagonals = Spectral?.Diagonals(weights) ?? SpectralResponses.Contract(ProbedDiagonals, weights);

        // The traces are the more accurate, and the estimates depend on them.
        return Variable.AddToRows(diagonals, (Vector<double>.Build.Dense(Traces(m)) - Vector<double>.Build.Dense(diagonals.ColumnSums())) / terms.Units);
    }

    /// <summary>diag(W3_k B3⁻¹) of an error term, a column for each period.</summary>
    public Block ErrorDiagonals(int k)
    {
        TimeSlots slots = terms.Slots;
        if (terms.ScalarErrors.Matrices is [SpatialOperator w])
        {
            Block g = w.ResolventDiagonals(errors[k] / terms.Errors[k].Radius, probes);
            return Block.Create(terms.Units, terms.Periods, (i, _) => g[i, 0] / terms.Errors[k].Radius);
        }

        Block all = ProbedDiagonals;
        return Block.Create(terms.Units, terms.Periods, (i, t) => all[i, ((lags.Length + k) * slots.Count) + slots.Of(t, t)]);
    }

    private double[]? TracesOf(ScalarSystem system, double[] coefficients) => coefficients.Length == 0 ? []
        : system.Matrices.Count > 1 ? null
        : new SpectralResponses(system.Matrices.SingleOrDefault(), z => system.Responses(coefficients, z), probes).Traces();

    private Block Probe()
    {
        TimeSlots slots = terms.Slots;
        var diagonals = new Block(terms.Units, terms.Count * slots.Count);
        foreach (ProbeBatch batch in probes.Batches(Responses.BatchWidth(terms)))
        {
            Work.Report("Probing the dynamics", batch.First / (double)probes.Count);
            foreach (int s in slots.Sources)
            {
                Block?[][] images = OnProbes.Apply(OnProbes.Impulse(s, batch.Vectors));
                for (int j = 0; j < images.Length; j++)
                {
                    for (int t = s; t < terms.Periods; t++)
                    {
                        if (images[j][t] is { } image)
                        {
                            batch.ReadDiagonal(image, diagonals.Data, diagonals.Columns, (j * slots.Count) + slots.Of(t, s));
                        }
                    }
                }
            }
        }

        return diagonals;
    }
}
