using SpatialPanel.Design;

namespace SpatialPanel.Estimation;

/// <summary>
/// The full parameter vector θ: T values of each slope, then of λ, then of ρ, then σ². A narrower model is a
/// <see cref="Restriction"/> of it. The columns of the data are in the same order.
/// </summary>
internal sealed class ParameterLayout
{
    public const string SpatialLag = "spatial_lag";
    public const string SpatialError = "spatial_error";
    public const string TimeEffect = "time_effect";
    public const string Sigma2 = "sigma2";

    public ParameterLayout(PanelDesign design, AqsOptions options)
    {
        (Labels, HasLag, HasError, HasDummies) = (design.Periods, options.SpatialLag is not null, options.SpatialError is not null, options.Effects == Effects.TimeDummies);
        Terms = [.. design.Regressors.Select(regressor => regressor.Name), .. If(HasDummies, TimeEffect), .. If(HasLag, SpatialLag), .. If(HasError, SpatialError)];
        Periods = Labels.Count;
        FirstLag = (design.Regressors.Count + (HasDummies ? 1 : 0)) * Periods;
        FirstError = FirstLag + (HasLag ? Periods : 0);
        Sigma = Terms.Count * Periods;
    }

    /// <summary>The labels of the periods.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Everything that has a value in each period.</summary>
    public IReadOnlyList<string> Terms { get; }

    public int Periods { get; }

    public bool HasLag { get; }

    public bool HasError { get; }

    public bool HasDummies { get; }

    /// <summary>The position of λ_1, which is the number of slopes.</summary>
    public int FirstLag { get; }

    /// <summary>The position of ρ_1, which is the number of parameters that multiply a column of data.</summary>
    public int FirstError { get; }

    public int Sigma { get; }

    public int Count => Sigma + 1;

    /// <summary>The positions of all λ_t and ρ_t.</summary>
    public IEnumerable<int> Spatial => Enumerable.Range(FirstLag, Sigma - FirstLag);

    public int PeriodOf(int index) => index % Periods;

    public string TermOf(int index) => index == Sigma ? Sigma2 : Terms[index / Periods];

    public bool IsLag(int index) => index >= FirstLag && index < FirstError;

    public bool IsDummy(int index) => HasDummies && index >= FirstLag - Periods && index < FirstLag;

    /// <summary>q_ts = δ_ts - 1/T for the periods of two positions: the matrix that removes means over time.</summary>
    public double Within(int first, int second) => (PeriodOf(first) == PeriodOf(second) ? 1 : 0) - (1.0 / Periods);

    private static string[] If(bool present, string name) => present ? [name] : [];
}
