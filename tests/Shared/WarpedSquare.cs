using System.Numerics;

namespace Agopec.Tests.Shared;

/// <summary>
/// The unit square, seen through the conformal map w = exp(z) − c. Under the speed exp(−x), travel time is plain
/// distance between the images, so the square's best radii are the best radii here, however the speed is spelt.
/// </summary>
internal static class WarpedSquare
{
    private const int VerticesPerSide = 200;

    private static readonly Complex Shift = new(0.3, -0.5);

    private static readonly Point[] Outline =
    [
        .. from turn in new[] { Complex.One, Complex.ImaginaryOne, -Complex.One, -Complex.ImaginaryOne }
        from step in Enumerable.Range(0, VerticesPerSide)
        let place = Complex.Log(
            new Complex(0.5, 0.5) + turn * new Complex((double)step / VerticesPerSide - 0.5, -0.5) + Shift
        )
        select new Point(place.Real, place.Imaginary),
    ];

    public static Problem Formula { get; } = new(Shape.Polygon(Outline)) { Speed = Speed.Formula("exp(-x)") };

    /// <summary>The problem with its speed as a raster of this many rows.</summary>
    public static Problem Raster(int rows, Sampling sampling)
    {
        var box = Box.Around(Outline);
        var cell = box.Height / (rows - 4);
        var corner = new Point(box.Left - 2 * cell, box.Bottom - 2 * cell);
        var columns = (int)(box.Width / cell) + 5;
        var speeds = new double[rows, columns];
        for (var k = 0; k < speeds.Length; k++)
            speeds[k / columns, k % columns] = Math.Exp(-corner.X - cell * (k % columns + 0.5));

        return Formula with
        {
            Speed = Speed.Grid(speeds, corner, new(cell, cell), RasterMeaning.Speed, sampling),
        };
    }

    public static Point ToSquare(Point place)
    {
        var image = Complex.Exp(new(place.X, place.Y)) - Shift;
        return new(image.Real, image.Imaginary);
    }
}
