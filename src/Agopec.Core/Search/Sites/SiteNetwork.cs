using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Candidate sites under a varying speed: the corners of blocks, each joined to its neighbours up to a knight's move
/// away, and the nodes of thin roads, barriers and the edge of the land. It is coarser than the verifier's network,
/// and a wave over it is ten times as quick. Immutable and shared.
/// </summary>
internal sealed class SiteNetwork
{
    /// <summary>
    /// The longer links between blocks' corners, which make the network's times depend less on direction.
    /// </summary>
    private static readonly (int Columns, int Rows)[] KnightMoves = [(2, 1), (1, 2), (-1, 2), (-2, 1)];

    private readonly BlockNetwork blockNetwork;

    /// <param name="paths">Gives the times.</param>
    /// <param name="blocks">The blocks.</param>
    /// <param name="givenSites">More places that get nodes, which come last.</param>
    public SiteNetwork(PathSpace paths, Blocks blocks, IEnumerable<Point>? givenSites = null)
    {
        Domain = paths.Domain;
        blockNetwork = new(
            paths,
            blocks,
            [
                .. Domain.ConfinesOnlyCentres ? Domain.Feasible.EdgeSites(Domain.Margin, blocks.Side / 2) : [],
                .. givenSites ?? [],
            ]
        );
        long[] pairs = [.. CliquePairs(), .. Knights()];
        Array.Sort(pairs);
        (FirstLinks, Links) = Joined([.. pairs.Where((pair, k) => k == 0 || pair != pairs[k - 1])]);
        Scale = (float)(Domain.TypicalRadius(blocks.Count) * 8);

        var fromWalls = new SiteWave(this);
        for (var node = 0; node < Places.Length; node++)
            fromWalls.Offer(node, (float)blockNetwork.ExitTime(node));
        fromWalls.Run();
        var fromFixed = new SiteWave(this);
        foreach (var (node, time, _) in Domain.Fixed.SelectMany(blockNetwork.Around))
            fromFixed.Offer(node, (float)time);
        fromFixed.Run();
        LargestRadii = new float[Places.Length];
        for (var node = 0; node < LargestRadii.Length; node++)
        {
            var radius = Math.Min(Domain.Outer(fromWalls.Times[node] - Domain.Margin), fromFixed.Times[node] / 2);
            var isSite = node < blockNetwork.RegularNodes || node >= blockNetwork.FirstSite;
            var isCutOff = !Domain.ConfinesOnlyCentres && float.IsPositiveInfinity(fromWalls.Times[node]);
            LargestRadii[node] =
                isSite && !isCutOff && MayStandAt(Places[node]) ? (float)radius : float.NegativeInfinity;
        }
    }

    public Domain Domain { get; }
    public Point[] Places => blockNetwork.Network.Places;

    /// <summary>Each node's links in turn, and where each node's begin.</summary>
    public (int Node, float Time)[] Links { get; }
    public int[] FirstLinks { get; }

    /// <summary>The time across a few typical blocks.</summary>
    public float Scale { get; }

    /// <summary>
    /// For each node, the outer radius that the boundary and the fixed centres allow there; minus infinity where no
    /// centre may stand.
    /// </summary>
    public float[] LargestRadii { get; }

    /// <summary>The nodes from this index on lie on the edge of the land, or were given.</summary>
    public int FirstSite => blockNetwork.FirstSite;

    /// <inheritdoc cref="BlockNetwork.Around"/>
    public List<Entry> Around(Point centre) => blockNetwork.Around(centre);

    /// <summary>The site nearest to a centre; null if there is none beside it.</summary>
    public int? Beside(Point centre) =>
        blockNetwork
            .Around(centre)
            .Where(each => LargestRadii[each.Node] > float.NegativeInfinity)
            .OrderBy(each => each.Time)
            .Select(each => (int?)each.Node)
            .FirstOrDefault();

    private static long Pair(int one, int other) => (long)Math.Min(one, other) << 32 | (uint)Math.Max(one, other);

    private List<long> CliquePairs()
    {
        List<long> pairs = [];
        foreach (var mates in blockNetwork.Network.Cliques)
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
        var blocks = blockNetwork.Blocks;
        var corners = Enumerable
            .Range(0, blockNetwork.RegularNodes)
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
            var mayBeBarred = blockNetwork.MayBeBarred(blockNetwork.CliqueOf(0.5 * (Places[one] + Places[other])));
            var time = (float)(
                mayBeBarred
                    ? blockNetwork.PathSpace.Time(Places[one], Places[other])
                    : blockNetwork.PathSpace.Integrator.Time(Places[one], Places[other])
            );
            links[firsts[one + 1]++] = (other, time);
            links[firsts[other + 1]++] = (one, time);
        }

        return (firsts, links);
    }

    private bool MayStandAt(Point place)
    {
        if (Domain.ConfinesOnlyCentres)
            return Domain.Feasible.Confine(place, Domain.Margin) == place;

        return !blockNetwork.MayBeBarred(blockNetwork.CliqueOf(place))
            || Domain.Region.Boundary.Depth(place).Depth > Domain.Feasible.Tolerance;
    }
}
