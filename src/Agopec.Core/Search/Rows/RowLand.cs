using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Rows;

/// <summary>
/// Where the points of a grid have room, in the problem's <see cref="GroundPlane"/>. One thread at a time.
/// </summary>
internal sealed class RowLand
{
    /// <summary>The share of the tolerance of an exact fit that the search uses. The rest is for rounding.</summary>
    private const double ToleranceShare = 0.8;

    /// <summary>The longest walls, along which rows are tried first.</summary>
    private const int MostWalls = 12;

    private readonly Boundary boundary;
    private readonly double clearance;
    private readonly Point[] standing;
    private readonly CellGrid standingGrid = new();

    /// <summary>The half axes of the ellipse about a fixed centre.</summary>
    private readonly Point axes;

    public RowLand(Domain domain, GroundPlane plane)
    {
        var wanted = domain.Ask.Wanted!.Value;
        var region = plane.Land(domain);
        boundary = region.Boundary;
        Grid = domain.Ask.Grid!.Scaled(plane.Unit);
        clearance = (domain.Margin + (domain.ConfinesOnlyCentres ? 0 : wanted.Value)) * plane.Unit + plane.WallError;
        Tolerance = ToleranceShare * (wanted.Value - wanted.LeastPacking) * plane.Unit;
        Reach = region.Container.Coordinates.Max(corner => corner.ToPoint().Length);
        axes = new(Grid.Step, domain.Ask.Ellipse is null ? Grid.Step : Grid.Between);
        standing = plane.ToPlane(domain.Problem.Fixed);
        standingGrid.Build(standing, Cell);
    }

    public RowGrid Grid { get; }

    /// <summary>The farthest that the land reaches from the origin.</summary>
    public double Reach { get; }

    /// <summary>A length above that of any offset of the grid, and of any ellipse.</summary>
    public double Cell => Grid.Step + Grid.Between;

    /// <summary>The length by which an exact fit may be missed.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// The directions of the longest walls, each with the places where a point touches it at a corner.
    /// </summary>
    public IEnumerable<(Point Direction, Point[] Corners)> LongWalls =>
        boundary
            .Walls.Index()
            .Where(each => !each.Item.IsRound)
            .OrderByDescending(each => each.Item.Length)
            .Take(MostWalls)
            .Select(each =>
                (
                    each.Item.Along.Unit,
                    new[] { Corner(each.Item.Previous, each.Index), Corner(each.Index, boundary.Following(each.Index)) }
                )
            );

    /// <summary>
    /// A length by which a point of a grid can move and still have room. If it has none, it is negative, and the point
    /// must move at least that far.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double Slack(GridPose pose, Point onGrid)
    {
        var place = pose.InPlane(onGrid);
        var slack = boundary.Depth(place).Depth - clearance;
        if (standing.Length == 0 || slack < -Cell)
            return slack + Tolerance;

        var (shorter, longer) = (Math.Min(axes.X, axes.Y), Math.Max(axes.X, axes.Y));
        foreach (var other in standingGrid.Near(place, longer + Math.Max(0, slack) * longer / shorter))
        {
            var way = (standing[other] - place).Turned(pose.Heading.Conjugate);
            slack = Math.Min(slack, (new Point(way.X / axes.X, way.Y / axes.Y).Length - 1) * shorter);
        }

        return slack + Tolerance;
    }

    /// <summary>The place that keeps the clearance from two walls that meet.</summary>
    private Point Corner(int before, int after)
    {
        var corner = boundary.Walls[after].Start;
        var (one, other) = (
            boundary.Inward(before, boundary.Walls[before].At(0.5)),
            boundary.Inward(after, boundary.Walls[after].At(0.5))
        );
        return corner + clearance / Math.Max(1 + one.Dot(other), 1e-3) * (one + other);
    }
}
