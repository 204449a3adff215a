using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>
/// The bootstrap of the score at the estimate. The errors are u = M r; whole rows of r are redrawn, and the response is
/// rebuilt, so that its lag is a fixed part plus (F ⊗ I) u with F = L (I - ρL)⁻¹. The score is then a linear map of the
/// columns' products with Ω⁻¹u and of one quadratic form for σ² and each δ_j. All panels here are filtered by B.
/// </summary>
internal sealed class ScoreBootstrap
{
    private readonly StackedEquations equations;
    private readonly Evaluation at;
    private readonly FilteredCovariance covariance;
    private readonly bool whitened;
    private readonly KroneckerOperator toErrors, toWeighted;
    private readonly Matrix<double> feedback;
    private readonly Matrix<double>[][] slopes;
    private readonly RowBootstrap rows;
    private readonly LinearForms linear;

    public ScoreBootstrap(StackedEquations equations, Evaluation at, FilteredCovariance covariance, bool whitened)
    {
        (this.equations, this.at, this.covariance, this.whitened) = (equations, at, covariance, whitened);
        (toErrors, toWeighted, KroneckerOperator toRows) = whitened ? Whitened() : PeriodByPeriod();
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(Layout.Periods);
        feedback = equations.Basis * equations.Shift * (identity - (at.Delta[Delta.TimeLag] * equations.Shift)).Inverse() * equations.Basis.Inverse();
        slopes = [.. equations.Process.Parameters.Select(j => covariance.Slope(equations.Process.Slope(at.Delta, j)))];

        StackedColumns columns = equations.Columns;
        Block errors = columns.Combine(equations.Weights(at.Theta, at.Delta));
        rows = new RowBootstrap(toRows.Apply(covariance.Filter.Apply(errors)));
        Block fixedLag = KroneckerOperator.InTime(-feedback, errors).Add(1, columns.Panels[StackedEquations.LagColumn]);
        KroneckerOperator weigh = toWeighted.Transposed;
        linear = LinearForms.Of(
            [.. columns.Panels.Skip(StackedEquations.LagColumn + 1).Prepend(fixedLag).Select(panel => weigh.Apply(covariance.Filter.Apply(panel)))],
            columns.Groups.Select(group => (group.Values.Columns, weigh.Apply(new KroneckerImage(Layout.Coordinates(group.Coordinate, 1), covariance.Filter.Apply(group.Values))))));
    }

    private ComponentLayout Layout => equations.Process.Layout;

    /// <summary>Γ: the score's covariance over infinitely many draws.</summary>
    public Matrix<double> ClosedForm(Probes probes)
    {
        Matrix<double> forms = rows.Covariance(linear, new QuadraticForms(Images, probes));
        Matrix<double> map = Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, forms.RowCount).Select(k => RandomPart([.. Enumerable.Range(0, forms.RowCount).Select(l => k == l ? 1.0 : 0)])));
        return Dense.Around(map, forms);
    }

    /// <summary>Γ from seeded draws, and the number of those that failed.</summary>
    public (Matrix<double> Covariance, int Failed) Resampled(int draws, long seed)
    {
        int n = Layout.Units, batch = Math.Clamp(100_000 / n / Layout.Periods, 1, 32);
        Resamples<double[]> scores = Resampling.RunInBatches<double[]>(draws, batch, seed, "Resampling", (_, streams) =>
            [.. Scores(streams.Length, (k, _) => streams[k].Index(n)).Select(score => score.All(double.IsFinite) ? score : null)]);
        int count = scores.Values.Count;
        if (2 * count < draws)
        {
            throw new NoSolutionException($"{Phrase.Integer(scores.Failed)} of {Phrase.Count(draws, "bootstrap draw")} failed. Use a variance in closed form.");
        }

        Block all = Block.Create(count, at.Score.Length, (draw, k) => scores.Values[draw][k]);
        Vector<double> sums = Vector<double>.Build.Dense(all.ColumnSums());
        return ((all.Cross(all) - (sums.OuterProduct(sums) / count)) / (count - 1), scores.Failed);
    }

    /// <summary>The score of each of several draws; in draw k, unit i receives row source(k, i).</summary>
    public double[][] Scores(int count, Func<int, int, int> source)
    {
        Block r = rows.Draw(count, source), u = toErrors.Apply(r), w = toWeighted.Apply(r), products = linear.At(r);
        double[] ByDraw(Block panels) => [.. panels.ColumnDots(w).Chunk(Layout.Periods).Select(periods => periods.Sum())];
        Block[] images = [.. covariance.Parts.Select(part => part.Apply(w))];
        Block Applied(int j) => Enumerable.Range(0, images.Length).Where(part => slopes[j][part].Exists(value => value != 0))
            .Aggregate(j == 0 ? KroneckerOperator.InTime(2 * feedback, u) : new Block(w.Rows, w.Columns), (sum, part) => sum.Add(1, KroneckerOperator.InTime(slopes[j][part], images[part])));
        double[][] quadratic = [ByDraw(u), .. slopes.Select((_, j) => ByDraw(Applied(j)))];
        double[] constant =
        [
            .. new double[at.Theta.Length],
            -equations.Observations / (2 * at.Sigma2),
            .. equations.Process.Parameters.Select(j => -at.Forms.LogDeterminantSlope(equations.Process.Slope(at.Delta, j)) / 2),
        ];
        return [.. Enumerable.Range(0, count).Select(k => RandomPart([.. products.Row(k), .. quadratic.Select(form => form[k])]).Zip(constant, (part, rest) => part + rest).ToArray())];
    }

    // The score without its constant, from the linear forms (every column but the response) and the quadratic ones.
    private double[] RandomPart(double[] forms)
    {
        double[] byColumn = [0, .. forms.AsSpan(0, linear.Count)];
        double sigma2 = at.Sigma2;
        return
        [
            .. equations.DesignProducts(byColumn, equations.Process.BuildUp(at.Delta)).Select(product => product / sigma2),
            forms[linear.Count] / (2 * sigma2 * sigma2),
            .. equations.Process.Parameters.Select((j, k) => ((forms[linear.Count + 1 + k] / 2) - Spans.Dot(equations.WeightSlopes(at.Theta, at.Delta, j), byColumn)) / sigma2),
        ];
    }

    // With Y = Ω⁻¹M, the quadratic forms' matrices are Y'M for σ² and Y'Ω_j Y for δ_j; ρ adds Y'FM + M'F'Y.
    private KroneckerImage[] Images(Block probes)
    {
        var start = new KroneckerImage(Matrix<double>.Build.DenseIdentity(Layout.Periods), probes);
        KroneckerImage u = toErrors.Apply(start).Merged(), w = toWeighted.Apply(start).Merged();
        KroneckerImage[] parts = [.. covariance.Parts.Select(w.InSpace)];
        KroneckerOperator weigh = toWeighted.Transposed;
        KroneckerImage Applied(int j) => KroneckerImage.Sum(parts.Select((part, k) => part.InTime(slopes[j][k])));
        return
        [
            whitened ? start : weigh.Apply(u).Merged(),
            KroneckerImage.Sum(weigh.Apply(KroneckerImage.Sum(Applied(0), u.InTime(feedback))), toErrors.Transposed.Apply(w.InTime(feedback.Transpose()))).Merged(),
            .. Enumerable.Range(1, slopes.Length - 1).Select(j => weigh.Apply(Applied(j)).Merged()),
        ];
    }

    // M M' = Ω, so that r is uncorrelated across units and periods alike.
    private (KroneckerOperator ToErrors, KroneckerOperator ToWeighted, KroneckerOperator ToRows) Whitened()
    {
        KroneckerOperator inverse = covariance.InverseRoot();
        return (covariance.Root(), inverse, inverse.Transposed);
    }

    // Su and Yang's M: the symmetric root of each equation's own covariance, but √2 B⁻¹ for the later differences.
    private (KroneckerOperator ToErrors, KroneckerOperator ToWeighted, KroneckerOperator ToRows) PeriodByPeriod()
    {
        Matrix<double> basis = equations.Basis, back = basis.Inverse();
        List<KroneckerTerm> forward = [], backward = [];
        foreach ((int first, int count) in (ReadOnlySpan<(int, int)>)[(0, 1), (1, Layout.Periods - 1)])
        {
            Matrix<double> chosen = Layout.Coordinates(first, count);
            bool isLaterDifference = first == 1 && equations.Data.Model.IsFixed;
            (LinearMap root, LinearMap inverse) = isLaterDifference ? (LinearMap.Identity, LinearMap.Identity) : covariance.MarginalRoots(back.Row(first));
            double scale = isLaterDifference ? Math.Sqrt(2) : 1;
            forward.Add(new(scale * basis * chosen, chosen, root));
            backward.Add(new(chosen / scale, back.TransposeThisAndMultiply(chosen), inverse));
        }

        var whole = new KroneckerOperator(forward);
        return (whole, covariance.Inverse * whole, new KroneckerOperator(backward));
    }
}
