namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>A local maximum of a likelihood in some of the parameters.</summary>
/// <param name="Likelihood">What was maximised.</param>
/// <param name="At">The maximum.</param>
/// <param name="Edge">A parameter that ran to an edge of its range, so that this is no estimate.</param>
/// <param name="Iterations">Newton steps.</param>
/// <param name="LastStep">The step that remains.</param>
internal sealed record Peak(Likelihood Likelihood, Evaluation At, int? Edge, int Iterations, double LastStep)
{
    public double[] Delta => At.Delta;

    public double Value => At.Value;

    /// <summary>The highest first, and each only once.</summary>
    public static Peak[] Distinct(IEnumerable<Peak?> peaks)
    {
        List<Peak> distinct = [];
        foreach (Peak peak in peaks.OfType<Peak>().OrderByDescending(peak => peak.Value))
        {
            distinct.AddRange(distinct.Exists(peak.IsSameAs) ? [] : [peak]);
        }

        return [.. distinct];
    }

    private bool IsSameAs(Peak other) => Math.Abs(Delta[0] - other.Delta[0]) < 1e-3 && Math.Abs(Value - other.Value) < 1e-3 * Math.Sqrt(Likelihood.Equations.Observations);
}
