using System.Runtime.CompilerServices;

namespace SpatialPanel.Kernel;

/// <summary>Colours units so that equal colours lie far apart: each takes the colour that a search from it meets last.</summary>
internal static class Colouring
{
    // Bounds the search around hubs and in dense graphs.
    private const int LinksSearchedPerColour = 40;
    private const int MostStrips = 16;

    public static int[] Spread(Graph graph, int count)
    {
        var colours = new int[graph.Size];
        Array.Fill(colours, -1);

        // The kernel's order is breadth first, so thick runs of units are strips of the map. Even strips are coloured side
        // by side, then odd ones; no strip reads another of its own round, so threads change nothing.
        long thickness = 3L * graph.Width() * (long)Math.Sqrt(count);
        int strips = graph.Size < 20_000 ? 1 : (int)Math.Clamp(graph.Size / thickness / 4 * 4, 1, MostStrips);
        int length = (graph.Size + strips - 1) / strips;
        for (int round = 0; round < Math.Min(2, strips); round++)
        {
            Work.Report("Colouring W", round / 2.0);
            int parity = round;
            int[] settled = [.. colours];
            Work.Each((strips + 1 - parity) / 2, pair =>
            {
                int first = ((2 * pair) + parity) * length, end = Math.Min(graph.Size, first + length);
                int[] own = [.. settled];
                ColourRun(graph, count, own, first, end);
                own.AsSpan(first..end).CopyTo(colours.AsSpan(first));
            });
        }

        return colours;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ColourRun(Graph graph, int count, int[] colours, int first, int end)
    {
        var unitSeenBy = new int[graph.Size];
        var colourSeenBy = new int[count];
        var queue = new int[(LinksSearchedPerColour * count) + 1];
        for (int unit = first; unit < end; unit++)
        {
            if (unit % 4096 == 0)
            {
                Work.ThrowIfCancelled();
            }

            int stamp = unit + 1, unmet = count, budget = LinksSearchedPerColour * count, tail = 1;
            (queue[0], unitSeenBy[unit]) = (unit, stamp);
            for (int head = 0; head < tail && unmet > 1 && budget > 0; head++)
            {
                ReadOnlySpan<int> neighbours = graph.Neighbours(queue[head]);
                neighbours = neighbours[..Math.Min(neighbours.Length, budget)];
                budget -= neighbours.Length;
                foreach (int other in neighbours)
                {
                    if (unitSeenBy[other] != stamp)
                    {
                        (unitSeenBy[other], queue[tail++]) = (stamp, other);
                        if (colours[other] is >= 0 and int colour && colourSeenBy[colour] != stamp && unmet > 1)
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
                chosen = chosen + 1 == count ? 0 : chosen + 1;
            }

            colours[unit] = chosen;
        }
    }
}
