namespace Agopec.Core.Distance.Integration;

/// <summary>A convex polygon, anticlockwise.</summary>
internal readonly record struct Tile(Point[] Corners)
{
    public Point Middle { get; } = Mean(Corners);

    public static Tile Of(Box box) =>
        new([new(box.Left, box.Bottom), new(box.Right, box.Bottom), new(box.Right, box.Top), new(box.Left, box.Top)]);

    /// <summary>The least and the greatest of the corners' products with a direction.</summary>
    public (double Low, double High) Extent(Point direction)
    {
        var low = double.MaxValue;
        var high = double.MinValue;
        foreach (var corner in Corners)
        {
            low = double.MinNative(low, direction.Dot(corner));
            high = double.MaxNative(high, direction.Dot(corner));
        }
        return (low, high);
    }

    public double Width(Point direction)
    {
        var (low, high) = Extent(direction);
        return high - low;
    }

    /// <summary>The direction in which the tile is thinnest. It is normal to one of the edges.</summary>
    public Point Across()
    {
        var across = new Point(1, 0);
        var least = double.MaxValue;
        for (var k = 0; k < Corners.Length; k++)
        {
            var normal = (Corners[(k + 1) % Corners.Length] - Corners[k]).Unit.Left;
            var width = Width(normal);
            if (width >= least)
                continue;
            across = normal;
            least = width;
        }
        return across;
    }

    /// <summary>The ends of the chord through the middle, in a direction.</summary>
    public (Point From, Point To) Chord(Point direction)
    {
        var middle = Middle;
        var back = double.MinValue;
        var ahead = double.MaxValue;
        for (var k = 0; k < Corners.Length; k++)
        {
            var edge = Corners[(k + 1) % Corners.Length] - Corners[k];
            var rate = edge.Cross(direction);
            var reach = -edge.Cross(middle - Corners[k]) / rate;
            if (rate > 0)
                back = Math.Max(back, reach);
            else if (rate < 0)
                ahead = Math.Min(ahead, reach);
        }
        var (low, high) = Extent(direction);
        var here = direction.Dot(middle);
        return (
            middle + Math.Clamp(back, Math.Min(low - here, 0), 0) * direction,
            middle + Math.Clamp(ahead, 0, Math.Max(high - here, 0)) * direction
        );
    }

    public (Tile Below, Tile Above) Split(Cut cut) =>
        (
            new(ConvexPolygons.Below(Corners, cut.Height)),
            new(ConvexPolygons.Below(Corners, corner => -cut.Height(corner)))
        );

    private static Point Mean(Point[] corners)
    {
        Point sum = default;
        foreach (var corner in corners)
            sum += corner;
        return 1.0 / corners.Length * sum;
    }
}
