using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>What every start, estimator and number of factors shares: the checked model and its compressed data.</summary>
internal sealed class Problem
{
    /// <summary>The most units times periods for <see cref="ProjectedEquations"/>, whose cost grows with its square.</summary>
    public const int MostProjectedCells = 6_000;

    // Varying weights have T²/2 distinct blocks in place of T.
    private const int MostVaryingPeriods = 40;
    private const long MostVaryingSize = 2_000_000;

    public Problem(IfeDspdModel model, PanelData panel, FitOptions options)
    {
        (Specification, Options) = (new Specification(model), options);
        Design = Specification.DesignFor(panel);
        Terms = Terms.Align(Specification, Design);
        RequireSupported();
        RequireRoomFor(0);
        RequireMemory();
        Work.Report("Compressing the data", 0);
        Regression = new Regression(Specification, Design, Terms);
        Rows = PanelRows.Of(Regression, Terms.Errors);
        SearchTerms = MixesUnits ? new Terms(Terms.Lags, Terms.AveragedErrors(), Units, Periods) : Terms;
        Compressed = (MixesUnits ? PanelRows.Of(Regression, SearchTerms.Errors) : Rows).Compress();
        Pilot = new PilotTraces(SearchTerms);
    }

    public Specification Specification { get; }

    public IfeDspdModel Model => Specification.Model;

    public FitOptions Options { get; }

    public PanelDesign Design { get; }

    public Terms Terms { get; }

    public Regression Regression { get; }

    public PanelRows Rows { get; }

    /// <summary>The terms of the search for roots: where the projection mixes units, it runs on time-averaged error weights.</summary>
    public Terms SearchTerms { get; }

    /// <summary>The rows under <see cref="SearchTerms"/>, compressed so that an iteration does not depend on n.</summary>
    public PanelRows Compressed { get; }

    /// <summary>The pilot under <see cref="SearchTerms"/>.</summary>
    public PilotTraces Pilot { get; }

    /// <summary>The pilot under the model's own terms.</summary>
    public PilotTraces VaryingPilot => field ??= new PilotTraces(Terms);

    public int Units => Terms.Units;

    public int Periods => Terms.Periods;

    /// <summary>Model (2.2) with varying W3: the filtered factors are no Kronecker product, so removing them mixes units.</summary>
    public bool MixesUnits => Terms.ErrorsVary && !Model.FilterFactors;

    public IfeDspdVariance Variance => Model.Variance != IfeDspdVariance.Auto ? Model.Variance
        : Model.Estimator == IfeDspdEstimator.Qml ? IfeDspdVariance.Hessian
        : MixesUnits ? IfeDspdVariance.Cumulant
        : IfeDspdVariance.Robust;

    /// <summary>Whether a degree of freedom is left in time, and more observations than parameters.</summary>
    public bool HasRoomFor(int factors)
    {
        long df = (long)Periods - Specification.KnownFactors - factors, freeUnits = (long)Units - factors - (Specification.HasTimeEffects ? 1 : 0);
        return df >= 1 && freeUnits * df > Design.Regressors.Count + Terms.Count + 1;
    }

    public void RequireRoomFor(int factors)
    {
        int most = Periods - Specification.KnownFactors - 1;
        if (!HasRoomFor(factors))
        {
            throw new BadInputException(factors > most
                ? $"{Phrase.Count(Periods, "fitted period")} allow{(Periods == 1 ? "s" : "")} at most {Phrase.Count(most, "factor")}{(Specification.HasUnitEffects ? " beside the unit effects" : "")}, not {factors}. Use fewer factors or more periods."
                : $"{Phrase.Count(Units, "unit")} over {Phrase.Count(Periods, "fitted period")} are too few for {Phrase.Count(factors, "factor")} and {Phrase.Count(Design.Regressors.Count + Terms.Count, "coefficient")}. Use a smaller model or more data.");
        }
    }

    private void RequireSupported()
    {
        const string WayOut = "Let the factors pass through the error filter (FilterFactors, --filter-factors), or use one error matrix for all periods.";
        long cells = (long)Units * Periods;
        string size = $"this panel has {Phrase.Count(Units, "unit")} and {Phrase.Count(Periods, "fitted period")}";
        string? fault =
            MixesUnits && (Model.Estimator is IfeDspdEstimator.Robust or IfeDspdEstimator.RobustFull || Variance == IfeDspdVariance.Robust)
                ? $"The robust estimators and the robust variance are not valid when the error weights vary by period, because removing the factors then mixes units. {WayOut}"
            : (MixesUnits || Variance == IfeDspdVariance.Cumulant) && cells > MostProjectedCells
                ? $"{(MixesUnits ? "Error weights that vary by period are" : "The cumulant variance is")} limited to {Phrase.Integer(MostProjectedCells)} units times periods; {size}. {(MixesUnits ? WayOut : "Use the robust variance.")}"
            : Variance == IfeDspdVariance.Cumulant && Terms.ErrorsVary && !MixesUnits ? "The cumulant variance does not cover factors that pass through a varying error filter. Use the robust variance."
            : !Terms.Slots.IsStationary && (Periods > MostVaryingPeriods || cells * Periods > MostVaryingSize)
                ? $"Weights that vary by period are limited to {MostVaryingPeriods} periods, and to {Phrase.Integer(MostVaryingSize)} units times squared periods; {size}. Select fewer periods, or use one matrix for all."
            : Terms.ErrorsVary && !MixesUnits && Specification.HasTimeEffects && !Terms.Errors.All(HasFixedRowSums)
                ? "With period effects and factors that pass through a varying error filter, each row of the error weights must have the same sum in every period. Row-standardise them, or drop the period effects."
            : RepeatedError() is { } name ? $"The weights of {name} are those of an earlier error term, so the two cannot be told apart. Drop one."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    private static bool HasFixedRowSums(LagOperator term)
    {
        double[] first = term.Matrices[0].Matrix.RowSums();
        return term.Matrices.All(w => w.Matrix.RowSums().Zip(first, (a, b) => Math.Abs(a - b)).Max() <= 1e-9 * term.Radius);
    }

    private string? RepeatedError() =>
        Specification.Errors.Where((_, k) => Terms.Errors.Take(k).Any(other => other.ByPeriod.SequenceEqual(Terms.Errors[k].ByPeriod))).FirstOrDefault()?.Name;

    private void RequireMemory()
    {
        const int TableColumns = 120;
        double columns = 1 + Design.Regressors.Count + Terms.Lags.Count, pieces = columns * (1 + Terms.Errors.Count), width = Math.Min(pieces * Periods, Units);
        double factors = Math.Min(Model.Factors ?? Model.MostFactors ?? FactorChoice.UsualMost, Periods);
        double data = (pieces + (2 * columns) + factors + 8) * Periods, responses = Terms.Count * Terms.Slots.Count * (1.0 + (2 * Responses.NarrowestBatch));
        Options.RequireMemory((Units * (data + Math.Max(TableColumns, responses))) + (10 * width * width), "Use fewer periods, regressors or terms.");
    }
}
