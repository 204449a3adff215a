using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel;

public sealed partial class SpatialWeights
{
    /// <summary>
    /// The weights among these units, in this order. A scaled W is scaled again, and a fit warns of any unit that has
    /// lost all its neighbours.
    /// </summary>
    /// <exception cref="BadInputException">An id is repeated or not in W.</exception>
    public SpatialWeights Subset(IEnumerable<string> ids)
    {
        IdList kept = UnitNames.Checked(ids);
        return kept.SameAs(UnitIds) ? this : Derive(kept, SparseAlgebra.Select(Matrix, PositionsOf(kept)), OriginAmong(kept));
    }

    /// <summary>Names the rows, in order. This is how a W without ids meets a panel whose units are not 1 to n.</summary>
    /// <exception cref="BadInputException">There is not one distinct id for each row.</exception>
    public SpatialWeights WithIds(IEnumerable<string> ids)
    {
        IdList renamed = UnitNames.Checked(ids, Matrix.Size);
        string Rename(string id) => renamed[UnitIds.IndexOf(id)];
        return new SpatialWeights(renamed, Matrix, Scaling, Origin with
        {
            HasIds = true,
            KeptIslands = [.. Origin.KeptIslands.Select(Rename)],
            Unnamed = [.. Origin.Unnamed.Where(id => Rename(id) == id)],
        });
    }

    /// <summary>Spells W's ids as they are in <paramref name="ids"/> wherever the two differ only by zeros, as 1001, 01001 and 1001.0 do.</summary>
    /// <exception cref="BadInputException">Two ids of one list differ only in that way.</exception>
    public SpatialWeights MatchIdPadding(IEnumerable<string> ids)
    {
        static Dictionary<string, string> ByNumber(IdList list)
        {
            Dictionary<string, string> found = [];
            return list.FirstOrDefault(id => !found.TryAdd(UnitNames.Unpadded(id), id)) is { } clash
                ? throw new BadInputException($"The units {found[UnitNames.Unpadded(clash)]} and {clash} differ only by padding, so it cannot be ignored. Spell the ids alike in W and the data.") { Unit = clash }
                : found;
        }

        Dictionary<string, string> theirs = ByNumber(UnitNames.Checked(ids));
        _ = ByNumber(UnitIds);
        string[] respelt = [.. Units.Select(id => theirs.GetValueOrDefault(UnitNames.Unpadded(id), id))];
        return respelt.SequenceEqual(Units) ? this : WithIds(respelt);
    }

    /// <summary>Accepts the present <see cref="Islands"/>: their spatial lags are zero, and fits no longer warn of them.</summary>
    public SpatialWeights KeepIslands() => With(Origin with { KeptIslands = [.. Islands] });

    /// <summary>Leaves out the <see cref="Islands"/>, and any unit whose only neighbours they were. Select the remaining <see cref="Units"/> of the panel too.</summary>
    /// <exception cref="BadInputException">No unit would be left.</exception>
    public SpatialWeights DropIslands()
    {
        int[] left = [.. Enumerable.Range(0, Matrix.Size).Select(i => Matrix.ColumnsOf(i).Length - Matrix.ColumnsOf(i).Count(i))];
        var dropped = new Stack<int>(Enumerable.Range(0, Matrix.Size).Where(IsIsland));
        while (dropped.TryPop(out int island))
        {
            foreach (int unit in Matrix.Transpose.ColumnsOf(island))
            {
                if (unit != island && --left[unit] == 0)
                {
                    dropped.Push(unit);
                }
            }
        }

        return left.Max() > 0
            ? Subset(Units.Where((_, i) => left[i] > 0))
            : throw new BadInputException($"Dropping the islands of {Name} leaves no unit. Keep them, or give weights that link more units.") { File = Origin.File };
    }

    /// <summary>Adds, as islands, those of these units that W lacks. A file of links cannot name a unit that has none.</summary>
    /// <exception cref="BadInputException">The file counted another number of unnamed units.</exception>
    public SpatialWeights AddIslands(IEnumerable<string> ids)
    {
        string[] added = [.. UnitNames.Checked(ids).Where(id => UnitIds.IndexOf(id) < 0)];
        if (added.Length == 0)
        {
            return this;
        }

        if (Origin.Unnamed.IsEmpty)
        {
            var padded = new CsrMatrix([.. Matrix.Starts, .. Enumerable.Repeat(Matrix.Count, added.Length)], Matrix.Columns, Matrix.Values);
            return new SpatialWeights(new IdList([.. Units, .. added]), padded, Scaling, Origin);
        }

        var names = new Queue<string>(added);
        return added.Length <= Origin.Unnamed.Count
            ? WithIds(Units.Select(id => Origin.Unnamed.Contains(id) && names.Count > 0 ? names.Dequeue() : id))
            : throw new BadInputException($"{Name} has {Phrase.Count(Origin.Unnamed.Count, "unnamed island")}, but lacks {Phrase.Count(added.Length, "unit")} ({Phrase.List(added)}). Check that the ids agree.") { File = Origin.File, Unit = added[0] };
    }

    private WeightsOrigin OriginAmong(IdList kept) => Origin with
    {
        HasIds = true,
        KeptIslands = [.. Origin.KeptIslands.Where(id => kept.IndexOf(id) >= 0)],
        Unnamed = [.. Origin.Unnamed.Where(id => kept.IndexOf(id) >= 0)],
        ZeroDistances = [.. Origin.ZeroDistances.Select(pair => (Row: kept.IndexOf(Units[pair.Row]), Column: kept.IndexOf(Units[pair.Column]))).Where(pair => pair.Row >= 0 && pair.Column >= 0)],
    };
}
