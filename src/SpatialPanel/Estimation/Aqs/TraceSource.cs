using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>The probes behind one stage of a fit. Each matrix has its own, since its log-determinant involves no other.</summary>
internal sealed class TraceSource
{
    private const int AlwaysExact = 500;
    private const int PilotColours = 8;

    private readonly Dictionary<SpatialOperator, ProbePlan> plans;
    private readonly Dictionary<(SpatialOperator, double), LogDeterminant> known = [];
    private readonly bool isTwoWay;

    private TraceSource(AqsData data, Accuracy accuracy, Func<SpatialOperator, ProbePlan> plan)
    {
        (Accuracy, isTwoWay) = (accuracy, data.IsTwoWay);
        plans = data.Operators.ToDictionary(w => w, plan);
    }

    public Accuracy Accuracy { get; }

    /// <summary>For diagonals that involve both W and M; only the robust equations need it.</summary>
    public ProbePlan? Joint { get; private init; }

    /// <summary>The least accurate plan; null without weights.</summary>
    public ProbePlan? Worst => plans.Values.Append(Joint).OfType<ProbePlan>().MaxBy(plan => (!plan.Probes.IsExact, plan.Error));

    public bool IsExact => Worst?.Probes.IsExact != false;

    public Probes this[SpatialOperator w] => plans[w].Probes;

    /// <summary>Rough and cheap: enough to find the maxima, which tell how strong the dependence is.</summary>
    public static TraceSource Pilot(AqsData data, Accuracy accuracy) => new(data, accuracy, w => w.Size <= AlwaysExact || w.Graph.LargestComponent <= 2 * PilotColours
        ? ProbePlan.Choose([w], 0, 1, Accuracy.Exact)
        : new ProbePlan(Spread([w], PilotColours), double.PositiveInfinity));

    /// <summary>As accurate as asked for, near these values of θ.</summary>
    public static TraceSource Near(AqsData data, IReadOnlyList<Vector<double>> thetas, Accuracy accuracy)
    {
        ProbePlan Plan(IReadOnlyList<SpatialOperator> operators)
        {
            int[] used = [.. data.Layout.Spatial.Where(index => operators.Contains(data.WeightsOf(index)))];
            double strength = used.Max(index => thetas.Max(theta => Math.Abs(theta[index])) * data.WeightsOf(index).Spectrum.RadiusBound);
            return ProbePlan.Choose(operators, strength, used.Max(data.Restriction.RegimeLength), accuracy);
        }

        bool mixes = data.Options.IsRobust && data.Layout.HasError && data.Operators.Count > 1;
        return new TraceSource(data, accuracy, w => Plan([w])) { Joint = mixes ? Plan(data.Operators) : null };
    }

    /// <summary>Probes with a given number of colours, kept with the first matrix.</summary>
    public static Probes Spread(IReadOnlyList<SpatialOperator> operators, int colours)
    {
        Graph graph = ProbePlan.JointGraph(operators);
        return operators[0].Cache.Get((nameof(Spread), graph, colours), () => new Probes(Colouring.Spread(graph, colours), isExact: false));
    }

    public bool HasSameProbes(TraceSource other) => plans.All(entry => entry.Value.Probes == other[entry.Key]) && Joint?.Probes == other.Joint?.Probes;

    /// <summary>log|I - λW|, tr G and tr G². Two-way effects remove W's unit eigenvalue.</summary>
    public LogDeterminant LogDeterminant(SpatialOperator w, double lambda)
    {
        if (!known.TryGetValue((w, lambda), out LogDeterminant found))
        {
            found = w.LogDeterminant(lambda, this[w]);
            double g = 1 / (1 - lambda);
            known[(w, lambda)] = found = isTwoWay ? new LogDeterminant(found.Value + Math.Log(g), found.TraceG - g, found.TraceGSquared - (g * g)) : found;
        }

        return found;
    }
}
