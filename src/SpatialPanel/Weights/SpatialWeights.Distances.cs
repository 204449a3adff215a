using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel;

public sealed partial class SpatialWeights
{
    /// <summary>Binary links from each unit to its nearest others. W is not symmetric. A fit warns of ties and shared places.</summary>
    /// <param name="locations">Where the units are.</param>
    /// <param name="count">How many neighbours each unit gets.</param>
    /// <param name="includeTies">Whether all units tied for the last place are neighbours; by default those whose ids come first as text are.</param>
    public static SpatialWeights Nearest(Locations locations, int count, bool includeTies = false)
    {
        NeighbourSearch search = SearchOf(locations);
        if (count < 1 || count >= locations.Ids.Count)
        {
            throw new BadInputException($"The number of nearest neighbours must be at least 1 and less than the {Phrase.Count(locations.Ids.Count, "unit")}; it is {count}.");
        }

        WeightsLimits.Require(locations.Ids.Count, (double)locations.Ids.Count * count, "Ask for fewer neighbours.");
        CsrMatrix links = search.Links(unit => search.Nearest(unit, count, includeTies), "Ask for fewer neighbours.");
        string? ties = search.Tied.Count == 0 ? null
            : $"Equally distant units tied for the last nearest neighbour of {Phrase.Count(search.Tied.Count, "unit")} ({Phrase.List(search.Tied.Order(StringComparer.Ordinal))}), and the first by id was taken. To take them all, use includeTies or --include-ties.";
        return new SpatialWeights(locations.Ids, links, origin: locations.Origin.Warn(SharedPlaces(search)).Warn(ties));
    }

    /// <summary>Binary links between the units that are at most a distance apart: kilometres on the globe, else the coordinates' unit.</summary>
    public static SpatialWeights DistanceBand(Locations locations, double distance)
    {
        NeighbourSearch search = SearchOf(locations);
        return new SpatialWeights(locations.Ids, Band(search, distance), origin: locations.Origin.Warn(SharedPlaces(search)));
    }

    /// <summary>The weight 1 / d^power between units at distance d.</summary>
    /// <param name="locations">Where the units are; no two in one place.</param>
    /// <param name="power">How fast the weight falls.</param>
    /// <param name="cutoff">The greatest distance that is linked. Without one W is dense.</param>
    public static SpatialWeights InverseDistance(Locations locations, double power = 1, double cutoff = double.PositiveInfinity)
    {
        RequirePower(power);
        NeighbourSearch search = SearchOf(locations);
        if (search.Duplicates() is [string[] together, ..])
        {
            throw new BadInputException($"The units {Phrase.List(together)} are in one place, and a distance of zero has no inverse. Separate or merge them, or use nearest neighbours or a distance band.") { Unit = together[0] };
        }

        CsrMatrix distances = Band(search, cutoff).Map((i, j, _) => locations.DistanceOf(search.Chord(i, j)));
        return new SpatialWeights(locations.Ids, distances, origin: locations.Origin).InvertDistances(power);
    }

    /// <summary>Links each of the <see cref="Islands"/> both ways to its nearest unit, with the least weight in W. A scaled W is scaled again.</summary>
    /// <exception cref="BadInputException">A unit has no location, or W is row-standardised or holds distances.</exception>
    public SpatialWeights LinkIslands(Locations locations)
    {
        if (Islands.Count == 0)
        {
            return this;
        }

        if (Scaling == WeightsScaling.Row || Origin.LooksLikeDistances || Matrix.Size < 2)
        {
            throw new BadInputException("Islands can be linked only among two or more units, before rows are standardised and after distances are turned into weights.") { File = Origin.File };
        }

        NeighbourSearch search = SearchOf(locations?.Subset(Units));
        double weight = Matrix.Values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        IEnumerable<(int, int, double)> added = Islands.Select(UnitIds.IndexOf)
            .Select(island => (Row: island, Column: search.Nearest(island, 1, includeTies: false)[0]))
            .SelectMany(pair => new[] { pair, (Row: pair.Column, Column: pair.Row) })
            .Distinct()
            .Where(pair => Matrix.Find(pair.Row, pair.Column) < 0)
            .Select(pair => (pair.Row, pair.Column, weight));
        return Derive(UnitIds, CsrMatrix.FromEntries(Matrix.Size, Entries().Concat(added)), Origin);
    }

    private static NeighbourSearch SearchOf(Locations? locations) => new(locations ?? throw new BadInputException("The locations are null."));

    private static CsrMatrix Band(NeighbourSearch search, double distance) => distance > 0
        ? search.Links(unit => search.Within(unit, distance), "Give a shorter distance as the cut-off.")
        : throw new BadInputException($"The greatest distance between neighbours must be positive; it is {Phrase.Number(distance)}.");

    private static string? SharedPlaces(NeighbourSearch search) => search.Duplicates() is { Count: > 0 } groups
        ? $"Several units have the same coordinates in {Phrase.Count(groups.Count, "place")} ({Phrase.List(groups.Select(group => string.Join(" = ", group.Take(5))), 3)}). Check that they are not duplicates."
        : null;
}
