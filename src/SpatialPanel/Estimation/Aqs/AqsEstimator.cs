using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>The entry point of the adjusted quasi score estimators for fixed-effects spatial panels without a time lag.</summary>
internal static class AqsEstimator
{
    private const int MostRefinements = 8;
    private const double MostOrderedEntries = 4e8;

    /// <summary>What these estimators need of a formula.</summary>
    public static DesignNeeds Needs(PanelWeights? durbin) => new() { FewestPeriods = 2, EffectsHoldConstant = true, Durbin = durbin };

    public static AqsFit Fit(PanelDesign design, AqsOptions model, FitOptions options)
    {
        AqsData data = Prepare(design, model, options);
        RequireFeasible(data, options);
        var solver = new AqsSolver(data, options.Accuracy);
        IReadOnlyList<AqsSolution> solutions = solver.Solve();
        return new AqsFit(Refine(solver, solutions[0].Theta), solutions, solver.Starts);
    }

    /// <summary>The data of a model that the theory covers and the data identify.</summary>
    public static AqsData Prepare(PanelDesign design, AqsOptions model, FitOptions options)
    {
        // Copies of the columns, blocks of probes and the tables of W; then matrices over the full θ.
        var layout = new ParameterLayout(design, model);
        double perUnit = ((model.IsRobust ? 9.0 : 5.0) * (layout.FirstError + layout.Periods)) + (8 * layout.Periods) + (model.IsRobust ? 200 : 100);
        options.RequireMemory((perUnit * design.Sample.Units) + (12.0 * layout.Count * layout.Count), "Use fewer periods or regressors.");
        var data = new AqsData(design, model);
        Identification.RequireCovered(data);
        Identification.RequireFullRank(data);
        return data;
    }

    private static void RequireFeasible(AqsData data, FitOptions options)
    {
        if (data.Restriction.ErrorVaries)
        {
            const string Advice = "Keep the spatial error common; the test of full homogeneity has no such limit.";
            if (data.Units > VaryingErrorProjection.MostUnits)
            {
                throw new BadInputException($"Estimating a varying spatial error is limited to {Phrase.Count(VaryingErrorProjection.MostUnits, "unit")}, and the panel has {Phrase.Integer(data.Units)}. {Advice}");
            }

            options.RequireMemory(VaryingErrorProjection.Memory(data.Units, data.Periods), Advice);
        }

        if (data.Options.Variance == AqsVariance.Opmd && options.Accuracy != Accuracy.Exact && data.Operators.Count > 0
            && (double)data.Units * ProbePlan.JointGraph(data.Operators).LargestComponent > MostOrderedEntries)
        {
            throw new BadInputException($"The published OPMD variance takes a solve for each of the {Phrase.Count(data.Units, "unit")} in each period. Use the order-free OPMD, or ask for exact accuracy to compute it however long it takes.");
        }
    }

    // Cross-products of data in levels lose digits. Newton steps on the true residuals win them back, and confirm the solution.
    private static EstimatingEquations Refine(AqsSolver solver, Vector<double> theta)
    {
        for (int steps = 0; ; steps++)
        {
            EstimatingEquations at = solver.EquationsAt(theta);
            Restriction restriction = at.Data.Restriction;
            Matrix<double> inverse = Dense.TryInvert(restriction.Reduce(at.Observed)) ?? throw Singular();
            Vector<double> step = inverse * restriction.Reduce(at.Score);
            double size = step.Select((change, j) => Math.Abs(change) / (Math.Sqrt(Math.Abs(inverse[j, j])) + (1e-3 * Math.Abs(theta[restriction.Firsts[j]])))).Max();
            if (size <= 1e-7 || (steps == MostRefinements && size <= 1e-3))
            {
                return at;
            }

            theta += restriction.Expand(step);
            if (steps == MostRefinements || !(theta[theta.Count - 1] > 0) || !at.Data.Layout.Spatial.All(index => at.Data.WeightsOf(index).Spectrum.Admits(theta[index])))
            {
                throw Singular();
            }
        }
    }

    private static NoSolutionException Singular() => new(
        "The estimating equations are singular at the estimate, so the data do not identify every parameter. Drop a term, hold any varying coefficients constant, or use different weights for the spatial lag and error.");
}
