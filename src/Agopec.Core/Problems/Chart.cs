using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>A conformal map from the problem's coordinates to the plane in which the mathematics is done.</summary>
internal abstract class Chart
{
    /// <summary>How far a drawn wall may lie from the true one.</summary>
    public virtual double Tolerance => 0;

    /// <summary>
    /// The size of the problem's coordinates at the chart's origin, in the chart's units. Their rounding follows from
    /// it.
    /// </summary>
    public abstract double Offset { get; }

    public static Chart For(Problem problem) =>
        problem.Crs == Crs.Wgs84 ? new MercatorChart(problem.Container) : new PlaneChart(problem.Container);

    public abstract Point ToPlane(Point world);

    public abstract Point ToWorld(Point plane);

    public abstract Shape ToPlane(Shape shape);

    /// <summary>The plane's length for a unit of length on the ground, at a point of the plane.</summary>
    public virtual double Scale(Point plane) => 1;

    /// <summary>The least <see cref="Scale"/> in a box of the plane.</summary>
    public virtual double LeastScale(Box box) => 1;

    /// <summary>The greatest <see cref="Scale"/> in a box of the plane.</summary>
    public double GreatestScale(Box box) => Math.Max(Scale(new(0, box.Bottom)), Scale(new(0, box.Top)));

    /// <summary>The share by which the least <see cref="Scale"/> in a box of the plane is below the greatest.</summary>
    public double ScaleChange(Box box) => 1 - LeastScale(box) / GreatestScale(box);

    /// <summary>As <see cref="ToWorld"/>, but with longitudes that run on across the antimeridian.</summary>
    public virtual Point ToUnwrappedWorld(Point plane) => ToWorld(plane);

    /// <summary>A raster in the coordinates that <see cref="ToUnwrappedWorld"/> gives.</summary>
    public virtual Raster Unwrapped(Raster raster) => raster;

    /// <summary>The ground lengths of a unit step in each of the problem's coordinates.</summary>
    public virtual Point GroundUnits(Point world) => new(1, 1);

    /// <summary>The problem's coordinates and <see cref="Scale"/>, as formulas in the plane's.</summary>
    public abstract (int X, int Y, int Scale) Formulas(Graph graph);
}

/// <summary>
/// Plain coordinates. A region far from the origin is brought to it, so that no digits go on the offset.
/// </summary>
internal sealed class PlaneChart : Chart
{
    private readonly Point origin;

    public PlaneChart(Shape container)
    {
        var bounds = container.Disc?.Bounds ?? container.Polygons!.Bounds();
        origin = new(IfFar(bounds.Centre.X), IfFar(bounds.Centre.Y));

        // So far out, subtracting the offset from a coordinate of the region is exact.
        double IfFar(double middle) => Math.Abs(middle) > 2 * bounds.Size ? middle : 0;
    }

    public override double Offset => origin.Length;

    public override Point ToPlane(Point world) => world - origin;

    public override Point ToWorld(Point plane) => plane + origin;

    public override Shape ToPlane(Shape shape) =>
        origin == default ? shape
        : shape.Disc is { } disc ? Shape.Circle(disc.Centre.X - origin.X, disc.Centre.Y - origin.Y, disc.Radius)
        : new(shape.Polygons!.Map(ring => Array.ConvertAll(ring, ToPlane)).Valid());

    public override (int X, int Y, int Scale) Formulas(Graph graph) =>
        (graph.Add(graph.X, graph.Constant(origin.X)), graph.Add(graph.Y, graph.Constant(origin.Y)), graph.One);
}
