using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Impacts;

/// <summary>The averages of D_h for any coefficients and matrices: z'D_h z summed over the probes, and for z = 1.</summary>
/// <param name="system">The terms in the response, with their values.</param>
/// <param name="source">The regressor's terms, with their values.</param>
/// <param name="terms">The system's terms and then the source's, with their coefficients' positions; a fixed source may be left off.</param>
/// <param name="horizon">The last horizon.</param>
/// <param name="length">That of each vector of <see cref="Averages"/>.</param>
internal sealed class ProbedAverages(LagSystem system, IReadOnlyList<LagTerm> source, IReadOnlyList<FittedTerm> terms, int horizon, int length)
{
    private const long DoublesKeptPerBatch = 30_000_000;

    /// <summary>One for each horizon from 0. Without probes only the totals are computed.</summary>
    public Averages[] Compute(Probes? probes)
    {
        Averages[] averages = [.. Enumerable.Range(0, horizon + 1).Select(_ => Averages.Zero(length))];
        Add(Block.Ones(system.Size, 1), null, [.. averages.Select(average => average.Total)]);
        if (probes is null)
        {
            return averages;
        }

        IBlockSolver solver = system.Impact.Inverse(2L * probes.Count * (horizon + 1), probes.Tolerance);
        foreach (ProbeBatch batch in probes.Batches((int)Math.Clamp(DoublesKeptPerBatch / ((2L + terms.Count) * (horizon + 1) * system.Size), 1, 32)))
        {
            Work.Report("Direct impacts", batch.First / (double)probes.Count);
            Add(batch.Vectors, solver, [.. averages.Select(average => average.Direct)]);
        }

        return averages;
    }

    private void Add(Block z, IBlockSolver? solver, Vector<double>[] sums)
    {
        if (length == 1)
        {
            foreach ((Vector<double> sum, Block step) in sums.Zip(system.Steps(source, z, solver)))
            {
                sum[0] += z.Dot(step) / system.Size;
            }

            return;
        }

        foreach ((Vector<double> sum, double[][] gradient) in sums.Zip(system.Gradients(source, z, z, [.. Enumerable.Range(0, horizon + 1)], solver)))
        {
            // The response is linear in the source's coefficients, so its value follows from their derivatives.
            sum[0] += source.Zip(gradient[system.Terms.Count..], (term, byUnit) => term.IsCommon ? term[0] * byUnit.Sum() : Spans.Dot(term.Coefficients, byUnit)).Sum() / system.Size;
            foreach ((FittedTerm term, double[] byUnit) in terms.Zip(gradient))
            {
                double[] byCoefficient = term.Coefficients.Length == 1 ? [byUnit.Sum()] : byUnit;
                foreach ((int index, double derivative) in term.Coefficients.Zip(byCoefficient).Where(pair => pair.First >= 0))
                {
                    sum[1 + index] += term.Factor * derivative / system.Size;
                }
            }
        }
    }
}
