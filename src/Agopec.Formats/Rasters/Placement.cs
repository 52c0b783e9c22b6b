using Agopec.Formats.Text;

namespace Agopec.Formats.Rasters;

/// <summary>Where a north-up raster lies.</summary>
/// <param name="TopLeft">The outer corner of its first cell.</param>
/// <param name="Cell">A cell's width and height.</param>
internal sealed record Placement(Point TopLeft, Point Cell)
{
    private static readonly string[] WorldFiles = [".tfw", ".tifw", ".tiffw", ".wld"];

    /// <summary>From the six numbers of GDAL's geotransform.</summary>
    public static Placement Of(double?[] transform) =>
        transform is [double left, > 0 and double width, 0, double top, 0, < 0 and double height]
            ? new(new(left, top), new(width, -height))
            : throw new InputException(
                "the raster is turned or mirrored, or its place is garbled; gdalwarp makes one that is north-up"
            );

    /// <summary>
    /// From the world file beside a raster, which places the first cell's centre; null if there is none.
    /// </summary>
    public static Placement? Beside(Source file)
    {
        if (WorldFiles.Select(file.Beside).FirstOrDefault(each => each is not null) is not { } world)
            return null;
        var numbers = world
            .Text()
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Numbers.Parse(word));
        return InputException.Within(Path.GetFileName(world.Name), () =>
            Of(
                numbers.ToArray() is [var width, var skewY, var skewX, var height, var x, var y]
                    ? [x - width / 2, width, skewX, y - height / 2, skewY, height]
                    : []
            )
        );
    }

    /// <summary>The lower left corner of so many rows.</summary>
    public Point Corner(int rows) => TopLeft - new Point(0, rows * Cell.Y);
}
