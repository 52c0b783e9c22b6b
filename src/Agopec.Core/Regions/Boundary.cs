using System.Runtime.CompilerServices;

namespace Agopec.Core.Regions;

/// <summary>
/// The walls of a region in a tree of boxes, for queries that allocate nothing. Circles stay whole even where they
/// cross other walls: from inside the region, a hidden stretch of wall is never the nearest.
/// </summary>
internal sealed class Boundary
{
    /// <summary>The most walls in a leaf of the tree of boxes.</summary>
    private const int Leaf = 4;

    /// <summary>A share of a wall near its middle, at which no other ring is likely to have a vertex.</summary>
    private const double OffMiddle = 0.4871;

    [ThreadStatic]
    private static List<int>? nearby;

    private readonly Box[] boxes;

    /// <summary>
    /// For each wall, the least x of its ring; and for each node of the tree, the least of its walls'.
    /// </summary>
    private readonly double[] ringLefts;
    private readonly double[] nodeLefts;
    private readonly int[] order;
    private readonly int[] following;
    private readonly bool roundContainer;
    private readonly bool hasRoundWalls;

    /// <summary>For each edge: 1 if the region lies to its left, and −1 if to its right.</summary>
    private readonly Lazy<sbyte[]> sides;

    public Boundary(IEnumerable<Point[]> rings, Disc? container, IEnumerable<Disc> holes)
    {
        var walls = new List<Wall>();
        foreach (var ring in rings)
        {
            var first = walls.Count;
            walls.AddRange(
                ring.Select(
                    (p, k) =>
                        new Wall(p, ring[(k + 1) % ring.Length] - p, 0, first + (k + ring.Length - 1) % ring.Length)
                )
            );
        }

        foreach (
            var (centre, radius) in container is { } round ? holes.Append(round with { Radius = -round.Radius }) : holes
        )
        {
            walls.Add(new(centre, default, radius, walls.Count));
        }
        Walls = [.. walls];
        roundContainer = container is not null;
        hasRoundWalls = walls.Exists(wall => wall.IsRound);
        sides = new(Sides);
        order = [.. Enumerable.Range(0, Walls.Length)];
        following = new int[Walls.Length];
        for (var k = 0; k < Walls.Length; k++)
            following[Walls[k].Previous] = k;
        boxes = new Box[Math.Max(2, Walls.Length + Leaf)];
        ringLefts = new double[Walls.Length];
        for (var first = 0; first < Walls.Length; first = Walls[first].Previous + 1)
        {
            var ring = first..(Walls[first].Previous + 1);
            ringLefts.AsSpan(ring).Fill(Walls[ring].Min(wall => wall.Bounds.Left));
        }
        nodeLefts = new double[boxes.Length];
        Split(1, 0, Walls.Length, new (double, int)[Walls.Length]);
    }

    public Wall[] Walls { get; }

    /// <summary>The box around all walls.</summary>
    public Box Bounds => boxes[1];

    /// <summary>The edge that starts where this one ends.</summary>
    public int Following(int edge) => following[edge];

    public bool Contains(Point p)
    {
        var crossings = Crossings(1, 0, Walls.Length, p);
        var inRoundHole = crossings > Walls.Length;
        var inPolygon = crossings % 2 == 1;
        if (!roundContainer)
            return inPolygon && !inRoundHole;

        // In a round container the polygons are holes.
        return !inPolygon && !inRoundHole && (p - Walls[^1].Start).Length < -Walls[^1].Radius;
    }

    /// <summary>The plain distance to the nearest wall, or <paramref name="atMost"/> if none is nearer.</summary>
    public double Distance(Point p, double atMost = 1e150)
    {
        var least = atMost * atMost;
        var wall = 0;
        Nearest(1, 0, Walls.Length, p, ref least, ref wall);
        return Math.Sqrt(least);
    }

    /// <summary>The boundary's nearest point, and the wall that it lies on.</summary>
    public (Point Foot, int Wall) Nearest(Point p)
    {
        var least = double.MaxValue;
        var wall = 0;
        Nearest(1, 0, Walls.Length, p, ref least, ref wall);
        return (Walls[wall].Foot(p), wall);
    }

    /// <summary>
    /// The distance to the nearest wall, negative outside the region, and the direction in which it grows.
    /// </summary>
    public (double Depth, Point Inward) Depth(Point p)
    {
        var (depth, inward) = Depth(Nearest(p).Wall, p);

        // Where round walls cross others, the nearest may be a hidden one.
        return hasRoundWalls && depth > 0 && !Contains(p) ? (-depth, -1 * inward) : (depth, inward);
    }

    /// <summary>A place's signed distance from one wall, and the inward direction. Beside a corner the sign is right
    /// only if no other wall is nearer.</summary>
    [MethodImpl(Lanes.Inline)]
    public (double Depth, Point Inward) Depth(int index, Point p)
    {
        ref readonly var wall = ref Walls[index];
        var foot = wall.Foot(p);
        var share = wall.IsRound ? 0.5 : wall.Share(p);
        if (share is > 0 and < 1)
        {
            var normal = Inward(index, foot);
            return (normal.Dot(p - foot), normal);
        }

        var bisector = Inward(index, foot) + Inward(share <= 0 ? wall.Previous : following[index], foot);
        var sign = bisector.Dot(p - foot) < 0 ? -1 : 1;
        return (sign * (p - foot).Length, p == foot ? bisector.Unit : sign * (p - foot).Unit);
    }

    /// <summary>The normal of a wall, at a point of it, that points into the region.</summary>
    [MethodImpl(Lanes.Inline)]
    public Point Inward(int index, Point foot)
    {
        ref readonly var wall = ref Walls[index];
        return wall.IsRound
            ? Math.Sign(wall.Radius) * (foot - wall.Start).Unit
            : sides.Value[index] * wall.Along.Left.Unit;
    }

    /// <summary>Whether the region's angle at the start of an edge is under a half turn.</summary>
    public bool IsConvexAt(int edge) =>
        sides.Value[edge] * Walls[Walls[edge].Previous].Along.Cross(Walls[edge].Along) >= 0;

    /// <summary>Replaces <paramref name="found"/> with the walls that may come within reach of a segment.</summary>
    public void Along(Point from, Point to, double reach, List<int> found)
    {
        found.Clear();
        Along(1, 0, Walls.Length, new(from, to, reach), found);
    }

    /// <summary>Replaces <paramref name="found"/> with the walls that may run through a box.</summary>
    public void Within(Box box, List<int> found)
    {
        Near(box.Centre, new Point(box.Width, box.Height).Length / 2, found);
        found.RemoveAll(wall => !Walls[wall].Bounds.Meets(box));
    }

    /// <summary>
    /// How much of a convex polygon, anticlockwise around <paramref name="middle"/>, lies in the region.
    /// </summary>
    public Overlap Overlap(Point[] corners, Point middle, double rounding)
    {
        var walls = nearby ??= [];
        Near(middle, corners.Max(corner => (corner - middle).Length), walls);
        if (walls.Exists(wall => Walls[wall].Enters(corners, middle, rounding)))
            return Regions.Overlap.Part;
        return Contains(middle) ? Regions.Overlap.Whole : Regions.Overlap.None;
    }

    /// <summary>Replaces <paramref name="found"/> with the walls within reach.</summary>
    public void Near(Point p, double reach, List<int> found)
    {
        found.Clear();
        Near(1, 0, Walls.Length, p, reach * reach, found);
    }

    /// <summary>
    /// Whether the distance from <paramref name="p"/> has a local minimum on this wall. A corner belongs to the edge it
    /// starts.
    /// </summary>
    public bool Faces(int wall, Point p)
    {
        if (Walls[wall].IsRound)
            return true;
        var share = Walls[wall].Share(p);
        var previous = Walls[Walls[wall].Previous];
        return share < 1 && (share > 0 || previous.Share(p) >= 1);
    }

    /// <summary>Each ring is tried just beside its longest edge.</summary>
    private sbyte[] Sides()
    {
        var found = new sbyte[Walls.Length];
        for (var first = 0; first < Walls.Length; first = Walls[first].Previous + 1)
        {
            var ring = Walls[first..(Walls[first].Previous + 1)];
            var longest = ring.MaxBy(wall => wall.Length);
            var justLeft = longest.At(OffMiddle) + 1e-8 * longest.Along.Left;
            var inPolygon = Crossings(1, 0, Walls.Length, justLeft) % (Walls.Length + 1) % 2 == 1;
            found.AsSpan(first, ring.Length).Fill((sbyte)(inPolygon != roundContainer ? 1 : -1));
        }

        return found;
    }

    private void Split(int node, int from, int to, (double Place, int Wall)[] keys)
    {
        var box = Walls[order[from]].Bounds;
        var left = ringLefts[order[from]];
        for (var k = from + 1; k < to; k++)
        {
            box = box.Union(Walls[order[k]].Bounds);
            left = Math.Min(left, ringLefts[order[k]]);
        }
        boxes[node] = box;
        nodeLefts[node] = left;
        if (to - from <= Leaf)
            return;
        for (var k = from; k < to; k++)
        {
            var middle = Walls[order[k]].Start + 0.5 * Walls[order[k]].Along;
            keys[k] = (box.Width > box.Height ? middle.X : middle.Y, order[k]);
        }

        Selection.Halve(keys.AsSpan(from..to));
        for (var k = from; k < to; k++)
            order[k] = keys[k].Wall;
        Split(2 * node, from, (from + to) / 2, keys);
        Split(2 * node + 1, (from + to) / 2, to, keys);
    }

    /// <summary>
    /// The edges that a ray to the right crosses; a round hole that covers the point counts for more than all of them.
    /// Rings that lie wholly to the right are passed over, since the ray leaves each as often as it enters it.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private long Crossings(int node, int from, int to, Point p)
    {
        // An edge's end is taken from the next edge's start, which its box may miss by a rounding.
        ref readonly var box = ref boxes[node];
        var rounding = 1e-15 * (Math.Abs(box.Top) + Math.Abs(box.Bottom));
        if (p.Y < box.Bottom - rounding || p.Y > box.Top + rounding || p.X > box.Right || p.X < nodeLefts[node])
            return 0;
        if (to - from > Leaf)
            return Crossings(2 * node, from, (from + to) / 2, p) + Crossings(2 * node + 1, (from + to) / 2, to, p);
        long count = 0;
        for (var k = from; k < to; k++)
        {
            var index = order[k];
            if (p.X < ringLefts[index])
                continue;
            ref readonly var wall = ref Walls[index];
            if (wall.Radius > 0 && (p - wall.Start).Length <= wall.Radius)
                count += Walls.Length + 1;
            else if (
                !wall.IsRound
                && (wall.Start.Y > p.Y) != (Walls[following[index]].Start.Y > p.Y)
                && (wall.Along.Cross(p - wall.Start) > 0) == (wall.Along.Y > 0)
            )
            {
                count++;
            }
        }

        return count;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Nearest(int node, int from, int to, Point p, ref double least, ref int wall)
    {
        if (to - from <= Leaf)
        {
            for (var k = from; k < to; k++)
            {
                var squared = (Walls[order[k]].Foot(p) - p).LengthSquared;
                wall = squared < least ? order[k] : wall;
                least = double.MinNative(least, squared);
            }
            return;
        }

        var middle = (from + to) / 2;
        double low = boxes[2 * node].DistanceSquared(p);
        double high = boxes[2 * node + 1].DistanceSquared(p);
        if (low <= high && low < least)
            Nearest(2 * node, from, middle, p, ref least, ref wall);
        if (high < least)
            Nearest(2 * node + 1, middle, to, p, ref least, ref wall);
        if (low > high && low < least)
            Nearest(2 * node, from, middle, p, ref least, ref wall);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Along(int node, int from, int to, in Swath swath, List<int> found)
    {
        if (!swath.MayMeet(boxes[node]))
            return;
        if (to - from <= Leaf)
        {
            found.AddRange(order.AsSpan(from..to));
            return;
        }

        Along(2 * node, from, (from + to) / 2, swath, found);
        Along(2 * node + 1, (from + to) / 2, to, swath, found);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Near(int node, int from, int to, Point p, double reachSquared, List<int> found)
    {
        if (to - from <= Leaf)
        {
            for (var k = from; k < to; k++)
            {
                if ((Walls[order[k]].Foot(p) - p).LengthSquared <= reachSquared)
                    found.Add(order[k]);
            }

            return;
        }

        if (boxes[2 * node].DistanceSquared(p) <= reachSquared)
            Near(2 * node, from, (from + to) / 2, p, reachSquared, found);
        if (boxes[2 * node + 1].DistanceSquared(p) <= reachSquared)
            Near(2 * node + 1, (from + to) / 2, to, p, reachSquared, found);
    }
}
