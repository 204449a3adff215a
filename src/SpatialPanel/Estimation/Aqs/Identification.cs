using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>Refuses models that the theory does not cover or the data cannot identify, naming the cause.</summary>
internal static class Identification
{
    /// <summary>The checks that need no pass over the data.</summary>
    public static void RequireCovered(AqsData data)
    {
        string? fault =
            data.Layout.HasDummies && data.Design.Regressors.Any(regressor => regressor.Name == ParameterLayout.TimeEffect)
                ? $"The term {ParameterLayout.TimeEffect} has the name of the time dummies. Write I({ParameterLayout.TimeEffect}), or rename the column."
            : data.Restriction.ErrorVaries && data.Periods == 2
                ? "The spatial error cannot vary with only two periods: its two equations coincide. Keep it common, or add periods."
            : data.Options.IsRobust && data.IsTwoWay
                ? "The robust estimator does not cover two-way effects, whose transformation mixes the variances of different units. Use time dummies."
            : data.Options.IsRobust && data.Restriction.ErrorVaries
                ? "The robust estimator does not cover a varying spatial error. Keep the spatial error common, or use the AQS estimator."
            : data.Operators.Any(w => w.Spectrum.RadiusBound == 0)
                ? "A weights matrix has no links, so its spatial parameter is not identified. Check the file, or leave that term out."
            : data.IsTwoWay && data.Operators.FirstOrDefault(w => !w.RowsSumToOne) is { } unscaled ? DescribeRowSums(data, unscaled)
            : data.Observations <= data.Restriction.Count
                ? $"The effects leave {Phrase.Count((long)data.Observations, "observation")} for {Phrase.Count(data.Restriction.Count, "parameter")}. Use fewer regressors, hold any varying coefficients constant, or add units."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    /// <summary>Every column must add something to the effects and the columns before it, and the response to them all.</summary>
    public static void RequireFullRank(AqsData data)
    {
        Restriction restriction = data.Restriction;
        double[] squares = [.. data.Levels.SelectMany(block => block.ColumnDots(block))];
        if (Array.FindIndex(squares, square => square is not (0 or (> 1e-70 and < 1e70))) is >= 0 and int extreme)
        {
            string term = VariableOf(data, extreme);
            throw Objections.ExtremeValues(term);
        }

        Matrix<double> gram = restriction.ReduceData(data.Within(data.Gram));
        double[] original = [.. restriction.ReduceData(Matrix<double>.Build.DenseOfDiagonalArray(squares)).Diagonal()];
        if (Dense.FirstDependentColumn(gram, original) is not (int column, int[] dependsOn))
        {
            return;
        }

        // The response comes first: when it is degenerate, so is its spatial lag.
        int last = restriction.Linear;
        if (column == last || !(gram[last, last] > 1e-24 * original[last]))
        {
            string response = data.Design.Formula.Response.Name;
            throw new BadInputException($"The response {response} is fitted exactly by {EffectsInWords(data)}{(column == last && dependsOn.Length > 0 ? " and the regressors" : "")}, so no error is left to model. Check the formula and the data.") { Column = response };
        }

        int index = restriction.Firsts[column];
        throw new BadInputException(DescribeDependence(data, index, [.. dependsOn.Select(other => restriction.Firsts[other])], original[column] == 0)) { Column = data.Layout.TermOf(index) };
    }

    private static string DescribeDependence(AqsData data, int index, int[] others, bool isZero)
    {
        (string term, string name, string effects) = (data.Layout.TermOf(index), data.Restriction.NameOf(index), EffectsInWords(data));
        bool varies = !data.Restriction.IsConstant(index);
        if (others.Length == 0)
        {
            return isZero
                ? $"The term {term} is zero throughout the periods of {name}. Drop it{(varies ? ", or hold its coefficient constant over more periods" : "")}."
                : $"The term {name} is absorbed by {effects}: it has no variation beyond them. Drop it{(varies ? ", hold its coefficient constant," : "")} or choose other effects.";
        }

        return others.All(other => data.Layout.TermOf(other) == term)
            ? $"The term {term} is absorbed by {effects}: it changes too little over time, or only in proportion, so the level of its coefficients is not identified. Drop it; if it does change over time, hold its coefficient constant."
            : $"The term {name} is a linear combination of {Phrase.List(others.Select(data.Restriction.NameOf))} and {effects}. Drop one of them{(varies ? ", or hold some coefficients constant" : "")}.";
    }

    private static string DescribeRowSums(AqsData data, SpatialOperator w)
    {
        double[] sums = w.Matrix.RowSums();
        int unit = Array.FindIndex(sums, sum => !(Math.Abs(sum - 1) < 1e-9));
        return $"Two-way effects need weights whose rows sum to one, and the row of unit {data.Design.Sample.Ids[unit]} in the {(data.Lags.Contains(w) ? "spatial lag" : "spatial error")} sums to {Phrase.Number(sums[unit], 10)}. "
            + $"Use time dummies{(sums[unit] == 0 ? ", which allow units without neighbours" : ", or row-standardise the weights")}.";
    }

    private static string VariableOf(AqsData data, int column) => column < data.Layout.FirstLag ? data.Layout.TermOf(column) : data.Design.Formula.Response.Name;

    private static string EffectsInWords(AqsData data) => data.Options.Effects == Effects.Unit ? "the unit effects" : "the unit and time effects";
}
