using Agopec.Core.Media;
using Agopec.Core.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Candidate sites under a varying speed: the corners of blocks, each joined to its neighbours up to a knight's move
/// away, and the nodes of thoroughfares, barriers and the edge of the land. It is coarser than the verifier's network,
/// and a wave over it is ten times as quick. Immutable and shared.
/// </summary>
internal sealed class SiteNetwork
{
    private static readonly (int Columns, int Rows)[] KnightMoves = [(2, 1), (1, 2), (-1, 2), (-2, 1)];

    private readonly BlockNetwork rooms;

    public SiteNetwork(Terrain terrain, Blocks blocks)
    {
        Arena = terrain.Arena;
        rooms = new(
            terrain,
            blocks,
            divisions: 1,
            Arena.HasPoints ? Arena.Land.Shore(Arena.Margin, blocks.Side / 2) : []
        );
        long[] pairs = [.. RoomMates(), .. Knights()];
        Array.Sort(pairs);
        (FirstLinks, Links) = Joined([.. pairs.Where((pair, k) => k == 0 || pair != pairs[k - 1])]);
        Scale = (float)(Arena.TypicalRadius(blocks.Count) * 8);

        var fromWalls = new SiteWave(this);
        for (var node = 0; node < Places.Length; node++)
            fromWalls.Offer(node, (float)rooms.ExitTime(node));
        fromWalls.Run();
        var fromFixed = new SiteWave(this);
        foreach (var (node, time) in Arena.Fixed.SelectMany(rooms.Around))
            fromFixed.Offer(node, (float)time);
        fromFixed.Run();
        Room = new float[Places.Length];
        for (var node = 0; node < Room.Length; node++)
        {
            var radius = Math.Min(fromWalls.Times[node] - Arena.Margin + Arena.Gap / 2, fromFixed.Times[node] / 2);
            var isSite = node < rooms.RegularNodes || node >= rooms.FirstSite;
            var isCutOff = !Arena.HasPoints && float.IsPositiveInfinity(fromWalls.Times[node]);
            Room[node] = isSite && !isCutOff && MayStandAt(Places[node]) ? (float)radius : float.NegativeInfinity;
        }
    }

    public Arena Arena { get; }
    public Point[] Places => rooms.Network.Places;

    /// <summary>Each node's links in turn, and where each node's begin.</summary>
    public (int Node, float Time)[] Links { get; }
    public int[] FirstLinks { get; }

    /// <summary>The time across a few typical blocks.</summary>
    public float Scale { get; }

    /// <summary>
    /// For each node, the outer radius that the boundary and the fixed centres allow there; minus infinity where no
    /// centre may stand.
    /// </summary>
    public float[] Room { get; }

    /// <summary>The site nearest to a centre; null if there is none beside it.</summary>
    public int? Beside(Point centre) =>
        rooms
            .Around(centre)
            .Where(each => Room[each.Node] > float.NegativeInfinity)
            .OrderBy(each => each.Time)
            .Select(each => (int?)each.Node)
            .FirstOrDefault();

    private static long Pair(int one, int other) => (long)Math.Min(one, other) << 32 | (uint)Math.Max(one, other);

    private List<long> RoomMates()
    {
        List<long> pairs = [];
        foreach (var mates in rooms.Network.Rooms)
        {
            for (var k = 1; k < mates.Count; k++)
            {
                for (var earlier = 0; earlier < k; earlier++)
                    pairs.Add(Pair(mates[earlier], mates[k]));
            }
        }

        return pairs;
    }

    private List<long> Knights()
    {
        var blocks = rooms.Blocks;
        var corners = Enumerable
            .Range(0, rooms.RegularNodes)
            .ToDictionary(node =>
                (Array.BinarySearch(blocks.Xs, Places[node].X), Array.BinarySearch(blocks.Ys, Places[node].Y))
            );
        List<long> pairs = [];
        foreach (var ((column, row), node) in corners)
        {
            foreach (var move in KnightMoves)
            {
                if (corners.TryGetValue((column + move.Columns, row + move.Rows), out var other))
                    pairs.Add(Pair(node, other));
            }
        }

        return pairs;
    }

    private (int[] FirstLinks, (int, float)[] Links) Joined(long[] pairs)
    {
        var firsts = new int[Places.Length + 2];
        foreach (var pair in pairs)
        {
            firsts[(int)(pair >> 32) + 2]++;
            firsts[(int)pair + 2]++;
        }

        for (var node = 2; node < firsts.Length; node++)
            firsts[node] += firsts[node - 1];

        var links = new (int, float)[2 * pairs.Length];
        foreach (var pair in pairs)
        {
            var (one, other) = ((int)(pair >> 32), (int)pair);
            var mayBeBarred = rooms.MayBeBarred(rooms.RoomOf(0.5 * (Places[one] + Places[other])));
            var time = (float)(
                mayBeBarred
                    ? rooms.Terrain.Time(Places[one], Places[other])
                    : rooms.Terrain.Medium.Time(Places[one], Places[other])
            );
            links[firsts[one + 1]++] = (other, time);
            links[firsts[other + 1]++] = (one, time);
        }

        return (firsts, links);
    }

    private bool MayStandAt(Point place)
    {
        if (Arena.HasPoints)
            return Arena.Land.Confine(place, Arena.Margin) == place;

        return !rooms.MayBeBarred(rooms.RoomOf(place))
            || Arena.Region.Boundary.Depth(place).Depth > Arena.Land.Tolerance;
    }
}
