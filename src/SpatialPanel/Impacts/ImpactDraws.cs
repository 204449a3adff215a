using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Impacts;

/// <summary>Coefficients drawn from the estimate's normal distribution, for the simulated errors of LeSage and Pace (2009).</summary>
internal sealed class ImpactDraws
{
    private const int MostCoefficients = 1_000;

    private readonly FitResult fit;
    private readonly long seed;
    private readonly int[] drawn;
    private readonly Matrix<double> root;

    public ImpactDraws(FitResult fit, ImpactEquation equation, long seed)
    {
        (this.fit, this.seed) = (fit, seed);

        // In the order of their names, so that a draw does not depend on the order of the terms or units.
        drawn = [.. equation.AllTerms.SelectMany(term => term.Coefficients).Distinct()
            .Where(index => index >= 0 && fit.Coefficients[index].StdError is not null)
            .OrderBy(index => fit.Coefficients[index].Name, StringComparer.Ordinal)];
        if (drawn.Length > MostCoefficients)
        {
            throw new BadInputException($"Simulation would draw {Phrase.Count(drawn.Length, "coefficient")}, and is for at most {Phrase.Integer(MostCoefficients)}. Leave out the draws to use the delta method.");
        }

        double[] errors = [.. drawn.Select(index => fit.Coefficients[index].StdError!.Value)];
        Matrix<double> correlation = fit.Parts.Covariance.Select(drawn).MapIndexed((i, j, value) => value / errors[i] / errors[j]);
        root = drawn.Length == 0 ? correlation : Dense.SymmetricFunction(correlation, value => Math.Sqrt(Math.Max(0, value))).MapIndexed((i, _, value) => errors[i] * value);
        IsIndefinite = Dense.TryCholesky(correlation + (1e-8 * Matrix<double>.Build.DenseIdentity(drawn.Length))) is null;
    }

    /// <summary>Whether negative eigenvalues of the covariance had to be set to zero.</summary>
    public bool IsIndefinite { get; }

    /// <summary>All the fit's coefficients in one draw.</summary>
    public double[] Draw(int number)
    {
        var random = new RandomStream(seed, number);
        double[] values = [.. fit.Parts.Estimates];
        Vector<double> shifts = root * Vector<double>.Build.DenseOfArray([.. drawn.Select(_ => random.Normal())]);
        for (int k = 0; k < drawn.Length; k++)
        {
            values[drawn[k]] += shifts[k];
        }

        return values;
    }
}
