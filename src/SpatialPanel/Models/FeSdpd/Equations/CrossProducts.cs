using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Z'Ω⁻¹Z for Z = (ΔX, dummies, dynamic regressors, ΔY). Ω⁻¹ = C⁻¹ ⊗ B3'B3 is quadratic in λ3, so three small matrices
/// give β, σ² and the unadjusted score in time free of n.
/// </summary>
internal sealed class CrossProducts
{
    private readonly Matrix<double> constant;
    private readonly Matrix<double> linear;
    private readonly Matrix<double> quadratic;

    public CrossProducts(DifferencedPanel data)
    {
        Data = data;
        Side plain = new(TimeAxis.Whiten(data.ByUnit.Copy(), data.Variables), Block.Ones(data.Structure.Units, 1));
        constant = Cross(plain, plain);
        linear = quadratic = Matrix<double>.Build.Dense(constant.RowCount, constant.RowCount);
        if (data.Structure.W3 is { } w3)
        {
            Side lagged = new(w3.Times(plain.Variables), w3.Times(plain.Ones));
            (linear, quadratic) = (-2 * Dense.Symmetrized(Cross(plain, lagged)), Cross(lagged, lagged));
        }
    }

    public DifferencedPanel Data { get; }

    public Matrix<double> At(double error) => constant + (error * (linear + (error * quadratic)));

    /// <summary>The derivative in λ3.</summary>
    public Matrix<double> SlopeAt(double error) => linear + (2 * error * quadratic);

    /// <summary>δ with the β and σ² of (3.13) and (3.14); null outside the parameter space.</summary>
    public Parameters? Concentrate(Vector<double> delta)
    {
        Lags lags = Data.Structure.Unpack(delta);
        if (!delta.ForAll(double.IsFinite) || !Data.Structure.Admits(lags))
        {
            return null;
        }

        Matrix<double> gram = At(lags.Error);
        Vector<double> beta = Vector<double>.Build.Dense(Data.BetaCount);
        if (Regress(gram, Data.BetaCount, Data.Combination(beta, delta)) is not { } solved)
        {
            return null;
        }

        Vector<double> combination = Data.Combination(solved, delta);
        double sigma2 = combination * (gram * combination) / Data.Observations;
        return sigma2 > 0 ? new Parameters(solved, delta, sigma2) : null;
    }

    /// <summary>σ² times the score (3.1) without its traces, for β and δ; the last entry is Δu'Ω⁻¹Δu.</summary>
    public Vector<double> Moments(Parameters at)
    {
        double error = Data.Structure.Unpack(at.Delta).Error;
        Vector<double> combination = Data.Combination(at.Beta, at.Delta), products = At(error) * combination;
        Vector<double> moments = Vector<double>.Build.Dense(Data.ParameterCount);
        products.CopySubVectorTo(moments, 0, 0, products.Count - 1);
        if (Data.Structure.W3 is not null)
        {
            moments[products.Count - 1] = -(combination * (SlopeAt(error) * combination)) / 2;
        }

        moments[^1] = combination * products;
        return moments;
    }

    /// <summary>The derivatives of <see cref="Moments"/> in β.</summary>
    public Matrix<double> MomentSlopes(Parameters at)
    {
        double error = Data.Structure.Unpack(at.Delta).Error;
        Matrix<double> gram = At(error);
        Vector<double> combination = Data.Combination(at.Beta, at.Delta), products = gram * combination, slopes = SlopeAt(error) * combination;
        return Matrix<double>.Build.Dense(Data.ParameterCount, Data.BetaCount, (row, c) =>
            row < gram.RowCount - 1 ? -gram[row, c] : row == Data.ParameterCount - 1 ? -2 * products[c] : slopes[c]);
    }

    /// <summary>δ with the given λ1 and λ3, and with ρ and λ2 by least squares.</summary>
    public Vector<double> LeastSquares(double spatial, double error)
    {
        LagStructure structure = Data.Structure;
        Vector<double> delta = Vector<double>.Build.Dense(structure.Count, a => a == structure.Rows.Count ? error : structure.Rows[a].Lag == 0 ? spatial : 0);
        int[] lagged = [.. Enumerable.Range(0, structure.Rows.Count).Where(a => structure.Rows[a].Lag == 1)];
        int[] free = [.. Enumerable.Range(0, Data.BetaCount), .. lagged.Select(a => Data.BetaCount + a)];
        Matrix<double> gram = At(error);
        Vector<double> products = gram * Data.Combination(Vector<double>.Build.Dense(Data.BetaCount), delta);
        if (Dense.TryInvert(Dense.Select(gram, free, free)) is { } inverse)
        {
            Vector<double> solved = inverse * Vector<double>.Build.Dense(free.Length, c => products[free[c]]);
            Array.ForEach(lagged, a => delta[a] = solved[Array.IndexOf(free, Data.BetaCount + a)]);
        }

        return delta;
    }

    // The coefficients of a combination of the variables on the first few. Cholesky's method is indifferent to their units.
    private static Vector<double>? Regress(Matrix<double> gram, int count, Vector<double> combination)
    {
        Vector<double> solved = Vector<double>.Build.Dense(count);
        if (count == 0)
        {
            return solved;
        }

        if (Dense.TryCholesky(gram.SubMatrix(0, count, 0, count)) is not { } factor)
        {
            return null;
        }

        double[] products = [.. (gram * combination).Take(count)];
        MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.Provider.CholeskySolveFactored(factor.ToColumnMajorArray(), count, products, 1);
        return Vector<double>.Build.Dense(products);
    }

    private Matrix<double> Cross(Side left, Side right)
    {
        int m = Data.Structure.Differences, variables = Data.Variables, size = variables + Data.Dummies;
        Matrix<double> stored = new Block(Data.Observations, variables, left.Variables.Data).Cross(new Block(Data.Observations, variables, right.Variables.Data));
        Matrix<double> gram = Matrix<double>.Build.Dense(size, size);
        stored.MapIndexedInplace((a, b, value) => gram[Data.PlaceOf(a), Data.PlaceOf(b)] = value, Zeros.Include);
        if (Data.Dummies == 0)
        {
            return gram;
        }

        // A dummy is a vector over units times a vector over periods, so it is never stored.
        Matrix<double> dummies = TimeAxis.Whiten(Block.Create(m, m, (t, s) => t == s ? 1 : 0)).ToMatrix();
        Matrix<double> WithDummies(Side ones, Side other) => dummies * Matrix<double>.Build.Dense(variables, m, ones.Ones.Cross(other.Variables).ToRowMajorArray()).Transpose();
        gram.SetSubMatrix(Data.Slopes, Data.Slopes, left.Ones.Dot(right.Ones) * dummies.TransposeAndMultiply(dummies));
        Matrix<double> below = WithDummies(left, right), beside = WithDummies(right, left);
        for (int t = 0; t < m; t++)
        {
            for (int a = 0; a < variables; a++)
            {
                (gram[Data.Slopes + t, Data.PlaceOf(a)], gram[Data.PlaceOf(a), Data.Slopes + t]) = (below[t, a], beside[t, a]);
            }
        }

        return gram;
    }

    private sealed record Side(Block Variables, Block Ones);
}
