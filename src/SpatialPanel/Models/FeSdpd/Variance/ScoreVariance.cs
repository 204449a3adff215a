using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>Γ, the variance of the score and the middle of the sandwich, in each of its forms.</summary>
/// <param name="terms">The score.</param>
/// <param name="influence">The combinations of the equations whose variances must be accurate, one in each row.</param>
internal sealed class ScoreVariance(ScoreTerms terms, Matrix<double> influence)
{
    private readonly int first = terms.Data.BetaCount;
    private readonly int last = terms.Data.ParameterCount - 1;

    /// <summary>The relative error that sampling pairs of units has left in those variances.</summary>
    public double SamplingError { get; private set; }

    private Block UnitTerms => field ??= terms.ByUnit();

    public Matrix<double> Of(FeSdpdVariance variance) => variance switch
    {
        FeSdpdVariance.Pairwise => Pairwise(),
        FeSdpdVariance.Plugin => PluginVariance.Compute(terms),
        FeSdpdVariance.OpmdAveraged => OrderAveraged(),
        _ => Squared(MartingaleDifferences(variance == FeSdpdVariance.Opmd)),
    };

    /// <summary>The g_i of (3.31). Under the robust estimators h_i survives only in the σ² row.</summary>
    public Block MartingaleDifferences(bool estimatedVariances)
    {
        Block g = new QuadraticEntries(terms).Reordering.Add(1, UnitTerms);
        double[] h = estimatedVariances && terms.Robust is not null ? ScoreTerms.RelativeVariances(terms.Innovations, terms.At.Sigma2) : [];
        for (int i = 0; i < h.Length; i++)
        {
            g[i, last] += terms.Structure.Differences * (1 - h[i]) / (2 * terms.At.Sigma2);
        }

        return g;
    }

    private static Matrix<double> Squared(Block block) => block.Cross(block);

    private Matrix<double> Pairwise()
    {
        Matrix<double> gamma = OuterProducts.Pairwise(UnitTerms, Crossed(withInitial: true));
        int periods = terms.Structure.Periods;
        if (terms.Robust is not null && periods >= 4)
        {
            // Unequal variances inflate Σ r_i² in this one entry; k-statistics estimate each unit's Var(k2) without bias.
            Block within = TimeAxis.Within(terms.Innovations);
            double sum = Enumerable.Range(0, within.Rows).Select(i => Cumulants.OfCentred(within.Row(i))).Sum(k => (2 * periods * k.Second * k.Second) + ((periods - 1) * k.Fourth));
            gamma[last, last] = Math.Pow((periods - 1) / (2 * terms.At.Sigma2 * terms.At.Sigma2), 2) * sum / (periods * (periods + 1.0));
        }

        return gamma;
    }

    // With s_ij = F_ij + F_ji, Σ s_ij s_ij' = 2 Σ F_ij F_ij' + 2 Σ F_ij F_ji'.
    private Matrix<double> OrderAveraged()
    {
        var entries = new QuadraticEntries(terms);
        Matrix<double> squares = 2 * (Placed(entries.Squares) + Dense.Symmetrized(Crossed(withInitial: false)));
        return OuterProducts.OrderAveraged(UnitTerms.Copy().Add(-1, entries.Rows), entries.Columns.Add(1, entries.Rows), squares);
    }

    private Matrix<double> Crossed(bool withInitial)
    {
        Vector<double> variances = (influence * Squared(UnitTerms)).PointwiseMultiply(influence).RowSums();
        (Matrix<double> sum, SamplingError) = CrossedPairs.Compute(terms, withInitial, influence.SubMatrix(0, influence.RowCount, first, last - first), variances);
        return Placed(sum);
    }

    private Matrix<double> Placed(Matrix<double> deltaRows)
    {
        Matrix<double> whole = Matrix<double>.Build.Dense(last + 1, last + 1);
        whole.SetSubMatrix(first, first, deltaRows);
        return whole;
    }
}
