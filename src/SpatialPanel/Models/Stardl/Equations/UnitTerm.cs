using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The response, a regressor or an observed factor over all periods of the design. A factor has a single row.</summary>
internal sealed record Variable(string Name, Block Values, bool IsCommon = false);

/// <summary>One term of every unit's equation: a variable, perhaps times weights, at a time lag.</summary>
/// <param name="Name">The coefficient's name without the unit.</param>
/// <param name="Source">The same for all time lags of one series, such as "W:x".</param>
/// <param name="Variable">What is lagged.</param>
/// <param name="Weights">Null for the unit's own value.</param>
/// <param name="Lag">The time lag.</param>
internal sealed record UnitTerm(string Name, string Source, Variable Variable, SpatialOperator? Weights, int Lag)
{
    /// <summary>A unit without neighbours has no spatial terms.</summary>
    public bool AppliesTo(int unit) => Weights?.Matrix.ColumnsOf(unit).IsEmpty != true;
}

/// <summary>A term with its values in the fitted periods.</summary>
internal sealed record Column(UnitTerm Term, Block Series, int First, int Length)
{
    public ReadOnlySpan<double> Of(int unit) => Series.Row(Term.Variable.IsCommon ? 0 : unit).Slice(First, Length);
}

/// <summary>An excluded instrument: the product of the weights times the sum of the variable's lags.</summary>
internal sealed record Instrument(string Name, Variable Variable, IReadOnlyList<SpatialOperator> Weights, IReadOnlyList<int> Lags);
