using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;

namespace SpatialPanel.Tests.Models.Stardl;

/// <summary>The likelihoods and their derivatives at the point that the golden files state, from the estimator's own parts.</summary>
internal sealed class GoldenProbe
{
    private const string Point = "spatial_lag[i] = 0.1 (i mod 5) - 0.1, sigma2[i] = 1 + 0.25 (i mod 3), every other coefficient 0.1";

    private readonly StardlData data;
    private readonly Probes probes;
    private readonly UnitFilter filter;
    private readonly double[] sigma2;
    private readonly Block errors;

    private GoldenProbe(StardlData data)
    {
        this.data = data;
        int[] numbers = [.. data.Sample.Ids.Select(id => int.Parse(id, CultureInfo.InvariantCulture))];
        (probes, sigma2) = (Probes.Exact(data.W.Graph), [.. numbers.Select(i => 1 + (0.25 * (i % 3)))]);
        filter = new UnitFilter(data.W, data.W.Analysis, [.. numbers.Select(i => (0.1 * (i % 5)) - 0.1)]);
        errors = Block.Create(data.Units, data.Periods, (i, t) => data.Y.Of(i)[t] - (filter.Phi[i] * data.Columns[0].Of(i)[t]) - (0.1 * data.Columns.Skip(1).Sum(column => column.Of(i)[t])));
    }

    private double Jacobian => data.Periods * filter.LogDeterminant(probes);

    public static JsonObject Evaluate(StardlModel model, PanelData panel, JsonNode expected)
    {
        ((string)expected["point"]).Should().StartWith(Point);
        var probe = new GoldenProbe(StardlDesign.Build(model, panel, new FitOptions()));
        JsonObject json = model.FactorCount == 0 ? probe.Plain() : new JsonObject { ["log_likelihood"] = model.UsesEm ? probe.Joint() : probe.WithComponents() };
        json["point"] = (string)expected["point"];
        return json;
    }

    private double Gaussian(Block u) => Jacobian - (0.5 * u.RowDots(u).Select((squares, i) => (data.Periods * Math.Log(2 * Math.PI * sigma2[i])) + (squares / sigma2[i])).Sum());

    private JsonObject Plain()
    {
        int periods = data.Periods;
        var projection = new Projection(UnitRegressions.OfResponse(data, periods), null, withInstruments: false);
        double[] gains = filter.Gains(probes);
        var score = new JsonObject();
        for (int i = 0; i < data.Units; i++)
        {
            for (int slot = 0; slot < data.Slots; slot++)
            {
                score[$"{data.NameOf(slot)}[{data.Sample.Ids[i]}]"] = slot == data.VarianceSlot
                    ? ((Spans.Dot(errors.Row(i), errors.Row(i)) / sigma2[i]) - periods) / (2 * sigma2[i])
                    : (Spans.Dot(data.Columns[slot].Of(i), errors.Row(i)) / sigma2[i]) - (slot == 0 ? periods * gains[i] : 0);
            }
        }

        return new JsonObject
        {
            ["log_likelihood"] = Gaussian(errors),
            ["score"] = score,
            ["log_det"] = filter.LogDeterminant(probes),
            ["diag_g"] = GoldenFit.ByUnit(data.Sample.ByUnit(gains), gain => gain),
            ["concentrated_log_likelihood"] = Gaussian(projection),
            ["concentrated_gradient"] = GoldenFit.ByUnit(data.Sample.ByUnit(new SpatialLagSearch(projection, probes).Gradient(filter)), slope => periods * slope),
        };
    }

    private double Gaussian(Projection projection) => Jacobian + StardlEstimation.ConcentratedFit(projection.At(filter.Phi));

    private double WithComponents()
    {
        Matrix<double> f = IteratedComponents.Factors(new LeadingComponents(data.Model.FactorCount), errors.Copy(), sigma2).ToMatrix(), e = errors.ToMatrix();
        return Gaussian(Block.FromMatrix(e - (e.TransposeAndMultiply(f) * f.TransposeAndMultiply(f).Solve(f))));
    }

    private double Joint()
    {
        RegressorFit equations = RegressorFit.Prepare(data, data.Periods)(null);
        int n = data.Units, k = equations.Variables.Count;
        Block stacked = Block.Create(n * (k + 1), data.Periods, (row, t) => row < n
            ? errors[row, t]
            : equations.Variables[(row - n) % k].Values[(row - n) / k, data.Design.InitialPeriods + t] - (0.1 * equations.Columns.Sum(column => column.Of((row - n) / k)[t])));
        Block loadings = Block.Create(stacked.Rows, data.Model.FactorCount, (_, j) => 0.5 / (j + 1)), noise = Block.Create(n * k, k, (row, other) => row % k == other ? 1 : 0);
        return Jacobian + new FactorPosterior(stacked, loadings, sigma2, noise, _ => new InvalidOperationException()).LogLikelihood();
    }
}
