using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>
/// The columns Z = [1, X, Wy, y], with time rotated into the unit means and contrasts. Beside an intercept the other columns
/// lose their grand means, so that a large level costs no digits.
/// </summary>
internal sealed class RandomEffectsData
{
    public const string Ratio = "phi_mu";

    public RandomEffectsData(StaticSpdModel model, PanelDesign design, FitOptions options)
    {
        (Design, Lag, Error) = (design, design.Sample.Align(model.SpatialLag), design.Sample.Align(model.SpatialError));
        Slopes = [.. design.HasIntercept ? (string[])["intercept"] : [], .. design.Regressors.Select(regressor => regressor.Name)];
        RequireCovered();
        options.RequireMemory(Units * (((Slopes.Count + 8.0) * (Periods + 8)) + 150), "Use fewer periods or regressors.");
        Block[] levels =
        [
            .. design.HasIntercept ? (Block[])[Block.Ones(Units, Periods)] : [],
            .. design.Regressors.Select(regressor => regressor.Values),
            .. Lag is null ? [] : (Block[])[Lag.Times(design.Response)],
            design.Response,
        ];
        Means = [.. levels.Select((level, j) => design.HasIntercept && j > 0 ? level.ColumnSums().Sum() / Observations : 0)];
        Matrix<double> rotation = ComponentLayout.MeanAndContrasts(Periods).Transpose();
        bool hasOwnEffects = Error is not null && model.ErrorForm == StaticSpdErrorForm.Baltagi;
        var layout = new ComponentLayout(Error ?? new(CsrMatrix.FromEntries(Units, [])), Periods, Between: 1, Components: hasOwnEffects ? 1 : 0);
        Columns = new StackedColumns(layout, [.. levels.Select((level, j) => level.Copy().SubtractFromRows([.. Enumerable.Repeat(Means[j], Periods)]).Times(rotation))], []);
        RequireFullRank([.. levels.Select(level => level.Dot(level))]);
    }

    public PanelDesign Design { get; }

    public SpatialOperator? Lag { get; }

    public SpatialOperator? Error { get; }

    /// <summary>The names of the columns before Wy.</summary>
    public IReadOnlyList<string> Slopes { get; }

    /// <summary>What was subtracted from each column.</summary>
    public double[] Means { get; }

    public StackedColumns Columns { get; }

    public int Units => Design.Sample.Units;

    public int Periods => Design.Periods.Count;

    public double Observations => (double)Units * Periods;

    /// <summary>Whether the effects stand outside a spatial error, as in Baltagi's form.</summary>
    public bool HasOwnEffects => Columns.Layout.Components > 0;

    private void RequireCovered()
    {
        int parameters = Slopes.Count + (Lag is null ? 0 : 1) + (Error is null ? 0 : 1) + 2;
        string? fault =
            Slopes.Contains(Ratio) ? $"The term {Ratio} has the name of the variance ratio. Write I({Ratio}), or rename the column."
            : Lag?.Spectrum.RadiusBound == 0 || Error?.Spectrum.RadiusBound == 0 ? "A weights matrix has no links, so its spatial parameter is not identified. Check the file, or leave that term out."
            : Units < 2 ? "The variance of random effects cannot be estimated from one unit. Add units, or use fixed effects."
            : Observations <= parameters ? $"There are {Phrase.Count((long)Observations, "observation")} for {Phrase.Count(parameters, "parameter")}. Use fewer regressors, or add units or periods."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    private void RequireFullRank(double[] squares)
    {
        string response = Design.Formula.Response.Name;
        if (Array.FindIndex(squares, square => square is not (0 or (> 1e-70 and < 1e70))) is >= 0 and int extreme)
        {
            string term = Slopes.ElementAtOrDefault(extreme) ?? response;
            throw Objections.ExtremeValues(term);
        }

        Matrix<double> gram = Columns.Within(0) + Columns.Between.Values.Cross(Columns.Between.Values);
        int[] slopes = [.. Enumerable.Range(0, Slopes.Count)];
        if (slopes.Length > 0)
        {
            RankCheck.Require(Dense.Select(gram, slopes, slopes), Slopes, squares, Design.HasIntercept ? "the intercept" : null);
        }

        if (Dense.FirstDependentColumn(gram, squares) is not null)
        {
            throw new BadInputException(
                $"The response {response}{(Lag is null ? "" : " or its spatial lag")} is constant or fitted exactly by the other terms, so no error is left to model. Check the formula and the data.")
            { Column = response };
        }
    }
}
