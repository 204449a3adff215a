namespace SpatialPanel;

/// <summary>A report from a long computation.</summary>
/// <param name="Stage">What is being computed, in a few words.</param>
/// <param name="Fraction">The share of this stage that is done, from 0 to 1.</param>
public readonly record struct FitProgress(string Stage, double Fraction);
