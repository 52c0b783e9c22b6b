using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Polygonize;

namespace Agopec.Formats.Rasters;

/// <summary>Finds the polygons that a mask's cells make. A cell counts if it is neither 0 nor empty.</summary>
internal sealed class MaskTracer(Raster mask)
{
    private readonly Polygonizer polygonizer = new();
    private long edges;

    public static bool Counts(double cell) => cell != 0 && !double.IsNaN(cell);

    /// <summary>For each polygon its shell, then its holes.</summary>
    public List<Point[][]> Polygons()
    {
        // The edges are found in columns and rows, which are exact.
        for (var row = 0; row <= mask.Rows; row++)
            AddEdges(mask.Columns, at => Side(Counts(at, row - 1), Counts(at, row)), at => new(at, row));
        for (var column = 0; column <= mask.Columns; column++)
            AddEdges(mask.Rows, at => Side(Counts(column - 1, at), Counts(column, at)), at => new(column, at));
        return [.. polygonizer.GetPolygons().Cast<Polygon>().Where(IsCounted).Select(OnGround)];
    }

    /// <summary>Which of two neighbours counts: 1 or −1; 0 if both or neither, so that no edge lies between.</summary>
    private static int Side(bool first, bool second) => first.CompareTo(second);

    private bool Counts(int column, int row) =>
        column >= 0
        && column < mask.Columns
        && row >= 0
        && row < mask.Rows
        && Counts(mask.Values[row * mask.Columns + column]);

    /// <summary>Adds each run of like edges along a line of the grid.</summary>
    private void AddEdges(int cells, Func<int, int> sideAt, Func<int, Coordinate> corner)
    {
        var start = 0;
        var side = 0;
        for (var at = 0; at <= cells; at++)
        {
            var next = sideAt(at);
            if (next == side)
                continue;
            if (side != 0)
            {
                Limits.Require(++edges, Limits.Vertices, "or more corners in the mask");
                polygonizer.Add(Core.Regions.Polygons.Factory.CreateLineString([corner(start), corner(at)]));
            }
            start = at;
            side = next;
        }
    }

    /// <summary>The cell above and to the right of a polygon's first corner, by x and then y, lies in it.</summary>
    private bool IsCounted(Polygon face)
    {
        var corner = face.Shell.Coordinates.Min()!;
        return Counts((int)corner.X, (int)corner.Y);
    }

    private Point[][] OnGround(Polygon face) =>
        Array.ConvertAll(face.Rings(), ring =>
            Array.ConvertAll(ring, corner => mask.Corner + new Point(corner.X * mask.Cell.X, corner.Y * mask.Cell.Y))
        );
}
