using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// The slowness on a square grid over a region. Waves may run in the region and in a narrow band outside it,
/// so that they reach every wall. Immutable and shared.
/// </summary>
internal sealed class WaveGrid
{
    /// <summary>Blocked layers all round, so that stencils need no bounds checks.</summary>
    private const int Frame = 2;

    /// <summary>How many steps past a wall the waves may run.</summary>
    private const double Band = 1.5;
    private readonly List<(int Node, double Distance)> rim = [];

    public WaveGrid(Domain domain, double step)
    {
        var bounds = domain.Region.Bounds.Grown((Frame + Band) * step);
        Step = step;
        Origin = new(bounds.Left, bounds.Bottom);
        Columns = (int)(bounds.Width / step) + 2;
        Rows = (int)(bounds.Height / step) + 2;
        Slowness = new double[Columns * Rows];
        Inside = new bool[Columns * Rows];
        Array.Fill(Slowness, SpeedField.Blocked);

        // Where the gap is over twice the margin, the way between two circles may cut through a thin hole.
        Classify(
            domain,
            Frame,
            Frame,
            Columns - Frame,
            Rows - Frame,
            Band * step + Math.Max(0, -domain.OuterMargin) * domain.Fastest
        );
        var probe = new Probe();
        var places = new Point[Columns];
        var nodes = new int[Columns];
        for (var row = 0; row < Rows; row++)
        {
            var count = 0;
            for (var node = row * Columns; node < (row + 1) * Columns; node++)
            {
                if (Slowness[node] == 0)
                {
                    places[count] = Place(node);
                    nodes[count] = node;
                    count++;
                }
            }

            probe.Read(domain.Field, places.AsSpan(0, count), slopes: false);
            for (var k = 0; k < count; k++)
                Slowness[nodes[k]] = probe.SlownessAt(k);
        }
    }

    public double Step { get; }

    public Point Origin { get; }

    public int Columns { get; }

    public int Rows { get; }

    public double[] Slowness { get; }

    public bool[] Inside { get; }

    /// <summary>The nodes of the region that lie beside a wall, with their plain distance from it.</summary>
    public IReadOnlyList<(int Node, double Distance)> Rim => rim;

    [MethodImpl(Lanes.Inline)]
    public Point Place(int node)
    {
        var (row, column) = Math.DivRem((uint)node, (uint)Columns);
        return new(Origin.X + Step * (int)column, Origin.Y + Step * (int)row);
    }

    /// <summary>The node nearest to a point, at least <paramref name="inset"/> nodes from the grid's edge.</summary>
    public int Nearest(Point p, int inset = Frame) =>
        (int)Math.Clamp((p.Y - Origin.Y) / Step + 0.5, inset, Rows - 1 - inset) * Columns
        + (int)Math.Clamp((p.X - Origin.X) / Step + 0.5, inset, Columns - 1 - inset);

    /// <summary>
    /// Opens the nodes that waves may use, by marking their slowness 0. Blocks far from any wall are settled whole.
    /// </summary>
    private void Classify(Domain domain, int left, int bottom, int right, int top, double band)
    {
        var centre = Origin + Step / 2 * new Point(left + right - 1, bottom + top - 1);
        var spread = Step / 2 * new Point(right - left - 1, top - bottom - 1).Length;
        var distance = domain.Region.Boundary.Distance(centre, 1.01 * (spread + band));
        if (distance <= spread + band && spread > 0)
        {
            if (right - left > top - bottom)
            {
                Classify(domain, left, bottom, (left + right) / 2, top, band);
                Classify(domain, (left + right) / 2, bottom, right, top, band);
            }
            else
            {
                Classify(domain, left, bottom, right, (bottom + top) / 2, band);
                Classify(domain, left, (bottom + top) / 2, right, top, band);
            }

            return;
        }

        var inside = domain.Region.Boundary.Contains(centre);
        if (inside && distance <= Band * Step)
            rim.Add((bottom * Columns + left, distance));
        for (var row = bottom; row < top && (inside || distance <= band); row++)
        {
            Slowness.AsSpan(row * Columns + left, right - left).Clear();
            Inside.AsSpan(row * Columns + left, right - left).Fill(inside);
        }
    }
}
