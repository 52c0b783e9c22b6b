using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Speeds;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Hexagonal rows laid over a region, in a frame that is measured in travel time. At constant speed the frame may lie along
/// a long edge, and the rows may be stretched to fit. Otherwise it is carried out from one point along geodesics.
/// </summary>
internal sealed class Lattice
{
    /// <summary>The distance between two rows, in radii.</summary>
    public const double RowHeight = 1.7320508075688772;

    private readonly Arena arena;
    private readonly Boundary boundary;
    private readonly Point anchor,
        axis;
    private readonly Box extent;
    private readonly bool aligned,
        fitted;

    public Lattice(Arena arena, Boundary boundary, Dice dice)
    {
        (this.arena, this.boundary) = (arena, boundary);
        (anchor, axis) = (arena.RandomPoint(dice), dice.InDisc().Unit);
        var edges = arena.Shared(0, () => new LongEdges(arena.Region));
        if (arena.Field is null && edges.Any && dice.Chance(edges.FillsItsBox ? 0.97 : 0.7))
            (anchor, axis, aligned) = edges.Draw(dice);
        else if (arena.Field is null && arena.Region.RoundContainer is { } round && dice.Chance(0.3))
            anchor = round.Centre;
        extent = Box.Around(
            edges.Hull.Select(corner => Slowness(corner) * (corner - anchor).Turned(new(axis.X, -axis.Y)))
        );
        if (arena.Field is not null)
            extent = Box.Around(default(Point), default)
                .Grown(new[] { extent.Left, extent.Bottom, extent.Right, extent.Top }.Max(Math.Abs) * 1.2);
        fitted = aligned && dice.Chance(edges.FillsItsBox ? 0.9 : 0.4);
    }

    /// <summary>Whether laying rows of this outer radius costs no more than a few sweeps. It does not in a region that is mostly empty space.</summary>
    public bool IsAffordable(double radius) =>
        extent.Width * extent.Height < 60 * arena.TimeArea && extent.Size < 20_000 * radius;

    /// <summary>The sites of touching circles of this outer radius that are at least <paramref name="fit"/> radii from the boundary.</summary>
    public List<Point> Touching(double radius, double fit) =>
        Sites(
            radius,
            fit,
            new(aligned ? radius + arena.Lip : 0, aligned ? radius + arena.Lip : 0),
            new(radius, RowHeight * radius)
        );

    /// <summary>About <paramref name="count"/> sites: the pitch follows the count, and fitted rows also end flush with the region.</summary>
    public List<Point> About(int count, double radius, Dice dice)
    {
        var fit = dice.Between(0.5, 0.95);
        var sites = Touching(radius, fit);
        for (var round = 0; round < 3 && sites.Count > 0; round++)
            sites = Touching(radius *= Math.Clamp(Math.Sqrt((double)sites.Count / count), 0.7, 1.4), fit);
        double inset = radius + arena.Lip,
            width = extent.Width - 2 * inset,
            height = extent.Top - 2 * inset;
        if (!fitted || width < radius || height < radius)
            return sites;

        // An odd number of half steps gives equal rows, and an even one makes every other row short.
        var ideal = height / (RowHeight * radius);
        var rows = Math.Max(1, Math.Round(ideal + dice.Between(-0.8, 0.8) + ideal * dice.Between(-0.005, 0.03)));
        for (
            var halfSteps = Math.Max(1, Math.Floor(width / radius * ideal / rows) - 3);
            halfSteps < 2 * width / radius;
            halfSteps++
        )
        {
            sites = Sites(radius, fit, new(extent.Left + inset, inset), new(width / halfSteps, height / rows));
            if (sites.Count >= count)
                break;
        }

        return sites;
    }

    private double Slowness(Point towards) =>
        arena.Field is null
            ? 1 / arena.Slowest
            : Enumerable
                .Range(0, 4)
                .Average(k =>
                    Math.Min(arena.SlownessAt(anchor + (k + 0.5) / 4 * (towards - anchor)), 1 / arena.Slowest)
                );

    private List<Point> Sites(double radius, double fit, Point origin, Point step)
    {
        var offsets = new List<Point>();
        for (
            var row = (int)Math.Ceiling((extent.Bottom - origin.Y) / step.Y);
            origin.Y + row * step.Y <= extent.Top;
            row++
        )
        {
            var column = (int)Math.Ceiling((extent.Left - origin.X) / step.X);
            for (column += (column + row) & 1; origin.X + column * step.X <= extent.Right; column += 2)
                offsets.Add((origin + new Point(column * step.X, row * step.Y)).Turned(axis));
        }

        var sites = arena.Field is null
            ? offsets.ConvertAll(offset => anchor + arena.Slowest * offset)
            : [.. Rays.Shoot(arena.Field, anchor, [.. offsets], 6)];
        return sites.FindAll(site =>
            site.IsFinite && boundary.Contains(site) && IsClear(site, fit * radius + arena.Lip)
        );
    }

    private bool IsClear(Point site, double time)
    {
        var least = time / arena.SlownessAt(site);
        return least <= 0 || boundary.Distance(site, 2 * least) >= least;
    }

    /// <summary>The edges that rows may lie along, and the region's convex hull.</summary>
    private sealed class LongEdges
    {
        private readonly Region region;
        private readonly Wall[] edges;
        private readonly double[] runningWeight;

        public LongEdges(Region region)
        {
            this.region = region;
            edges = [.. region.Boundary.Walls.Where(wall => !wall.IsRound && wall.Length > 0.05 * region.Bounds.Size)];
            var total = 0.0;
            runningWeight = Array.ConvertAll(edges, edge => total += edge.Along.LengthSquared);
            var hull = region.Outline.ConvexHull();
            Hull = Array.ConvertAll(
                NetTopologySuite.Simplify.DouglasPeuckerLineSimplifier.Simplify(
                    hull.Coordinates,
                    1e-3 * region.Bounds.Size
                ),
                Polygons.ToPoint
            );
            FillsItsBox =
                Any
                && edges.MaxBy(edge => edge.Length).Along.Unit is var along
                && Box.Around(Hull.Select(corner => corner.Turned(new(along.X, -along.Y)))) is var box
                && region.Area > 0.97 * box.Width * box.Height;
        }

        public Point[] Hull { get; }

        public bool Any => edges.Length > 0;

        /// <summary>Whether the region is nearly a rectangle, where fitted rows are almost always best.</summary>
        public bool FillsItsBox { get; }

        /// <summary>A frame at the start of a long edge, with the region on its left.</summary>
        public (Point Anchor, Point Axis, bool Aligned) Draw(Dice dice)
        {
            var edge = edges[dice.Weighted(runningWeight)];
            return region.Boundary.Contains(edge.At(0.5) + 1e-7 * edge.Along.Left)
                ? (edge.Start, edge.Along.Unit, true)
                : (edge.At(1), -1 * edge.Along.Unit, true);
        }
    }
}
