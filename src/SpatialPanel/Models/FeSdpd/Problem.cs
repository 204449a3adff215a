using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>A model on a panel, checked and compressed: what a fit and a score interval both start from.</summary>
internal sealed class Problem
{
    private const int FewUnits = 50;
    private const int ManyPeriods = 10;
    private const double Strong = 0.7;
    private const double MostCaution = 6;

    public Problem(FeSdpdModel model, PanelData panel, FitOptions options)
    {
        (Model, Options) = (model, options);
        InputChecks.RequireValidChoices(model);
        Work.Report("Preparing", 0);
        var sample = new Sample(panel, new("spatial lag", model.SpatialLag), new("space-time lag", model.SpaceTimeLag), new("spatial error", model.SpatialError), new WeightsRole("Durbin", model.Durbin));
        var design = new PanelDesign(sample, model.Parsed, new DesignNeeds { ResponseLags = 1, FewestPeriods = 2, EffectsHoldConstant = true, Durbin = model.Durbin ?? model.SpatialLag });
        Structure = new LagStructure(sample.Units, design.Periods.Count - 1, sample.Align(model.SpatialLag), sample.Align(model.SpaceTimeLag), sample.Align(model.SpatialError));
        Variance = ChooseVariance();
        options.RequireMemory(Memory(design.Regressors.Count), "Use fewer periods or regressors.");
        Products = new CrossProducts(new DifferencedPanel(design, Structure, model.Effects == Effects.TwoWay));
        InputChecks.RequireIdentified(Products);
    }

    public FeSdpdModel Model { get; }

    public FitOptions Options { get; }

    public LagStructure Structure { get; }

    public CrossProducts Products { get; }

    public DifferencedPanel Data => Products.Data;

    /// <summary>Never Auto.</summary>
    public FeSdpdVariance Variance { get; }

    public RootSearch Search => field ??= new RootSearch(Products, Model.Estimator != FeSdpdEstimator.Qml);

    // Where the spatial terms are hard to tell apart, as when lag and error are both strong, an error in a trace moves the estimates further.
    private double Caution => Structure is { W1: not null, W3: not null } && Math.Min(Math.Abs(Search.Pilot[1]), Math.Abs(Search.Pilot[^1])) > Strong
        ? MostCaution
        : Math.Clamp(Search.Inflation() / 2, 1, MostCaution);

    /// <summary>Computes with the probes that the pilot calls for, and again if the outcome's own δ's call for more.</summary>
    public (RootFinder Finder, T Outcome) Solve<T>(Func<RootFinder, T> compute, Func<T, IEnumerable<Vector<double>>> deltas)
    {
        for (ProbePlan plan = Plan([Search.Pilot.PointwiseDivide(Structure.Scales)]); ;)
        {
            var finder = new RootFinder(Model.Estimator, Products, Search, plan);
            T outcome = compute(finder);
            Vector<double>[] reached = [.. deltas(outcome)];
            ProbePlan needed = plan.Probes.IsExact || reached.Length == 0 ? plan : Plan(reached);
            if (needed.Probes.Count <= plan.Probes.Count)
            {
                return (finder, outcome);
            }

            plan = needed;
        }
    }

    private ProbePlan Plan(IEnumerable<Vector<double>> deltas) => Structure.Operators.Count == 0
        ? ProbePlan.WithoutWeights(Structure.Units)
        : ProbePlan.Choose(Structure.Operators, deltas.Max(delta => Structure.Strength(Structure.Unpack(delta))), (int)(Structure.Differences * Math.Pow(Caution, 2)), Options.Accuracy);

    private FeSdpdVariance ChooseVariance() => Model.Variance switch
    {
        FeSdpdVariance.Auto when Model.Estimator == FeSdpdEstimator.Qml => FeSdpdVariance.Hessian,
        FeSdpdVariance.Auto => Structure.Units < FewUnits && Structure.Periods >= ManyPeriods ? FeSdpdVariance.Plugin : FeSdpdVariance.Pairwise,
        FeSdpdVariance.Plugin when Structure.Periods < 4 => throw new BadInputException(
            $"The plugin variance estimates fourth cumulants over time, which takes at least 5 periods; the fit has {Structure.Periods + 1}. Use the pairwise variance."),
        _ => Model.Variance,
    };

    // Three copies of the variables, the diagonals, each unit's score, and the tables and probes of W.
    private double Memory(int slopes)
    {
        double n = Structure.Units, periods = Structure.Periods, parameters = slopes + 5 + (Model.Effects == Effects.TwoWay ? periods : 0);
        double links = Structure.Operators.Distinct().Sum(w => (double)w.Matrix.Count);
        return (n * ((periods * ((3 * (slopes + 4)) + 14)) + (4 * parameters) + 150)) + (4 * links) + (12 * parameters * parameters)
            + (Variance == FeSdpdVariance.Plugin ? PluginVariance.Memory(n, periods, parameters) : 0);
    }
}
