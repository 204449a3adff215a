namespace SpatialPanel.Kernel;

/// <summary>Colours units so that equal colours lie far apart: each takes the colour that a search from it meets last.</summary>
internal static class Colouring
{
    // Bounds the search around hubs and in dense graphs.
    private const int LinksSearchedPerColour = 60;

    public static int[] Spread(Graph graph, int count)
    {
        var colours = new int[graph.Size];
        Array.Fill(colours, -1);
        var unitSeenBy = new int[graph.Size];
        var colourSeenBy = new int[count];
        var queue = new int[graph.Size];
        for (int unit = 0; unit < graph.Size; unit++)
        {
            if (unit % 4096 == 0)
            {
                Work.Report("Colouring W", unit / (double)graph.Size);
            }

            int stamp = unit + 1, unmet = count, budget = LinksSearchedPerColour * count, tail = 1;
            (queue[0], unitSeenBy[unit]) = (unit, stamp);
            for (int head = 0; head < tail && unmet > 1 && budget > 0; head++)
            {
                ReadOnlySpan<int> neighbours = graph.Neighbours(queue[head]);
                for (int k = 0; k < neighbours.Length && unmet > 1 && budget-- > 0; k++)
                {
                    int other = neighbours[k];
                    if (unitSeenBy[other] != stamp)
                    {
                        (unitSeenBy[other], queue[tail++]) = (stamp, other);
                        if (colours[other] is >= 0 and int colour && colourSeenBy[colour] != stamp)
                        {
                            colourSeenBy[colour] = stamp;
                            unmet--;
                        }
                    }
                }
            }

            int chosen = unit % count;
            while (colourSeenBy[chosen] == stamp)
            {
                chosen = (chosen + 1) % count;
            }

            colours[unit] = chosen;
        }

        return colours;
    }
}
