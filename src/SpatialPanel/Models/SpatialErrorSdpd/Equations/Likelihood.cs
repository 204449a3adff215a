using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>All the parameters, with the log-likelihood there and its score in θ, σ² and the variant's δ.</summary>
internal sealed record Evaluation(double[] Theta, double Sigma2, double[] Delta, Forms Forms, double QuadraticForm, double Value, double[] Score);

/// <summary>The one likelihood of all variants: log L = -(nS/2) log 2πσ² - log|Ω|/2 - u'Ω⁻¹u / 2σ².</summary>
internal sealed class Likelihood(StackedEquations equations, IBetweenForms between, Probes probes)
{
    private const double DifferenceStep = 2e-5;

    private readonly CovarianceForms covariance = new(equations.Columns, between, probes);
    private readonly Process process = equations.Process;

    public StackedEquations Equations => equations;

    /// <summary>At the θ and σ² that are best for this δ; null outside the parameter space.</summary>
    public Evaluation? Concentrated(double[] delta) =>
        covariance.At(process.Shape(delta)) is { } forms && LeastSquares(forms.Gram, delta) is { } theta ? Evaluate(forms, theta, null, delta) : null;

    public Evaluation? At(double[] theta, double sigma2, double[] delta) =>
        covariance.At(process.Shape(delta)) is { } forms ? Evaluate(forms, theta, sigma2, delta) : null;

    /// <summary>Analytic in θ and σ²; in δ by central differences of the analytic score. Rows of <paramref name="held"/> are not to be used.</summary>
    public Matrix<double> Hessian(Evaluation at, IReadOnlyCollection<int> held)
    {
        int k = at.Theta.Length, size = at.Score.Length;
        Matrix<double> hessian = Matrix<double>.Build.Dense(size, size);
        hessian.SetSubMatrix(0, 0, equations.DesignGram(at.Forms.Gram, process.BuildUp(at.Delta)) / -at.Sigma2);
        hessian.SetColumn(k, 0, k, Vector<double>.Build.Dense(k, i => -at.Score[i] / at.Sigma2));
        hessian[k, k] = ((equations.Observations / 2) - (at.QuadraticForm / at.Sigma2)) / (at.Sigma2 * at.Sigma2);
        foreach ((int place, int j) in process.Parameters.Index().Where(entry => !held.Contains(entry.Item)))
        {
            double scale = process.Space.Scale(at.Delta, j);
            Vector<double>? Score(Vector<double> move) =>
                At(at.Theta, at.Sigma2, [.. at.Delta.Select((value, l) => l == j ? value + (scale * move[0]) : value)]) is { } there ? Vector<double>.Build.Dense(there.Score) : null;
            Matrix<double> column = Differences.Central(Score, Vector<double>.Build.Dense(1), DifferenceStep)
                ?? throw new NoSolutionException($"The likelihood has no curvature in {process.Name(j)} at the estimate, which is at the edge of its range. Try a simpler model.");
            hessian.SetColumn(k + 1 + place, column.Column(0) / scale);
        }

        return hessian.MapIndexed((i, j, value) => Math.Min(i, j) > k ? (value + hessian[j, i]) / 2 : hessian[Math.Min(i, j), Math.Max(i, j)], Zeros.Include);
    }

    private static double[] Times(Matrix<double> gram, double[] weights)
    {
        double[] entries = gram.AsColumnMajorArray(), product = new double[weights.Length];
        for (int column = 0; column < weights.Length; column++)
        {
            product[column] = Spans.Dot(entries.AsSpan(column * weights.Length, weights.Length), weights);
        }

        return product;
    }

    // θ = (X'Ω⁻¹X)⁻¹ X'Ω⁻¹(y - ρ lag)
    private double[]? LeastSquares(Matrix<double> gram, double[] delta)
    {
        double a = process.BuildUp(delta);
        double[] theta = equations.DesignProducts(Times(gram, equations.Weights(new double[equations.Coefficients.Count], delta)), a);
        return PositiveDefinite.TrySolve(equations.DesignGram(gram, a).AsColumnMajorArray(), theta) ? theta : null;
    }

    private Evaluation? Evaluate(Forms forms, double[] theta, double? givenSigma2, double[] delta)
    {
        double[] weights = equations.Weights(theta, delta), products = Times(forms.Gram, weights);
        double count = equations.Observations, form = Spans.Dot(weights, products), sigma2 = givenSigma2 ?? form / count;
        Slope formSlope = forms.FormSlope(weights);
        double DeltaScore(int j)
        {
            CovarianceShape direction = process.Slope(delta, j);
            double ofForm = formSlope(direction) + (2 * Spans.Dot(equations.WeightSlopes(theta, delta, j), products));
            return -((ofForm / sigma2) + forms.LogDeterminantSlope(direction)) / 2;
        }

        double value = -((count * Math.Log(2 * Math.PI * sigma2)) + forms.LogDeterminant + (form / sigma2)) / 2;
        double[] score =
        [
            .. equations.DesignProducts(products, process.BuildUp(delta)).Select(product => product / sigma2),
            ((form / sigma2) - count) / (2 * sigma2),
            .. process.Parameters.Select(DeltaScore),
        ];
        return double.IsFinite(value) ? new Evaluation(theta, sigma2, delta, forms, form, value, score) : null;
    }
}
