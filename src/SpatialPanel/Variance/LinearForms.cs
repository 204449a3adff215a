using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>
/// Linear forms in an n x S panel r, each a sum of atoms z' r τ. A form that is confined to one direction in time then
/// costs n numbers, not nS.
/// </summary>
/// <param name="Count">The number of forms.</param>
/// <param name="Space">z for each atom, by columns.</param>
/// <param name="Time">τ for each atom, by columns.</param>
/// <param name="Owner">The form that each atom belongs to.</param>
internal sealed record LinearForms(int Count, Block Space, Matrix<double> Time, int[] Owner)
{
    /// <summary>A form for each panel of coefficients, then one for each column of each image, whose time matrices are single columns.</summary>
    public static LinearForms Of(IReadOnlyList<Block> panels, IEnumerable<(int Columns, KroneckerImage Image)> groups)
    {
        int periods = panels[0].Columns, count = panels.Count;
        List<Block> blocks = [.. panels];
        List<(int Owner, Vector<double> Time)> atoms = [.. Enumerable.Range(0, count * periods).Select(k => (k / periods, Vector<double>.Build.Dense(periods, s => s == k % periods ? 1 : 0)))];
        foreach ((int columns, KroneckerImage image) in groups)
        {
            foreach ((Matrix<double> time, Block space) in image.Merged().Terms)
            {
                blocks.Add(space);
                atoms.AddRange(Enumerable.Range(count, columns).Select(owner => (owner, time.Column(0))));
            }

            count += columns;
        }

        return new LinearForms(count, Block.Join(blocks), Matrix<double>.Build.DenseOfColumnVectors(atoms.Select(atom => atom.Time)), [.. atoms.Select(atom => atom.Owner)]);
    }

    /// <summary>The forms' values, a row for each of the panels that lie side by side.</summary>
    public Block At(Block panels)
    {
        int periods = Time.RowCount;
        Matrix<double> products = panels.Cross(Space);
        var values = new Block(panels.Columns / periods, Count);
        for (int atom = 0; atom < Owner.Length; atom++)
        {
            for (int column = 0; column < panels.Columns; column++)
            {
                values[column / periods, Owner[atom]] += products.At(column, atom) * Time.At(column % periods, atom);
            }
        }

        return values;
    }
}
