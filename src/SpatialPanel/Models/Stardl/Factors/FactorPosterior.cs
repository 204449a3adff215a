using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// The stacked errors E of all equations have covariance L L' + Ω, with Ω block diagonal. Given them the factors have variance
/// V = (I + L'Ω⁻¹L)⁻¹ and mean E'Ω⁻¹L V. All of it is computed from Ω^-½ E and Ω^-½ L.
/// </summary>
internal sealed class FactorPosterior
{
    private readonly Block errors;
    private readonly Block loadings;
    private readonly double logNoiseDeterminant;

    /// <summary>The blocks hold the N response equations first, then each unit's K regressors; they are overwritten.</summary>
    public FactorPosterior(Block errors, Block loadings, double[] variances, Block regressorNoise, Func<int, Exception> collapse)
    {
        (this.errors, this.loadings) = (errors, loadings);
        int n = variances.Length, count = regressorNoise.Columns;
        for (int i = 0; i < n; i++)
        {
            logNoiseDeterminant += Whiten(i, Matrix<double>.Build.Dense(1, 1, Math.Sqrt(variances[i])));
            if (count > 0)
            {
                Matrix<double> noise = Matrix<double>.Build.Dense(count, count, (a, b) => regressorNoise[(i * count) + a, b]);
                logNoiseDeterminant += Whiten(n + (i * count), Dense.TryCholesky(noise) ?? throw collapse(i));
            }
        }
    }

    /// <summary>Ω^-½ E.</summary>
    public Block WhitenedErrors => errors;

    /// <summary>L'Ω⁻¹L.</summary>
    public Matrix<double> Information => loadings.Cross(loadings);

    /// <summary>V.</summary>
    public Matrix<double> Variance => Dense.Symmetrized(Precision.Inverse());

    /// <summary>F, a row for each period.</summary>
    public Matrix<double> Mean => errors.Cross(loadings) * Variance;

    private Matrix<double> Precision => Information + Matrix<double>.Build.DenseIdentity(loadings.Columns);

    /// <summary>The log-likelihood (72) without its term T ln|S|, by Woodbury's identity.</summary>
    public double LogLikelihood()
    {
        Matrix<double> mean = Mean;
        double quadratic = errors.Dot(errors) - (mean.TransposeThisAndMultiply(mean) * Precision).Trace();
        return -0.5 * (quadratic + (errors.Columns * ((errors.Rows * Math.Log(2 * Math.PI)) + logNoiseDeterminant + Precision.Cholesky().DeterminantLn)));
    }

    // Forward substitution on the rows from "first" on; returns the log-determinant of that block of Ω.
    private double Whiten(int first, Matrix<double> root)
    {
        foreach (Block block in (Block[])[errors, loadings])
        {
            for (int a = 0; a < root.RowCount; a++)
            {
                Span<double> row = block.Row(first + a);
                for (int b = 0; b < a; b++)
                {
                    Spans.AddScaled(-root[a, b], block.Row(first + b), row);
                }

                System.Numerics.Tensors.TensorPrimitives.Multiply(row, 1 / root[a, a], row);
            }
        }

        return 2 * root.Diagonal().Sum(Math.Log);
    }
}
