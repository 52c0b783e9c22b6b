using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Problems;

/// <summary>
/// What the shapes and rows of a file mean in each role: as a container, as sites, as centres or as holes.
/// </summary>
internal static class PartRoles
{
    public static Outline AsRing(Outline outline) =>
        outline.MissingVertex is { } fault ? throw fault
        : outline.IsTable ? Outline.Ring([.. outline.Points])
        : outline;

    /// <summary>A table is separate points, unless its last row repeats its first.</summary>
    public static Problem WithSites(Problem problem, Outline outline, LineRules rules, Action<string> warn)
    {
        var isRing = outline is { IsTable: true, Points: [var first, _, _, .., var last] } && first == last;
        var hasShapes = outline is not { Polygons: [], Traces: [], Circle: null };
        if (
            outline is { Polygons: [], Points: [], Circle: null }
            && outline.Traces.Exists(line => line.Points[0] != line.Points[^1])
            && !outline.IsDrawing
        )
            return problem with { SitePoints = AlongLines(outline.Traces.ConvertAll(line => line.Points), warn) };

        var (names, columns) = LabelKeys.Of([outline]);
        if (!isRing && !hasShapes)
            return outline.Points.Count > 0
                ? problem with
                {
                    SitePoints = outline.Points,
                    SiteNames = names,
                    SiteColumns = columns,
                }
                : throw new InputException("there are none");
        if (!isRing && outline.Points.Count > 0)
            throw new InputException("found both points and shapes; sites are one or the other, so name a layer");

        var (area, cutOuts) = Containers.Of(AsRing(outline), rules, warn);
        return problem with { Sites = cutOuts.Length == 0 ? area : new(new Region(area, cutOuts).Outline) };
    }

    /// <summary>Lines, such as roads, stand for sites at even steps along them.</summary>
    private static Point[] AlongLines(List<Point[]> lines, Action<string> warn)
    {
        const int wanted = 10_000;
        var step = lines.Sum(line => Core.Distance.Geodesics.Polyline.Length(line)) / wanted;
        var ahead = 0.0;
        List<Point> sites = [];
        foreach (var (from, to) in lines.SelectMany(line => line.Zip(line.Skip(1))))
        {
            for (; ahead < (to - from).Length; ahead += step)
                sites.Add(from + ahead * (to - from).Unit);
            ahead -= (to - from).Length;
        }

        warn(Invariant($"the lines are taken as {sites.Count:N0} possible sites, at even steps along them"));
        return [.. sites];
    }

    public static List<Point> CentresOf(Outline outline) =>
        outline.Points.Count > 0 || !outline.Vertices.Any()
            ? outline.Points
            : throw new InputException(
                "found no points, only lines or polygons; to keep clear of those, give them as holes"
            );

    /// <summary>
    /// A table is a ring. With a setback it is separate points, such as trees, unless its last row repeats its first.
    /// </summary>
    public static List<Shape> HolesOf(
        Part hole,
        SystemChoice systems,
        Problem problem,
        LineRules rules,
        Action<string> warn
    )
    {
        var setback = InputException.Within("setback", () => hole.Setback?.AsLength(problem.Unit) ?? 0);
        if (setback is not (>= 0 and <= Limits.Magnitude))
            throw new InputException(
                Invariant($"the setback must be zero or a positive number, not {setback}"),
                "setback"
            );
        var own = systems.Of(hole.Outline);
        var outline = Masks.Near(hole, own, problem, setback, warn).In(own, systems.Target, warn);
        if (hole.Outline.Mask is not null && outline.Polygons.Count == 0)
            return [];
        if (outline.Radius > 0 && hole.Setback is null)
            warn("the table's radii are not used; to keep a distance from its points, give a setback");
        var isPoints =
            outline is { IsTable: true, Points: var rows }
            && (rows.Count < 3 || (hole.Setback is not null && rows[0] != rows[^1]));
        if (isPoints && outline.Points.Count >= 3)
            warn("the rows are taken for separate points; for one area, repeat the first row at the end");
        var surroundings = RasterDraft.Bounds(problem).Grown(RasterDraft.Bounds(problem).Size);
        var far = outline.Points.FindAll(place => surroundings.DistanceSquared(place) > 0);
        var verb = far.Count == 1 ? "lies" : "lie";
        if (far.Count > 0 && (isPoints || !outline.IsTable))
            warn(
                $"{far.Count} of its {Counted.Of(outline.Points.Count, "point")} {verb} far outside the region, such as {far[0]}; "
                    + "are they in the same coordinates?"
            );

        if (outline is { Polygons: [_, ..], Traces: [], Points: [] } && setback == 0)
            return [PolygonRepair.Build(outline.Polygons, warn)];
        return new Obstacles(problem.Container, problem.Crs, setback, warn).Of(
            isPoints ? outline : AsRing(outline),
            rules
        );
    }

    /// <summary>With no container, centres may stand wherever they could reach some demand.</summary>
    public static Problem AroundDemand(Problem problem)
    {
        const double rimShare = 0.05;
        var box = problem.Container.Bounds;
        if (!problem.HasStraightPaths)
            box = Box.Around([.. problem.Demand!.Places, .. problem.Fixed, .. problem.SitePoints]);
        var rim = problem.HasStraightPaths
            ? Math.Max(0, problem.Within ?? 0) * problem.Speed.Value
            : rimShare * box.Size;
        if (problem.Crs == Agopec.Crs.Wgs84 && problem.HasStraightPaths)
            rim /=
                Conversion.MetresPerDegree
                * double.CosPi(Math.Min(Limits.Latitude, Math.Max(-box.Bottom, box.Top)) / 180);
        var (left, bottom, right, top) = box.Grown(rim);
        return problem with
        {
            Container =
                problem.Crs == Agopec.Crs.Plane
                    ? Shape.Rectangle(left, bottom, right, top)
                    : Shape.Rectangle(
                        Math.Max(left, box.Centre.X - 180),
                        Math.Max(bottom, -Limits.Latitude),
                        Math.Min(right, box.Centre.X + 180),
                        Math.Min(top, Limits.Latitude)
                    ),
        };
    }
}
