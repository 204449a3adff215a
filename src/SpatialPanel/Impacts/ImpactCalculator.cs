using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Impacts;

/// <summary>
/// Every variable's impacts at horizons 0 to <paramref name="horizon"/>, or in the long run if that is null. The long run is
/// the impact of the system with its lags taken away. The probes are chosen once, at the estimate, and serve every draw.
/// </summary>
internal sealed class ImpactCalculator(ImpactEquation equation, int? horizon, FitResult fit, Accuracy accuracy)
{
    // Past this strength, one selected inversion costs less than the probes that would be needed.
    private const double StrongestProbed = 0.7;
    private const double StrongestRough = 0.85;

    private readonly IReadOnlyList<double> estimates = fit.Parts.Estimates;
    private readonly int last = horizon ?? 0;
    private readonly Cache cache = new();

    // Derivatives and draws serve only standard errors, which need two or three digits.
    private enum Purpose
    {
        Values,
        Errors,
    }

    /// <summary>The probes behind the estimates; null if they needed none.</summary>
    public ProbePlan? Probing { get; private set; }

    /// <summary>The last response to a regressor with coefficient 1; null unless the coefficients are common.</summary>
    public Averages? UnitResponse { get; private set; }

    public bool IsLongRun => horizon is null;

    private SpatialOperator[] Operators => [.. equation.AllTerms.Select(term => term.W).OfType<SpatialOperator>().Distinct()];

    // Whether exact probes are few, found by the cheapest plan there is.
    private bool IsQuicklyExact => Operators.Length == 0 || ProbePlan.Choose(Operators, 0, 1, accuracy).Probes.IsExact;

    /// <summary>By variable and horizon, with derivatives.</summary>
    public Averages[][] AtEstimate()
    {
        (IReadOnlyList<Source> sources, LagSystem system) = (Sources(estimates), SystemAt(estimates));
        int length = 1 + estimates.Count;
        bool inverts = last == 0 && (system.Impact.Strength > StrongestProbed || !equation.IsCommon) && !IsQuicklyExact;
        Averages[][] responses = (inverts ? ByInversion(system, sources, length) : null) ?? [.. sources.Select(source => Respond(system, source, length, Purpose.Values))];
        UnitResponse = equation.IsCommon ? responses[0][^1] : null;
        return Combine(sources, responses, estimates);
    }

    /// <summary>By variable and horizon, without derivatives, and by few probes: only differences between draws are accurate.</summary>
    public Averages[][] At(IReadOnlyList<double> values)
    {
        (IReadOnlyList<Source> sources, LagSystem system) = (Sources(values), SystemAt(values));
        return Combine(sources, [.. sources.Select(source => Respond(system, source, 1, Purpose.Errors))], values);
    }

    private static IReadOnlyList<LagTerm> Immediate(IReadOnlyList<LagTerm> terms) => [.. terms.Where(term => term.Lag == 0)];

    private LagSystem SystemAt(IReadOnlyList<double> values) => IsLongRun ? equation.SystemAt(values).Collapsed() : equation.SystemAt(values);

    // With common coefficients the variables share the responses through I and through each W, of which I comes first.
    private IReadOnlyList<Source> Sources(IReadOnlyList<double> values) => equation.IsCommon
        ? [.. equation.Variables.SelectMany(variable => variable.Terms).Select(term => term.W).Prepend(null).Distinct().Select(w => new Source([new LagTerm(0, 1, w)], []))]
        : [.. equation.Variables.Select(variable => new Source([.. variable.Terms.Select(term => IsLongRun ? term.At(values) with { Lag = 0 } : term.At(values))], variable.Terms))];

    // With coefficients by unit only the value is exact, and the derivatives are probed.
    private Averages[][]? ByInversion(LagSystem system, IReadOnlyList<Source> sources, int length)
    {
        IReadOnlyList<LagTerm>[] immediate = [.. sources.Select(source => Immediate(source.Values))];
        if (equation.IsCommon)
        {
            return InvertedTraces.TryCompute(system, equation.Lags, immediate, length)
                ?.Zip(sources, (trace, source) => new[] { Probed(system, source, length).Compute(null)[0] with { Direct = trace } }).ToArray();
        }

        return new LagSystem(system.Size, Immediate(system.Terms)).ExactLongRunDiagonals(immediate)?.Zip(sources, (diagonal, source) =>
        {
            Averages[] response = Respond(system, source, length, Purpose.Errors);
            response[0].Direct[0] = diagonal.Average();
            return response;
        }).ToArray();
    }

    private Averages[] Respond(LagSystem system, Source source, int length, Purpose purpose)
    {
        Probes Probes() => (purpose == Purpose.Values ? Probing = Plan(purpose) : Plan(purpose)).Probes;
        return (equation.IsCommon ? new SpectralAverages(system, equation.Lags, source.Values[0].W, last, length).TryCompute(Probes) : null)
            ?? Probed(system, source, length).Compute(Probes());
    }

    private ProbedAverages Probed(LagSystem system, Source source, int length) => new(system, source.Values, [.. equation.Lags, .. source.Terms], last, length);

    private ProbePlan Plan(Purpose purpose) => cache.Get(purpose, () =>
    {
        LagSystem system = SystemAt(estimates);
        double strength = last == 0 ? system.Impact.Strength : Math.Max(system.Impact.Strength, system.Equilibrium.Strength), most = purpose == Purpose.Values ? 1 : StrongestRough;
        return Operators.Length == 0
            ? system.Plan([], 0, accuracy)
            : ProbePlan.Choose(Operators, strength < most ? strength : most, purpose == Purpose.Values ? fit.Residuals.Periods.Count : 1, accuracy);
    });

    private Averages[][] Combine(IReadOnlyList<Source> sources, Averages[][] responses, IReadOnlyList<double> values)
    {
        Averages Sum(Variable variable, int h)
        {
            Averages sum = Averages.Zero(responses[0][0].Direct.Count);
            foreach (FittedTerm term in variable.Terms.Where(term => IsLongRun || term.Lag <= h))
            {
                Averages unit = responses[sources.Index().First(source => source.Item.Values[0].W == term.W).Index][IsLongRun ? 0 : h - term.Lag];
                foreach (var (target, response) in new[] { (sum.Direct, unit.Direct), (sum.Total, unit.Total) })
                {
                    target.Add(term.At(values)[0] * response, target);
                    if (target.Count > 1)
                    {
                        target[1 + term.Coefficients[0]] += term.Factor * response[0];
                    }
                }
            }

            return sum;
        }

        return equation.IsCommon ? [.. equation.Variables.Select(variable => Enumerable.Range(0, last + 1).Select(h => Sum(variable, h)).ToArray())] : responses;
    }

    private sealed record Source(IReadOnlyList<LagTerm> Values, IReadOnlyList<FittedTerm> Terms);
}
