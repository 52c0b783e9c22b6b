using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// The plane in which bearings and rows are laid out, about the middle of the container. On the globe its y axis is
/// true north at that middle, and its distances are a little too long.
/// </summary>
internal sealed class GroundPlane
{
    /// <summary>In metres: how far a region of the globe may reach from its middle.</summary>
    private const int LongestReach = 150_000;

    /// <summary>How far a wall may move on its way from the globe, as a share of that reach.</summary>
    private const double WallShare = 1e-7;

    private readonly Problem problem;
    private readonly Point middle;
    private readonly LocalPlane? local;

    public GroundPlane(Problem problem)
    {
        this.problem = problem;
        var chart = Chart.For(problem);
        var box = chart.ToPlane(problem.Container).Bounds;
        middle = chart.ToWorld(box.Centre);
        if (problem.Crs == Crs.Plane)
            return;

        var reach = new Point(box.Width, box.Height).Length / 2 / chart.LeastScale(box);
        Limits.Require(reach, LongestReach, "metres from the middle of a region with one bearing", "bearing");
        WallError = 2 * (WallShare * reach + chart.Tolerance);
        Leeway =
            Math.Pow((reach + problem.Spacing * problem.Speed.Value ?? reach) / Ellipsoid.Equator, 2) / 5
            + WantedRadius.Tolerance;
        local = new(middle, WallShare * reach);
    }

    /// <summary>The largest share by which a distance here is longer than on the ground.</summary>
    public double Leeway { get; }

    /// <summary>The length here that is sure to span a unit of the problem's distance.</summary>
    public double Unit => problem.Speed.Value * (1 + Leeway);

    /// <summary>How far a wall here may lie from the true one.</summary>
    public double WallError { get; }

    public Point ToPlane(Point world) => local?.ToPlane(world) ?? world - middle;

    public Point[] ToPlane(IEnumerable<Point> world) => [.. world.Select(ToPlane)];

    public Point ToWorld(Point plane) => local is null ? plane + middle : Wrapped(Ellipsoid.Travel(middle, plane));

    /// <summary>The problem's region in this plane.</summary>
    public Region Land(Domain domain) =>
        local is null
            ? new(Shifted(problem.Container), [.. problem.Holes.Select(Shifted)])
            : new(
                new(
                    domain
                        .Region.Outline.Map(ring =>
                            local.ToPlane([.. ring.Append(ring[0]).Select(domain.Chart.ToUnwrappedWorld)])[..^1]
                        )
                        .Valid()
                ),
                []
            );

    private static Point Wrapped(Point world) => world with { X = Math.IEEERemainder(world.X, 360) };

    private Shape Shifted(Shape shape) =>
        shape.Disc is { } disc
            ? Shape.Circle(disc.Centre.X - middle.X, disc.Centre.Y - middle.Y, disc.Radius)
            : new(shape.Polygons!.Map(ToPlane).Valid());
}
