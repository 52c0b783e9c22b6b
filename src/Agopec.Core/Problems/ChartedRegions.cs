using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// A problem's geometry, checked and drawn on a chart: where centres lie, where paths go, and what is fixed.
/// </summary>
internal sealed class ChartedRegions
{
    /// <summary>Ground that spans this share of a parallel goes round the world.</summary>
    private const double WholeTurnShare = 0.999;

    private GlobeWalls? globeWalls;

    public ChartedRegions(Problem problem)
    {
        problem.RequireSound();
        Ask = problem.Ask;
        Problem = problem;
        Chart = Chart.For(problem);
        var speed = problem.Speed;
        Ground = speed.Raster is null ? null : new(speed.Raster, speed.Meaning, Chart, problem.Unit);
        var container = Chart.ToPlane(Ask.Frame(problem.Container));
        var holes = HolesOnChart();
        Region = new(container, holes);

        // Where no path comes upon a barrier cell, it is only a value that its neighbours blend with.
        HasBarrierCells = Ground is not null && (HasOwnPathGround || Ground.HasBarrierIn(Region));
        if (HasBarrierCells)
        {
            holes = HolesOnChart();
            Region = new(container, holes);
        }

        WarnOfStrayHoles(holes);
        if (HasOwnPathGround)
            holes = [.. holes, .. InnerRings(container)];
        Paths = HasOwnPathGround
            ? new(problem.Paths == PathExtent.Region ? container : Surroundings(holes), holes)
            : Region;
        WarnIfFar("sites", problem.SitePoints, problem.SiteNames);
        WarnIfMoved("sites", problem.SitePoints, problem.SiteNames);
        WarnIfMoved("fixed", problem.Fixed, problem.FixedNames);
        var reachable = ReachableFixed();
        Fixed = Array.ConvertAll(reachable, centre => centre.Place);
        FixedNumbers = Array.ConvertAll(reachable, centre => centre.Number);
        SiteArea = problem.Sites is null ? Region : AreaOf(Chart.ToPlane(problem.Sites), holes);
        if (HasOwnPathGround && problem.Margin > 0)
            Warnings.Add("margin: for points it is a length on the ground, not a travel time");
        if (PathsCouldWrap)
        {
            var edge = Math.IEEERemainder(Chart.ToUnwrappedWorld(default).X + 180, 360);
            Warnings.Add(
                Invariant(
                    $"speed: paths are not followed across the longitude {edge:G6}. Where one across it could be shorter, the accuracy allows for that"
                )
            );
        }
    }

    public Problem Problem { get; }

    public Ask Ask { get; }

    public Chart Chart { get; }

    /// <summary>The problem's raster; null if it has none.</summary>
    public RasterGround? Ground { get; }

    /// <summary>Whether the raster's cliffs and cells of speed 0 are holes.</summary>
    public bool HasBarrierCells { get; }

    /// <summary>Where the circles lie, or the points stand.</summary>
    public Region Region { get; }

    /// <summary>Where paths may go under a varying speed. For circles it is the region.</summary>
    public Region Paths { get; }

    /// <summary>Where a covering's centres may stand, unless they are tied to given points.</summary>
    public Region SiteArea { get; }

    /// <summary>The centres that stand already, less any that no path reaches.</summary>
    public Point[] Fixed { get; }

    /// <summary>For each of <see cref="Fixed"/>, its place in the problem's list.</summary>
    public int[] FixedNumbers { get; }

    /// <summary>Whether distance is measured straight, over holes too, as it is at constant speed.</summary>
    public bool PathsAreStraight => Problem.HasStraightPaths;

    /// <summary>
    /// Whether paths have a ground of their own, as those of points and coverings do under a varying speed. It reaches
    /// beyond the container unless the problem forbids that.
    /// </summary>
    public bool HasOwnPathGround => Ask.ConfinesOnlyCentres && !PathsAreStraight;

    /// <summary>
    /// Whether the ground goes round the world and the region more than half way, so that the shortest path between two
    /// points may cross the chart's edge.
    /// </summary>
    public bool PathsCouldWrap =>
        Problem.Crs == Crs.Wgs84
        && HasOwnPathGround
        && Paths.Bounds.Width > WholeTurnShare * Chart.Offset
        && Region.Bounds.Width > Chart.Offset / 2;

    /// <summary>The region's walls on the ellipsoid. Only a problem in longitude and latitude has them.</summary>
    public GlobeWalls GlobeWalls => LazyInitializer.EnsureInitialized(ref globeWalls, () => new(Chart, Region));

    /// <summary>What a user should know of how the problem was understood.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>A given place of the chart as it is used: moved off an empty cell, if the question does that.</summary>
    public Point OffEmptyCells(Point place) =>
        Ask.MovesOffEmptyCells && Ground is not null ? Ground.OffClosedCells(place) : place;

    private void WarnOfStrayHoles(Shape[] holes)
    {
        var container = (Region.RoundContainer?.Bounds ?? Region.Container.Bounds()).ToEnvelope();
        var given = Enumerable.Range(0, Problem.Holes.Count);
        int[] stray = [.. given.Where(hole => !holes[hole].Bounds.ToEnvelope().Intersects(container))];
        if (stray is not [var first, ..])
            return;
        var others = stray.Length > 1 ? $", as do {stray.Length - 1} more" : "";
        Warnings.Add(
            $"holes: item {first + 1}, at {Problem.Holes[first].Bounds.Centre}, lies wholly outside the container{others}; is it in the same coordinates?"
        );
    }

    private Shape[] HolesOnChart() =>
        [.. Problem.Holes.Concat(Ground?.Holes(HasBarrierCells) ?? []).Select(Chart.ToPlane)];

    /// <summary>
    /// The areas that a container's inner rings leave out, as one hole. GIS files hold lakes in this way.
    /// </summary>
    private static Shape[] InnerRings(Shape container)
    {
        if (container.Polygons is not { } land)
            return [];
        var rings = land.Parts()
            .SelectMany(part => part.Holes)
            .Select(ring => Polygons.Factory.CreatePolygon(ring))
            .ToArray();
        if (rings.Length == 0)
            return [];
        var lakes = Polygons.Union(rings).Less(land);
        return lakes.IsEmpty ? [] : [new(lakes)];
    }

    /// <summary>The box over which paths between points may run.</summary>
    private Shape Surroundings(Shape[] holes)
    {
        var box = Region.RoundContainer?.Bounds ?? Region.Container.Bounds();
        if (Ground?.Extent is { } extent)
        {
            var covered = Chart.ToPlane(Shape.Rectangle(extent.Left, extent.Bottom, extent.Right, extent.Top));
            box = WithinReach(Region.Bounds.Union(covered.Polygons!.Bounds()), holes);
        }

        return Shape.Rectangle(box.Left, box.Bottom, box.Right, box.Top);
    }

    /// <summary>
    /// The part of a raster's box that a shortest path can use. If nothing bars the straight ways among the region, the
    /// sites and the fixed centres, a path that goes far from them is too long even at the greatest speed.
    /// </summary>
    private Box WithinReach(Box whole, Shape[] holes)
    {
        var ends = Problem
            .Fixed.Concat(Problem.SitePoints)
            .Select(Chart.ToPlane)
            .Aggregate(Region.Bounds, (box, place) => box.Union(Box.Around(place, place)));
        ends = Problem.Sites is null ? ends : ends.Union(Chart.ToPlane(Problem.Sites).Bounds);
        var frame = Polygons.Factory.ToGeometry(ends.ToEnvelope());
        if (holes.Any(hole => hole.Polygons?.Intersects(frame) ?? hole.Bounds.Meets(ends)))
            return whole;

        var contrast = Ground!.ContrastAround(ends) * Chart.GreatestScale(whole) / Chart.LeastScale(whole);
        var reach = Math.Min(contrast * new Point(ends.Width, ends.Height).Length / 2, whole.Size);
        var near = ends.Grown(reach);
        return new(
            Math.Max(near.Left, whole.Left),
            Math.Max(near.Bottom, whole.Bottom),
            Math.Min(near.Right, whole.Right),
            Math.Min(near.Top, whole.Top)
        );
    }

    /// <summary>Under a varying speed a site must lie where paths go.</summary>
    private Region AreaOf(Shape sites, Shape[] holes)
    {
        if (PathsAreStraight)
            return new(sites, []);

        var area = sites.Polygons ?? sites.Disc!.Value.ToPolygon(Region.ContainerSides);
        if (!PolygonRepair.HasArea(area.Overlap(Paths.Outline)))
            throw new InputException("no path leads to them: they lie in holes, or beyond the speed's ground", "sites");
        if (Paths.Bounds.Covers(sites.Bounds))
            return new(sites, holes);

        Warnings.Add("sites: some lie beyond the speed's ground, and are not used");
        return new(new(area.Overlap(Paths.Container)), holes);
    }

    /// <summary>Points that are further from the region than it is wide were most likely misread.</summary>
    private void WarnIfFar(string key, IReadOnlyList<Point> places, IReadOnlyList<string> names)
    {
        var surroundings = Region.Bounds.Grown(Region.Bounds.Size);
        int[] far = [.. Enumerable.Range(0, places.Count).Where(item => !IsNear(places[item]))];
        if (far.Length == 0)
            return;

        var isSwapped = far.All(item => IsNear(new(places[item].Y, places[item].X)));
        var question = isSwapped ? "are their two coordinates swapped?" : "are they in the same coordinates?";
        Warnings.Add(
            $"{key}: {far.Length} of the {places.Count} {(far.Length == 1 ? "lies" : "lie")} far outside the region, "
                + $"such as {Labels.Describe(places, names, far[0])}; {question}"
        );

        bool IsNear(Point place) =>
            !(Problem.Crs == Crs.Wgs84 && Math.Abs(place.Y) > 90)
            && surroundings.DistanceSquared(Chart.ToPlane(place)) == 0;
    }

    private void WarnIfMoved(string key, IReadOnlyList<Point> places, IReadOnlyList<string> names)
    {
        var charted = places.Select(Chart.ToPlane).ToList();
        int[] moved =
        [
            .. Enumerable.Range(0, places.Count).Where(item => OffEmptyCells(charted[item]) != charted[item]),
        ];
        if (moved.Length > 0)
            Warnings.Add(
                $"{key}: {Counted.Of(moved.Length, "of them lies on an empty cell, and is", "of them lie on empty cells, and are")} "
                    + $"moved to a neighbouring cell: {Labels.Some(places, names, moved)}"
            );
    }

    private (int Number, Point Place)[] ReachableFixed()
    {
        Point[] all = [.. Problem.Fixed.Select(Chart.ToPlane).Select(OffEmptyCells)];
        WarnIfFar("fixed", Problem.Fixed, Problem.FixedNames);
        if (PathsAreStraight)
            return [.. all.Index()];

        // Whether a place is on the paths does not depend on the speed.
        var feasible = new FeasibleSet(this, new UniformSpeed(Region, 1));
        (int, Point)[] reached =
        [
            .. all.Select(feasible.OnPaths)
                .Index()
                .Where(each => each.Item is not null)
                .Select(each => (each.Index, each.Item!.Value)),
        ];
        if (reached.Length < all.Length)
        {
            var unreached = Enumerable.Range(0, all.Length).Except(reached.Select(centre => centre.Item1));
            Warnings.Add(
                $"fixed: no path reaches {all.Length - reached.Length} of the centres, so those are left out: {Labels.Some(Problem.Fixed, Problem.FixedNames, unreached)}"
            );
        }

        return reached;
    }
}
