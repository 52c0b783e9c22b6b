using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Ground;

/// <summary>The mean slowness between the four corner sites of one cell and those of another.</summary>
[InlineArray(4)]
internal struct CornerSlownesses
{
    private Vector128<float> fromCorner;
}

/// <summary>
/// Gives the mean slowness between the corners of two cells of sites: a table's time over the graph's own length for
/// that offset. That takes the graph's error in each direction out, so that even ground is exact.
/// </summary>
internal sealed class CellPairs
{
    /// <summary>How many pairs are remembered. It is a power of two.</summary>
    private const int Remembered = 1 << 12;

    /// <summary>The directions of the graph's links in one quadrant, in order of their angle.</summary>
    private static readonly Point[] Directions =
    [
        new(1, 0),
        new(3, 1),
        new(2, 1),
        new(3, 2),
        new(1, 1),
        new(2, 3),
        new(1, 2),
        new(1, 3),
        new(0, 1),
    ];

    private readonly TableReader reader;
    private readonly SiteGrid grid;
    private readonly (long Key, CornerSlownesses Slownesses)[] recent = new (long, CornerSlownesses)[Remembered];

    /// <summary>
    /// The graph's length of an offset (x, y) is the greatest of the eight sums of these times |x| and |y|.
    /// </summary>
    private readonly Vector256<float> perX;
    private readonly Vector256<float> perY;

    public CellPairs(TableReader reader)
    {
        this.reader = reader;
        grid = reader.Table.Grid;
        var aspect = reader.Table.Graph.Nodes.Aspect;
        var units = Array.ConvertAll(Directions, link => new Point(link.X * aspect.X, link.Y * aspect.Y).Unit);
        Point[] normals = [.. units.Zip(units.Skip(1), (one, other) => 1 / (1 + one.Dot(other)) * (one + other))];
        perX = Vector256.Create(Array.ConvertAll(normals, normal => (float)normal.X));
        perY = Vector256.Create(Array.ConvertAll(normals, normal => (float)normal.Y));
    }

    [MethodImpl(Lanes.Inline)]
    public CornerSlownesses Between(int one, int other)
    {
        var key = ((long)one << 32 | (uint)other) + 1;
        ref var slot = ref recent[(int)(((ulong)key * 0x9E3779B97F4A7C15) >> 40) & (Remembered - 1)];
        if (slot.Key != key)
            slot = (key, Measure(one, other));
        return slot.Slownesses;
    }

    [MethodImpl(Lanes.Kernel)]
    private CornerSlownesses Measure(int one, int other)
    {
        Span<float> values = stackalloc float[16];
        Span<int> ends = [grid.Corner(other, 0), grid.Corner(other, 1), grid.Corner(other, 2), grid.Corner(other, 3)];
        var (total, known, unknown) = (0f, 0, 0);
        for (var from = 0; from < 4; from++)
        {
            var start = grid.Corner(one, from);
            var row = reader[start];
            for (var to = 0; to < 4; to++)
            {
                var ticks = row.TicksTo(ends[to]);
                var length = GraphLength(grid.Places[ends[to]] - grid.Places[start]);
                var slowness = length > 0 ? ticks / reader.Table.TicksPerTime / length : 0;
                values[4 * from + to] = slowness;
                if (ticks == SiteRow.Horizon || length == 0)
                    unknown |= 1 << (4 * from + to);
                else
                    (total, known) = (total + slowness, known + 1);
            }
        }

        // Beyond the horizon only a lower bound is known, and the other corners' mean is the best guess.
        var isSameSite = known == 0 && values.Contains(0);
        var mean = isSameSite ? (float)(1 / reader.Table.Graph.Paths.Domain.TypicalSpeed) : total / Math.Max(known, 1);
        for (var k = 0; k < values.Length; k++)
            values[k] = (unknown >> k & 1) == 0 ? values[k] : Math.Max(values[k], mean);
        var slownesses = default(CornerSlownesses);
        for (var from = 0; from < 4; from++)
            slownesses[from] = Vector128.Create<float>(values[(4 * from)..]);
        return slownesses;
    }

    [MethodImpl(Lanes.Inline)]
    private float GraphLength(Point offset)
    {
        var sums = perX * (float)Math.Abs(offset.X) + perY * (float)Math.Abs(offset.Y);
        var four = Vector128.MaxNative(sums.GetLower(), sums.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
    }
}
