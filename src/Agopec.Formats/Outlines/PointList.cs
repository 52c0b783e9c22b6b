using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>Points from a table: vertices or centres, as CSV or in Packomania's "index x y" form.</summary>
/// <param name="Points">The points, in order.</param>
/// <param name="Crs">Lon/lat, if the header names the columns so.</param>
/// <param name="Radius">The largest value of a radius column, if there is one.</param>
internal sealed record PointList(Point[] Points, Crs? Crs, double? Radius)
{
    public static PointList Read(string text)
    {
        var table = new NumberTable(text);
        var longitude = table.Find("longitude", "lon", "lng", "long");
        var latitude = table.Find("latitude", "lat");
        var x = table.Find("x", "easting", "east") ?? longitude;
        var y = table.Find("y", "northing", "north") ?? latitude;
        if (x is null || y is null)
        {
            var columns = table.Width - table.First;
            var indexed = table.IsIndex(table.First);
            if (columns < 2 || (columns > 3 && !indexed))
            {
                throw new InputException(
                    $"cannot tell which of {columns} column(s) are x and y; add a header row that names them, "
                        + "and if the numbers have decimal commas, separate them with semicolons"
                );
            }
            x = table.First + (columns > 2 && indexed ? 1 : 0);
            y = x + 1;
        }

        var radius = table.Find("radius", "r") is { } column ? table.Read(column).Max(row => row[0]) : (double?)null;
        return new(
            Array.ConvertAll(table.Read(x.Value, y.Value), row => new Point(row[0], row[1])),
            x == longitude ? Agopec.Crs.Wgs84 : null,
            radius
        );
    }
}
