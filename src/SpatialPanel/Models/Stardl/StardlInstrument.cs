namespace SpatialPanel;

/// <summary>
/// One excluded instrument of the control function: a product of weights times a sum of time lags of a variable.
/// With weights [W, Q] and lags [0, 1] it is W Q (x_t + x_{t-1}).
/// </summary>
public sealed record StardlInstrument
{
    /// <summary>The variable as it stands, in the current period.</summary>
    /// <param name="variable">The response or a regressor as the formula writes it, or any other exogenous term.</param>
    public StardlInstrument(string variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        Variable = variable;
    }

    /// <summary>The term that is lagged.</summary>
    public string Variable { get; }

    /// <summary>The factors of the product, from left to right; none by default.</summary>
    public IReadOnlyList<SpatialWeights> Weights { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The time lags that are added up; 0 alone by default. Those of the response start at 1.</summary>
    public IReadOnlyList<int> Lags { get; init => field = [.. value ?? []]; } = [0];
}
