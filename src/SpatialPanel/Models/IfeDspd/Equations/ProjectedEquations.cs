using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// S_j = e'a_j/σ² - tr(𝐌 C_j) with e = 𝐌 B3 z, equation (4.7): model (2.2), whose error filter may vary by period while the
/// factors stay outside it. F is then no principal component, and is solved for along with the slopes.
/// </summary>
internal sealed class ProjectedEquations(Problem problem, IfeDspdEstimator estimator, Probes probes) : Equations(problem, estimator, probes)
{
    private SparseAnalysis? analysis;

    private bool AsPrinted => Problem.Model.ErrorEquation == IfeDspdErrorEquation.AsPrinted && Estimator == IfeDspdEstimator.M;

    /// <summary>S with the pilot's traces in place of the costly true ones.</summary>
    public Vector<double>? PilotScore(Point point) => point.Sigma2 > 0 && Terms.Admits(Terms.DynamicsOf(point.Slopes))
        ? Evaluate(point, _ => Problem.VaryingPilot.At(point, Estimator == IfeDspdEstimator.Qml))
        : null;

    /// <summary>a'𝐌 a / σ²: the Gauss-Newton part of the Jacobian, with σ² on its own.</summary>
    public Matrix<double> Information(Point point)
    {
        FilteredProjection projection = ProjectionAt(point);
        int variance = point.Slopes.Count;
        return projection.Apply(Directions(point, projection).Directions).Select(a => a.Cross(a)).Aggregate((sum, next) => sum + next)
            .MapIndexed((j, k, value) => (j != variance && k != variance ? value : j == k ? 2 * value : 0) / point.Sigma2);
    }

    public override Matrix<double> Variance(Point point)
    {
        FilteredProjection projection = ProjectionAt(point);
        (Block[] e, Block[] directions) = Directions(point, projection);
        return new CumulantVariance(Terms, point, MomentsAt(point).OnProbes, projection, AsPrinted).Compute(e, directions);
    }

    public override Block Residuals(Point point) => Block.Join(Directions(point, ProjectionAt(point)).Residuals);

    public override Block Loadings(Point point)
    {
        Block loadings = ProjectionAt(point).Loadings(Filter(point, Problem.Regression.Remainder(point)));
        return Problem.Model.FilterFactors && point.Rank > 0 ? MomentsAt(point).OnData.Errors.Filter(0, loadings) : loadings;
    }

    protected override Vector<double> Evaluate(Point point) => Evaluate(point, projection => Traces(point, projection));

    private Vector<double> Evaluate(Point point, Func<FilteredProjection, double[]> traces)
    {
        FilteredProjection projection = ProjectionAt(point);
        (Block[] e, Block[] directions) = Directions(point, projection);
        Vector<double> rows = e.Zip(directions, (residual, a) => residual.Cross(a).Row(0)).Aggregate((sum, next) => sum + next) / point.Sigma2;
        int slopes = point.Slopes.Count;
        rows.SetSubVector(0, slopes, Centre(rows.SubVector(0, slopes), traces(projection)));
        rows[slopes] = VarianceRow(point, e.Sum(residual => residual.Dot(residual)), Terms.Units);
        return rows;
    }

    // e, and in each period a column of a_j for every parameter.
    private (Block[] Residuals, Block[] Directions) Directions(Point point, FilteredProjection projection)
    {
        IReadOnlyList<Variable> variables = Problem.Regression.Variables;
        StackedSystem filter = MomentsAt(point).OnData.Errors;
        Block z = Enumerable.Range(1, variables.Count - 1).Aggregate(variables[0].Values.Copy(), (sum, j) => sum.Add(-point.Slopes[j - 1], variables[j].Values));
        Block[] filtered = Filter(point, point.TimeEffects is null ? z : Variable.AddToRows(z, -point.TimeEffects));
        Block loadings = projection.Loadings(filtered), none = new(z.Rows, 1);
        Block[] e = projection.Remove(filtered, loadings);

        // The derivative of e'e in λ3 has B3⁻¹e = z - (F ⊗ I)Γ, where the paper has z.
        Block spread = AsPrinted ? Problem.Regression.Remainder(point) : point.Rank == 0 ? z : z.Copy().AddProduct(-1, loadings, Block.FromMatrix(point.F.Transpose()));
        Block[] carriers = [.. point.TimeEffects is null ? [] : new[] { Block.Ones(z.Rows, 1) }, .. Enumerable.Range(0, point.Factors.ColumnCount).Select(c => loadings.Slice(c, 1))];
        return (e, [.. e.Select((residual, t) => Block.Join(
        [
            .. variables.Skip(1).Select(variable => filter.Filter(t, variable.Values.Slice(t, 1))),
            .. Terms.Errors.Select(term => term.Apply(t, spread.Slice(t, 1))),
            residual.Copy().Scale(0.5 / point.Sigma2),
            .. carriers.SelectMany(carrier => Enumerable.Range(0, e.Length).Select(s => s == t ? filter.Filter(t, carrier) : none)),
        ]))]);
    }

    // tr(𝐌 C_j) = tr C_j - tr[(F†'F†)⁻¹ F†' C_j F†].
    private double[] Traces(Point point, FilteredProjection projection)
    {
        ResponseMoments moments = MomentsAt(point);
        double[] traces = [.. moments.PlainTraces];
        for (int c = 0; c < point.Rank && Estimator == IfeDspdEstimator.M; c++)
        {
            foreach (ProbeBatch batch in Probes.Batches())
            {
                Block?[][] images = moments.OnProbes.ApplyUnfiltered([.. point.F.Column(c).Select(value => batch.Vectors.Copy().Scale(value))]);
                for (int j = 0; j < traces.Length; j++)
                {
                    traces[j] -= images[j].All(block => block is null) ? 0 : batch.Trace(projection.Loadings(images[j]).Slice(c * batch.Width, batch.Width));
                }
            }
        }

        return traces;
    }

    private Block[] Filter(Point point, Block panel) => [.. Enumerable.Range(0, panel.Columns).Select(t => MomentsAt(point).OnData.Errors.Filter(t, panel.Slice(t, 1)))];

    private FilteredProjection ProjectionAt(Point point) =>
        new(MomentsAt(point).OnData.Errors, point.F, Terms.Units, pattern => analysis ??= SparseAnalysis.TryCreate(pattern)!);
}
