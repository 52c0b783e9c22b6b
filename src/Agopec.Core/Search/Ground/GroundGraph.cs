using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// The graph in which the search finds travel times. Each node is linked, in 32 directions, to the nodes of the 7 × 7
/// block around it. A link takes the exact time of its straight segment, so a path on even ground is at most 1.3% too
/// long. The times are stored by offset, so that a wave reads a row of the block as one vector. Shared between threads.
/// </summary>
internal sealed class GroundGraph
{
    /// <summary>The rows of a node's block.</summary>
    public const int BlockRows = 2 * GraphNodes.Reach + 1;

    /// <summary>The stored links of one node: eight to a row of its block, of which the last is closed.</summary>
    public const int LinksPerNode = 8 * BlockRows;

    /// <summary>
    /// A link is stored as the leading bits of a float, with six bits of exponent and ten of mantissa.
    /// </summary>
    private const int DroppedBits = 13;

    /// <summary>The code of a link that no path may take.</summary>
    private const ushort Closed = ushort.MaxValue;

    /// <summary>The least time that can be stored is the time of a step at the greatest speed, over this.</summary>
    private const double HeadRoom = 1024;

    /// <summary>Times up to two to this power, times the least that can be stored, are those of open paths.</summary>
    private const int OpenOctaves = 56;

    /// <summary>
    /// A place that is not a node is linked to the nodes up to this many columns and rows from its cell.
    /// </summary>
    private const int EntryReach = 1;

    /// <summary>The share of the nodes whose links may be quicker than <see cref="FastLink"/>.</summary>
    private const double FastShare = 0.01;

    /// <summary>The nodes that are sampled for that.</summary>
    private const int FastSamples = 2_000;

    /// <summary>The offsets of half of the links. A node's other links are those of its neighbours, reversed.</summary>
    private static readonly (int Columns, int Rows)[] Forward =
    [
        .. from rows in Enumerable.Range(0, GraphNodes.Reach + 1)
        from columns in Enumerable.Range(-GraphNodes.Reach, BlockRows)
        where (rows > 0 || columns > 0) && System.Numerics.BigInteger.GreatestCommonDivisor(rows, columns).IsOne
        select (columns, rows),
    ];

    private readonly Lazy<bool>[] linkedRows;
    private readonly int leastBits;
    private int nextRow;

    /// <summary>Places the nodes. The graph can be used once <see cref="Link"/> has returned.</summary>
    public GroundGraph(PathSpace paths, Blocks lines, int cellsPerStep)
    {
        Paths = paths;
        Nodes = new(paths, lines, cellsPerStep);
        var least = (float)Math.ScaleB(1, Math.ILogB(Nodes.Step / paths.Domain.Fastest / HeadRoom));
        leastBits = BitConverter.SingleToInt32Bits(least);
        LongestTime = MathF.ScaleB(least, OpenOctaves);
        Links = GC.AllocateUninitializedArray<ushort>(Nodes.Count * LinksPerNode);
        Array.Fill(Links, Closed);
        linkedRows = [.. Enumerable.Range(0, lines.Ys.Length).Select(row => new Lazy<bool>(() => LinkRow(row)))];
        FastLink = SampledFastLink(least);
    }

    public PathSpace Paths { get; }

    public GraphNodes Nodes { get; }

    /// <summary>The coded times of each node's links in turn, row by row of its block.</summary>
    public ushort[] Links { get; }

    /// <summary>The bits that are added to a link's code to decode it.</summary>
    public Vector256<int> LeastBits => Vector256.Create(leastBits);

    /// <summary>A longer time is that of a path through a closed link.</summary>
    public float LongestTime { get; }

    /// <summary>The time of a link on the fastest ground.</summary>
    public float FastLink { get; }

    /// <summary>The times of a row of links.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Decoded(Vector128<ushort> codes, Vector256<int> leastBits) =>
        ((Vector256.WidenLower(codes.ToVector256Unsafe()).AsInt32() << DroppedBits) + leastBits).AsSingle();

    /// <summary>The time of one link.</summary>
    [MethodImpl(Lanes.Inline)]
    public static float Decoded(ushort code, int leastBits) =>
        BitConverter.Int32BitsToSingle((code << DroppedBits) + leastBits);

    /// <summary>Works the links out. Threads that call it at the same time share the work.</summary>
    public void Link(CancellationToken stop)
    {
        while (
            nextRow < linkedRows.Length && Interlocked.Increment(ref nextRow) - 1 is var row && row < linkedRows.Length
        )
        {
            _ = linkedRows[row].Value;
            stop.ThrowIfCancellationRequested();
        }

        // Some rows may still be in other threads' hands.
        foreach (var linked in linkedRows)
            _ = linked.Value;
    }

    /// <summary>The time of the quicker of the links from a node to its right and upper neighbours.</summary>
    public float ShortestLink(int node)
    {
        var code = Math.Min(Links[node * LinksPerNode + Slot(1, 0)], Links[node * LinksPerNode + Slot(0, 1)]);
        return Decoded(code, leastBits);
    }

    /// <summary>The open nodes around a place, with the times of the straight ways to them.</summary>
    public List<(int Node, float Time)> Entries(Point place)
    {
        List<(int, float)> entries = [];
        var corner = Nodes.Below(place);
        for (var rows = -EntryReach; rows <= 1 + EntryReach; rows++)
        {
            for (var columns = -EntryReach; columns <= 1 + EntryReach; columns++)
            {
                var node = corner + rows * Nodes.Width + columns;
                if (Nodes.IsOpen[node] && TimeTo(node, place) is var time && time < LongestTime)
                    entries.Add((node, (float)time));
            }
        }

        return entries;
    }

    /// <summary>The time of the straight way from an open node to a place.</summary>
    public double TimeTo(int node, Point place) => Time(place, Nodes.Places[node], Nodes.Clearances[node]);

    /// <summary>The nodes by which a wave came to a node, from that node back to where the wave began.</summary>
    /// <param name="node">The node.</param>
    /// <param name="times">The wave's times.</param>
    [MethodImpl(Lanes.Kernel)]
    public List<int> WayBack(int node, float[] times)
    {
        List<int> way = [];
        while (node >= 0)
        {
            way.Add(node);
            node = Previous(node, times);
        }

        return way;
    }

    /// <summary>The least time at which a wave can come to a node from its neighbours; infinite if it cannot.</summary>
    [MethodImpl(Lanes.Kernel)]
    public float FromNeighbours(int node, float[] times)
    {
        var least = Vector256.Create(float.PositiveInfinity);
        for (var row = 0; row < BlockRows; row++)
            least = Vector256.MinNative(least, Vector256.Create(times, FirstOfRow(node, row)) + LinksOfRow(node, row));
        var four = Vector128.MinNative(least.GetLower(), least.GetUpper());
        var time = Math.Min(Math.Min(four[0], four[1]), Math.Min(four[2], four[3]));
        return time < LongestTime ? time : float.PositiveInfinity;
    }

    [MethodImpl(Lanes.Inline)]
    private int FirstOfRow(int node, int row) => node + (row - GraphNodes.Reach) * Nodes.Width - GraphNodes.Reach;

    [MethodImpl(Lanes.Inline)]
    private Vector256<float> LinksOfRow(int node, int row) =>
        Decoded(Vector128.Create(Links, node * LinksPerNode + 8 * row), LeastBits);

    /// <summary>The neighbour from which a wave reached a node; −1 if the wave began there.</summary>
    [MethodImpl(Lanes.Kernel)]
    private int Previous(int node, float[] times)
    {
        var own = Vector256.Create(times[node]);
        for (var row = 0; row < BlockRows; row++)
        {
            var first = FirstOfRow(node, row);
            var theirs = Vector256.Create(times, first);
            var through = theirs + LinksOfRow(node, row);
            var leads = Vector256.LessThanOrEqual(through, own) & Vector256.LessThan(theirs, own);
            if (leads.ExtractMostSignificantBits() is > 0 and var lanes)
                return first + System.Numerics.BitOperations.TrailingZeroCount(lanes);
        }

        return -1;
    }

    private static int Slot(int columns, int rows) => 8 * (rows + GraphNodes.Reach) + columns + GraphNodes.Reach;

    /// <summary>The time along a segment, which is sure to meet no wall if it is shorter than the clearance.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Time(Point from, Point to, double clearance) =>
        (to - from).LengthSquared < clearance * clearance ? Paths.Integrator.Time(from, to) : Paths.Time(from, to);

    [MethodImpl(Lanes.Kernel)]
    private bool LinkRow(int row)
    {
        var (places, isOpen, clearances) = (Nodes.Places, Nodes.IsOpen, Nodes.Clearances);
        for (var node = Nodes.At(0, row); node < Nodes.At(Nodes.Lines.Xs.Length, row); node++)
        {
            foreach (var (columns, rows) in isOpen[node] ? Forward : [])
            {
                var other = node + rows * Nodes.Width + columns;
                if (!isOpen[other])
                    continue;
                var code = Coded(Time(places[node], places[other], clearances[node] + clearances[other]));
                Links[node * LinksPerNode + Slot(columns, rows)] = code;
                Links[other * LinksPerNode + Slot(-columns, -rows)] = code;
            }
        }

        return true;
    }

    private ushort Coded(double time)
    {
        if (!(time < LongestTime))
            return Closed;
        var bits = BitConverter.SingleToInt32Bits((float)time) - leastBits;
        return (ushort)Math.Max(0, (bits + (1 << (DroppedBits - 1))) >> DroppedBits);
    }

    private float SampledFastLink(float least)
    {
        var random = new SeededRandom(0);
        var slownesses = Enumerable
            .Range(0, FastSamples)
            .Select(_ => random.Below(Nodes.Count))
            .Where(node => Nodes.IsOpen[node])
            .Select(node => Paths.Domain.SlownessAt(Nodes.Places[node]))
            .Append(1 / Paths.Domain.TypicalSpeed)
            .Order()
            .ToList();
        return Math.Max(
            least,
            (float)(Math.Min(Nodes.Aspect.X, Nodes.Aspect.Y) * slownesses[(int)(FastShare * slownesses.Count)])
        );
    }
}
