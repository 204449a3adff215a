using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The input that this model refuses.</summary>
internal static class InputChecks
{
    // Fourth powers of sigma2 and of its reciprocal must stay within the range of a double.
    private const double LargestSquares = 1e70;

    public static void RequireValidChoices(FeSdpdModel model)
    {
        bool qml = model.Estimator == FeSdpdEstimator.Qml;
        string? fault =
            (Phrase.Undefined(model.Estimator, "an estimator") ?? Phrase.Undefined(model.Variance, "a variance")) is { } undefined ? undefined
            : model.Effects is not (Effects.Unit or Effects.TwoWay) ? $"This model has unit or two-way effects, not {model.Effects}."
            : qml && model.Variance is not (FeSdpdVariance.Auto or FeSdpdVariance.Hessian)
                ? $"The {FeSdpdLabels.Of(model.Variance).Key} variance needs equations with mean zero, and those of QML are biased. Use the hessian variance, or an M-estimator."
            : !qml && model.Variance == FeSdpdVariance.Hessian
                ? $"The hessian variance is for QML: the {FeSdpdLabels.Of(model.Estimator).Key} estimator's equations are not a likelihood's score. Use the pairwise variance."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    public static void RequireIdentified(CrossProducts products)
    {
        DifferencedPanel data = products.Data;
        if (data.Observations < data.ParameterCount)
        {
            throw new BadInputException($"Too few observations: after the first period and the unit effects, {Phrase.Count(data.Observations, "difference")} "
                + $"remain for {Phrase.Count(data.ParameterCount, "parameter")}. Use more units or periods, or fewer terms.");
        }

        PanelDesign design = data.Design;
        string response = design.Formula.Response.Name, effects = data.Dummies > 0 ? "the unit and time effects" : "the unit effects";
        string[] names = [.. design.Regressors.Select(x => x.Name), .. data.Structure.Rows.Select(row => row.Name), response];
        double level = design.Response.Dot(design.Response);
        double[] levels = [.. design.Regressors.Select(x => x.Values.Dot(x.Values)), .. data.Structure.Scales.Take(data.Structure.Rows.Count).Select(scale => scale * scale * level), level];
        int[] places = [.. Enumerable.Range(0, data.Variables).Select(data.PlaceOf)];
        Matrix<double> gram = Dense.Select(products.At(0), places, places);
        RequireOrdinaryUnits([response, .. names[..data.Slopes]], [design.Response, .. design.Regressors.Select(x => x.Values)]);
        if (!(gram[places.Length - 1, places.Length - 1] > 1e-24 * level))
        {
            throw new BadInputException($"The response {response} has no variation beyond {effects}, so there is nothing to fit. Check the column.") { Column = response };
        }

        if (Dense.FirstDependentColumn(gram, levels) is (int column, int[] dependsOn) && column == places.Length - 1)
        {
            throw new BadInputException($"The response {response} is fitted exactly by {Phrase.List(dependsOn.Select(c => names[c]))} and {effects}, so there is no error to model. Drop the term that reproduces it.") { Column = response };
        }

        RankCheck.Require(gram, names, levels, effects);
    }

    private static void RequireOrdinaryUnits(string[] names, Block[] variables)
    {
        foreach ((string name, Block values) in names.Zip(variables))
        {
            double largest = Math.Abs(System.Numerics.Tensors.TensorPrimitives.MaxMagnitude<double>(values.Data));
            if (largest > 0 && largest * largest is > LargestSquares or < 1 / LargestSquares)
            {
                throw Objections.ExtremeValues(name);
            }
        }
    }
}
