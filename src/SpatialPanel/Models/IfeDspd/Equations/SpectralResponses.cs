using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// The blocks of some terms' C_j where all are functions of one constant W, or of none. W's cached tables then give
/// their traces and diagonals without a solve. A method returns null if no table resolves the functions.
/// </summary>
/// <param name="w">The matrix; null if the blocks are multiples of the identity.</param>
/// <param name="blocks">The value of every block at an eigenvalue, term after term.</param>
/// <param name="probes">The probes of the tables.</param>
internal sealed class SpectralResponses(SpatialOperator? w, Func<Complex, Complex[]> blocks, Probes probes)
{
    // Errors in a diagonal average out over the units, whereas those of a trace add up.
    private const double ProbedDiagonalTolerance = 1e-4;

    private int Units => probes.Colours.Length;

    /// <summary>The trace of every block.</summary>
    public double[]? Traces()
    {
        if (Rule(Mixture, probes.Tolerance) is not { } rule)
        {
            return null;
        }

        Complex[][] values = [.. rule.Nodes.Select(blocks)];
        return [.. values[0].Select((_, b) => rule.Weights.Select((weight, q) => (weight * values[q][b]).Real).Sum())];
    }

    /// <summary>Σ_slot weights_slot diag C_j,slot, a column for each term.</summary>
    public Block? Diagonals(double[] weights) => Expansion() is (Block table, Block coefficients)
        ? new Block(Units, coefficients.Columns / weights.Length).AddProduct(1, table, Contract(coefficients, weights))
        : null;

    /// <summary>Σ_{i≠i'} A_ii' B_i'i for every two blocks A and B.</summary>
    public Block? OffDiagonalProducts()
    {
        if (Rule(z => Mixture(z) * Mixture(z), probes.IsExact ? probes.Tolerance : 1e-5) is not { } rule || Expansion() is not (Block table, Block coefficients))
        {
            return null;
        }

        var own = coefficients.ToMatrix();
        Block products = Block.FromMatrix(-own.TransposeThisAndMultiply(table.Cross(table) * own));
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            Complex[] values = blocks(rule.Nodes[q]);
            double[] real = [.. values.Select(value => value.Real)], imaginary = [.. values.Select(value => value.Imaginary)];
            for (int b = 0; b < values.Length; b++)
            {
                Complex weighted = rule.Weights[q] * values[b];
                Spans.AddScaled(weighted.Real, real, products.Row(b));
                Spans.AddScaled(-weighted.Imaginary, imaginary, products.Row(b));
            }
        }

        return products;
    }

    /// <summary>Sums each run of columns, one for every slot, with the slots' weights.</summary>
    public static Block Contract(Block bySlot, double[] weights)
    {
        int terms = bySlot.Columns / weights.Length;
        Block sums = new Block(bySlot.Rows * terms, 1).AddProduct(1, new Block(bySlot.Rows * terms, weights.Length, bySlot.Data), new Block(weights.Length, 1, weights));
        return new Block(bySlot.Rows, terms, sums.Data);
    }

    // As hard to resolve as the hardest block: the uneven weights keep blocks from cancelling.
    private Complex Mixture(Complex z) => blocks(z).Select((value, b) => value * (2 + Math.Sin(b))).Aggregate(Complex.Add);

    private int? Degree(Func<Complex, Complex> f, double tolerance) => PolynomialBasis.DegreeFor(w!.Spectrum.IsReal, w.BasisRadius, f, tolerance);

    private TraceRule? Rule(Func<Complex, Complex> f, double tolerance) => w is null ? new TraceRule([0], [Units]) : w.Traces(Degree(f, tolerance), probes);

    // The diagonals of all blocks are table times coefficients.
    private (Block Table, Block Coefficients)? Expansion()
    {
        if (w is null)
        {
            double[] constants = [.. blocks(0).Select(value => value.Real)];
            return (Block.Ones(Units, 1), new Block(1, constants.Length, constants));
        }

        if (Degree(Mixture, probes.IsExact ? probes.Tolerance : ProbedDiagonalTolerance) is not int degree)
        {
            return null;
        }

        DiagonalTable table = w.Diagonals(degree, probes);
        Complex[][] values = [.. table.Basis.Nodes.Select(blocks)];
        double[][] coefficients = [.. values[0].Select((_, b) => table.Basis.Coefficients([.. values.Select(atNode => atNode[b])]))];
        return (table.Columns, Block.Create(degree + 1, coefficients.Length, (power, b) => coefficients[b][power]));
    }
}
