namespace SpatialPanel.Weights;

/// <summary>What stops a fit from using a W, and what it warns of.</summary>
internal static class WeightsChecks
{
    public static IEnumerable<BadInputException> Obstacles(SpatialWeights w)
    {
        if (w.LinkCount == 0)
        {
            yield return new BadInputException($"{w.Name} has no links, so its spatial terms are all zero. Leave the role out, or give weights that link some units.") { File = w.Origin.File };
        }

        if (w.OwnNeighbours is [string first, ..] own)
        {
            yield return new BadInputException(
                $"{w.Name} has a diagonal, as kernel weights do: it is not zero for {Phrase.Count(own.Length, "unit")} ({Phrase.List(own)}). The models need a zero diagonal; remove it with DropDiagonal() or --diagonal drop.")
            { File = w.Origin.File, Unit = first };
        }

        if (w.Origin.LooksLikeDistances)
        {
            yield return new BadInputException(
                $"The values of {w.Name} look like distances, which as weights would give the farthest neighbour the most. Say what to do with them: "
                + "InvertDistances(), Binarize() or KeepValues(); or --distances inverse|inverse-square|binary|keep.")
            { File = w.Origin.File };
        }
    }

    public static IEnumerable<string> Doubts(SpatialWeights w)
    {
        string[] undecided = [.. w.Islands.Where(id => !w.Origin.KeptIslands.Contains(id)).Order(StringComparer.Ordinal)];
        if (undecided.Length > 0)
        {
            yield return $"W has {Phrase.Count(undecided.Length, "unit")} without neighbours, whose spatial lags are zero: {Phrase.List(undecided, 20)}. "
                + "Decide on these islands with KeepIslands(), DropIslands() or LinkIslands(locations); or --islands keep|drop|nearest.";
        }

        if (w.Matrix.Values.Count(value => value < 0) is > 0 and int negative)
        {
            yield return $"W has {Phrase.Count(negative, "negative weight")}. Check that they are meant, and are not codes for missing values.";
        }

        if (w.Origin.MayBeUndirected && w.LinkCount > 0 && w.Entries().All(link => link.Row == link.Column || w.Matrix.Find(link.Column, link.Row) < 0))
        {
            yield return "No link of W is mutual. If its file lists each pair of neighbours once, use Symmetrize() or --symmetrize.";
        }

        foreach (string warning in w.Origin.Warnings)
        {
            yield return warning;
        }
    }
}
