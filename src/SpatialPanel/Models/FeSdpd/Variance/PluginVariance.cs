using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Each equation is v'A v + p'v in the levels v_1..v_T, so with α = diag A and each unit's cumulants Σ, K3 and K4,
/// Γ_ab = tr(A_a Σ (A_b + A_b') Σ) + p_a'Σ p_b + α_a'K4 α_b + α_a'K3 p_b + p_a'K3 α_b.
/// </summary>
internal static class PluginVariance
{
    private const double BufferDoubles = 3e7;

    public static Matrix<double> Compute(ScoreTerms score)
    {
        Block within = TimeAxis.Within(score.Innovations);
        Cumulants[] cumulants = [.. Enumerable.Range(0, within.Rows).Select(i => Cumulants.OfCentred(within.Row(i)))];
        if (score.Robust is null)
        {
            Array.Fill(cumulants, new Cumulants(cumulants.Average(k => k.Second), cumulants.Average(k => k.Third), cumulants.Average(k => k.Fourth)));
        }

        var forms = new LevelForms(score);
        SpatialProducts spatial = Probe(forms, score.Tables.Probes, [.. cumulants.Select(k => Math.Sqrt(k.Second))]);
        Block linear = Linear(score, forms, within), diagonal = Diagonal(forms, spatial.Diagonals, within.Columns, linear.Columns);
        Matrix<double> Weighted(Block left, Func<Cumulants, double> weight, Block right) =>
            left.Copy().ScaleRows([.. cumulants.SelectMany(k => Enumerable.Repeat(weight(k), within.Columns))]).Cross(right);
        Matrix<double> gamma = Traces(forms, spatial, within.Columns, linear.Columns) + Weighted(linear, k => k.Second, linear)
            + Weighted(diagonal, k => k.Fourth, diagonal) + (2 * Weighted(diagonal, k => k.Third, linear));
        return Dense.Symmetrized(gamma) / (score.At.Sigma2 * score.At.Sigma2);
    }

    /// <summary>The doubles held at the peak, roughly.</summary>
    public static double Memory(double units, double periods, double parameters) =>
        (2 * Math.Max(BufferDoubles, 24 * units * periods)) + (3 * units * periods * (parameters + 2)) + (4 * Math.Pow(periods, 3)) + (150 * periods * periods);

    // For K̃ = Σ^½ K Σ^½: tr(K̃_p K̃_q'), tr(K̃_p K̃_q) and diag K.
    private static SpatialProducts Probe(LevelForms forms, Probes probes, double[] deviations)
    {
        int n = deviations.Length, count = forms.Terms.Count;
        var sums = new SpatialProducts(Matrix<double>.Build.Dense(count, count), Matrix<double>.Build.Dense(count, count), new Block(n, count));
        foreach (ProbeBatch batch in probes.Batches((int)Math.Clamp(BufferDoubles / ((double)n * count), 4, 32)))
        {
            Work.Report("Variance", batch.First / (double)probes.Count);
            Block z = batch.Vectors.Copy().ScaleRows(deviations);
            using ScratchLease l1 = Block.Rent(z.Data.Length, count, out Block forward), l2 = Block.Rent(z.Data.Length, count, out Block backward);
            void Store(Block all, int term, Block image) => new Block(all.Rows, 1, image.Copy().ScaleRows(deviations).Data).CopyColumns(0, 1, all, term);
            forward.Clear();
            backward.Clear();
            forms.Images(z, transposed: true, (term, image) => Store(backward, term, image));
            forms.Images(z, transposed: false, (term, image) =>
            {
                Store(forward, term, image);
                batch.ReadDiagonal(image, sums.Diagonals.Data, count, term);
            });
            sums = sums with { Aligned = sums.Aligned + forward.Cross(forward), Crossed = sums.Crossed + backward.Cross(forward) };
        }

        // A unit without variance has no higher cumulants either, so its diagonal is not needed.
        sums.Diagonals.ScaleRows([.. deviations.Select(deviation => deviation > 0 ? 1 / deviation : 0)]);
        return sums;
    }

    // Σ_pq tr(τ_p τ_q') tr(K̃_p K̃_q') + tr(τ_p τ_q) tr(K̃_p K̃_q), over the terms that have not died out.
    private static Matrix<double> Traces(LevelForms forms, SpatialProducts spatial, int periods, int size)
    {
        int[] alive = [.. Enumerable.Range(0, forms.Terms.Count).GroupBy(p => forms.Terms[p].Equation)
            .SelectMany(equation => equation.Where(p => spatial.Aligned[p, p] > 1e-24 * equation.Max(q => spatial.Aligned[q, q])))];
        List<(TimeKind Kind, int Shift)> times = [.. alive.Select(p => (forms.Terms[p].Kind, forms.Terms[p].Shift)).Distinct()];
        Block entries = Block.Create(periods * periods, times.Count, (cell, f) => forms.Time(times[f].Kind, times[f].Shift, cell / periods, cell % periods));
        Block transposes = Block.Create(entries.Rows, times.Count, (cell, f) => entries[(cell % periods * periods) + (cell / periods), f]);
        Matrix<double> aligned = entries.Cross(entries), crossed = entries.Cross(transposes), traces = Matrix<double>.Build.Dense(size, size);
        (int Term, int Time, int Equation)[] terms = [.. alive.Select(p => (p, times.IndexOf((forms.Terms[p].Kind, forms.Terms[p].Shift)), forms.Terms[p].Equation))];
        foreach ((var p, var q) in terms.SelectMany(_ => terms, (p, q) => (p, q)))
        {
            traces[p.Equation, q.Equation] += (aligned[p.Time, q.Time] * spatial.Aligned[p.Term, q.Term]) + (crossed[p.Time, q.Time] * spatial.Crossed[p.Term, q.Term]);
        }

        return traces;
    }

    // σ²α, a row for each unit and period.
    private static Block Diagonal(LevelForms forms, Block diagonals, int periods, int size)
    {
        Block weights = Block.Create(forms.Terms.Count, periods * size, (p, cell) =>
            forms.Terms[p].Equation == cell % size ? forms.Time(forms.Terms[p].Kind, forms.Terms[p].Shift, cell / size, cell / size) : 0);
        return new Block(diagonals.Rows * periods, size, new Block(diagonals.Rows, weights.Columns).AddProduct(1, diagonals, weights).Data);
    }

    // σ²p: the filtered regressors in levels, less what v drives of them.
    private static Block Linear(ScoreTerms score, LevelForms forms, Block within)
    {
        DifferencedPanel data = score.Data;
        LagStructure structure = score.Structure;
        Block driven = forms.DrivenSeries(within.Slice(0, 1)), linear = new(within.Data.Length, data.ParameterCount);
        void Store(int equation, Block differences) => new Block(linear.Rows, 1, TimeAxis.Within(structure.Filter(score.Lags, differences)).Data).CopyColumns(0, 1, linear, equation);
        for (int variable = 0; variable < data.Variables - 1; variable++)
        {
            Block values = data.Variable(variable);
            Store(data.PlaceOf(variable), variable < data.Slopes ? values : values.Add(-1, structure.Rows[variable - data.Slopes].Regressor(driven)));
        }

        for (int dummy = 0; dummy < data.Dummies; dummy++)
        {
            Store(data.Slopes + dummy, Block.Create(structure.Units, structure.Differences, (_, t) => t == dummy ? 1 : 0));
        }

        return linear;
    }

    private sealed record SpatialProducts(Matrix<double> Aligned, Matrix<double> Crossed, Block Diagonals);
}
