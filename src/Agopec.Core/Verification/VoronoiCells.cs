namespace Agopec.Core.Verification;

/// <summary>The Voronoi cells of some centres at plain distance, cut off at a frame.</summary>
internal sealed class VoronoiCells
{
    private readonly Point[] centres;
    private readonly Box frame;
    private readonly CellGrid grid = new();

    /// <summary>
    /// The distance between neighbours if the centres were spread evenly. Each search begins with it.
    /// </summary>
    private readonly double evenSpacing;

    public VoronoiCells(Point[] centres, Box frame)
    {
        this.centres = centres;
        this.frame = frame;
        evenSpacing = frame.Size / Math.Sqrt(centres.Length);
        grid.Build(centres, evenSpacing);
    }

    /// <summary>The distance from a place to its nearest centre.</summary>
    public double Distance(Point place)
    {
        var reach = evenSpacing;
        while (grid.Near(place, reach).IsEmpty)
            reach *= 2;
        var least = double.PositiveInfinity;
        foreach (var index in grid.Near(place, reach))
            least = Math.Min(least, (centres[index] - place).Length);
        return least;
    }

    /// <summary>A cell's vertices, anticlockwise. It has none if it misses the frame.</summary>
    public Point[] Cell(int index)
    {
        var centre = centres[index];
        Point[] cell =
        [
            new(frame.Left, frame.Bottom),
            new(frame.Right, frame.Bottom),
            new(frame.Right, frame.Top),
            new(frame.Left, frame.Top),
        ];

        // A centre can cut the cell only if it is within twice the distance of the cell's farthest vertex.
        var searched = 0.0;
        while (cell.Length > 0 && searched < 2 * cell.Max(vertex => (vertex - centre).Length))
        {
            var reach = Math.Max(evenSpacing, 2 * searched);
            foreach (var other in grid.Near(centre, reach))
            {
                var apart = (centres[other] - centre).Length;
                if (apart > 0 && apart >= searched)
                    cell = NearerPart(cell, centre, centres[other]);
            }

            searched = reach;
        }

        return cell;
    }

    /// <summary>
    /// The part of a convex polygon that is no nearer to <paramref name="other"/> than to the centre.
    /// </summary>
    private static Point[] NearerPart(Point[] polygon, Point centre, Point other)
    {
        var towards = other - centre;
        return ConvexPolygons.Below(polygon, vertex => (vertex - centre).Dot(towards) - towards.LengthSquared / 2);
    }
}
