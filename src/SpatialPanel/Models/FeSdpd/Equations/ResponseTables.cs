using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Traces and diagonals as accurate as the probes. With one W they come from its table of polynomials; otherwise the probes
/// pass through the recursion. The last diagonals are kept, and are valid until others are asked for.
/// </summary>
/// <param name="structure">The model.</param>
/// <param name="probes">The probes of the fit.</param>
/// <param name="recursionProbes">Those that pass through the recursion, if they are to be fewer.</param>
internal sealed class ResponseTables(LagStructure structure, Probes probes, Probes? recursionProbes = null) : ITraces
{
    private const int AlwaysTabulated = 64;

    private readonly SpatialOperator? w = structure.W1 ?? structure.W2;
    private (Lags At, Block Values)? responses;
    private (double At, double[] Values)? errorDiagonal;
    private DiagonalTable? table;

    public Probes Probes => probes;

    private int Functions => structure.Rows.Count * structure.Periods;

    public bool Covers(Lags lags) => true;

    public LogDeterminant LogDeterminant(SpatialOperator w, double lambda) => w.LogDeterminant(lambda, probes);

    public double[] Responses(Lags lags)
    {
        if (w is null)
        {
            return ScalarResponses.Traces(structure, lags, null);
        }

        // B3 cancels from a trace whatever W3 is.
        return structure.HasOneLagMatrix && w.Traces(Expand(lags)?.Rows - 1, probes) is { } rule ? ScalarResponses.Traces(structure, lags, rule) : Diagonals(lags).ColumnSums();
    }

    /// <summary>diag K^a_j in column a T + j.</summary>
    public Block Diagonals(Lags lags)
    {
        if (responses?.At != lags)
        {
            Block values = responses?.Values.Clear() ?? new Block(structure.Units, Functions);
            responses = null;
            Fill(lags, values);
            responses = (lags, values);
        }

        return responses!.Value.Values;
    }

    /// <summary>diag G, for G = W3 B3⁻¹.</summary>
    public double[] ErrorDiagonal(double error)
    {
        if (errorDiagonal?.At != error)
        {
            SpatialOperator w3 = structure.W3!;
            errorDiagonal = (error, w3 == w && structure.Commutes && FirstDegree(w3, error) is int degree
                ? TableOf(w3, degree).Diagonals(z => z / (1 - (error * z))).Data
                : w3.ResolventDiagonals(error, probes).Column(0));
        }

        return errorDiagonal!.Value.Values;
    }

    private void Fill(Lags lags, Block values)
    {
        if (w is null)
        {
            double[] shared = [.. Responses(lags).Select(trace => trace / structure.Units)];
            values.AddProduct(1, Block.Ones(structure.Units, 1), new Block(1, Functions, shared));
        }
        else if (structure.Commutes && Expand(lags) is { } coefficients)
        {
            Block columns = TableOf(w, coefficients.Rows - 1).Columns;
            var padded = new Block(columns.Columns, Functions);
            coefficients.Data.CopyTo(padded.Data, 0);
            values.AddProduct(1, columns, padded);
        }
        else
        {
            Probes chosen = recursionProbes ?? probes;
            var recursion = new Recursion(structure, lags, chosen.Count, chosen.Tolerance);
            foreach (ProbeBatch batch in chosen.Batches())
            {
                recursion.Responses(batch.Vectors, (a, j, image) => batch.ReadDiagonal(image, values.Data, Functions, (a * structure.Periods) + j));
            }
        }
    }

    private DiagonalTable TableOf(SpatialOperator matrix, int degree) => table?.Basis.Degree >= degree ? table : table = matrix.Diagonals(degree, probes);

    // The coefficients of every K^a_j in W's basis, a row for each degree; null if no table is both accurate and worth making.
    private Block? Expand(Lags lags)
    {
        var values = new Complex[Functions];
        for (int? degree = FirstDegree(w!, lags.Spatial); degree is int tried; degree = Affordable(PolynomialBasis.AtLeast(tried + 1)))
        {
            PolynomialBasis basis = w!.Basis(tried);
            Complex[][] byFunction = [.. values.Select(_ => new Complex[tried + 1])];
            for (int q = 0; q <= tried; q++)
            {
                ScalarResponses.At(structure, lags, basis.Nodes[q], values);
                for (int f = 0; f < Functions; f++)
                {
                    byFunction[f][q] = values[f];
                }
            }

            double[][] coefficients = Array.ConvertAll(byFunction, basis.Coefficients);
            if (coefficients.Chunk(structure.Periods).All(HaveDiedDown))
            {
                return Block.Create(tried + 1, Functions, (j, f) => coefficients[f][j]);
            }
        }

        return null;
    }

    private bool HaveDiedDown(double[][] expansions) =>
        expansions.Max(c => Math.Max(Math.Abs(c[^1]), Math.Abs(c[^2]))) <= Math.Max(probes.Tolerance, 1e-13) * expansions.Max(c => Math.Abs(System.Numerics.Tensors.TensorPrimitives.MaxMagnitude<double>(c)));

    private int? FirstDegree(SpatialOperator matrix, double lambda) =>
        Affordable(PolynomialBasis.AtLeast(2 + SeriesSolver.SweepsFor(Math.Abs(lambda) * matrix.BasisRadius, matrix.Spectrum.IsReal, probes.Tolerance)));

    // On a small graph a few sparse solves are quicker than a long table.
    private int? Affordable(int? degree) => probes.IsExact && degree > Math.Max(AlwaysTabulated, probes.Count) ? null : degree;
}
