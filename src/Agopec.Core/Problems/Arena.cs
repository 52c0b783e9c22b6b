using Agopec.Core.Media;
using Agopec.Core.Regions;
using Agopec.Core.Speeds;

namespace Agopec.Core.Problems;

/// <summary>Where a problem is solved: its region and its speed, checked and drawn on a chart. Immutable.</summary>
internal sealed class Arena
{
    /// <summary>The density that a fair packing reaches.</summary>
    private const double TypicalDensity = 0.8;

    /// <summary>
    /// As a share of the region's size, the finest feature of a rough formula that the waves' grids follow.
    /// </summary>
    private const double FinestFeature = 1.0 / 500;

    private readonly FieldSamples? samples;
    private readonly Lazy<Symmetries> symmetries;

    public Arena(Problem problem)
    {
        problem.RequireSoundNumbers();
        Problem = problem;
        Chart = Chart.For(problem);
        Land = new(this);
        symmetries = new(() => new(this));
        var speed = problem.Speed;
        var ground = speed.Raster is null ? null : new RasterGround(speed.Raster, speed.Meaning, Chart, problem.Unit);
        var container = Chart.ToPlane(problem.Container);
        var holes = HolesOnChart(ground, withBarriers: false);
        Region = new(container, holes);

        // Where no path comes upon a barrier cell, it is only a value that its neighbours blend with.
        var roams = problem.HasPoints && !speed.IsConstant;
        var withBarriers = ground is not null && (roams || ground.HasBarrierIn(Region));
        if (withBarriers)
        {
            holes = HolesOnChart(ground, withBarriers);
            Region = new(container, holes);
        }

        WarnOfStrayHoles(holes);
        Paths = roams ? new(Surroundings(ground), holes) : Region;
        Fixed = ReachableFixed();
        if (speed.IsConstant && problem.Crs == Crs.Plane)
        {
            Slowest = speed.Value;
            Fastest = speed.Value;
            TimeArea = Region.Area / (speed.Value * speed.Value);
            return;
        }

        var graph = new Graph();
        var (x, y, scale) = Chart.Formulas(graph);
        var raster = ground?.Speeds(Paths, withBarriers);
        var onTheGround = speed.ToNode(graph, x, y);
        Field = new(graph, graph.Multiply(onTheGround, scale), raster, speed.Sampling);
        samples = new(Region, Field, Chart);
        Slowest = samples.Slowest;
        Fastest = samples.Fastest;
        TimeArea = samples.TimeArea;
        FeatureSize = samples.FeatureSize;
        Texture = Texture.Globe;
        if (raster is not null)
        {
            Texture = Texture.Rough;
            FeatureSize = ground!.CellSide / 2;
            Medium =
                speed.Sampling == Sampling.Cells
                    ? new CellMedium(raster, Chart.ToPlane, ScaleAt)
                    : new BilinearMedium(raster, Chart.ToPlane, ScaleAt);
        }
        else if (!speed.IsConstant)
        {
            var tiling = new Tiling(Field, Paths, Region, Math.Max(TypicalSpeed, Math.Sqrt(Region.Area / TimeArea)));
            Medium = new FormulaMedium(Field, tiling);
            Texture = roams || Fixed.Length > 0 ? Texture.Rough : TextureOf(tiling);
            Slowest = Math.Min(Slowest, tiling.Slowest);
            Fastest = Math.Max(Fastest, tiling.Fastest);
            FeatureSize =
                Texture == Texture.Smooth
                    ? FeatureSize
                    : Math.Max(samples.KinkedFeatureSize, FinestFeature * Region.Bounds.Size);
            if (tiling.Unresolved is { } place)
                Warnings.Add(UnresolvedAt(place));
        }

        if (roams && Margin > 0)
            Warnings.Add("margin: for points it is a length on the ground, not a travel time");
    }

    public Problem Problem { get; }

    public Chart Chart { get; }

    /// <summary>Where the circles lie, or the points stand.</summary>
    public Region Region { get; }

    /// <summary>Where paths may go under a varying speed. For circles it is the region.</summary>
    public Region Paths { get; }

    public Land Land { get; }

    public Symmetries Symmetries => symmetries.Value;

    /// <summary>The centres that stand already, less any that no path reaches.</summary>
    public Point[] Fixed { get; }

    public bool HasPoints => Problem.HasPoints;

    /// <summary>
    /// Whether the problem is other than circles that fill one connected region, for which soft circles under pressure
    /// are made.
    /// </summary>
    public bool IsScattered =>
        Region.Outline.NumGeometries > 1 || Fixed.Length > 0 || (HasPoints && !Region.IsConvex) || HasWideGap;

    /// <summary>
    /// Whether the gap is so large that centres stand much nearer to the boundary than to each other.
    /// </summary>
    private bool HasWideGap =>
        !HasPoints && -2 * OuterMargin > (Problem.WantedRadius + Gap / 2 ?? TypicalRadius(Problem.Count ?? 1));

    /// <summary>The speed on the chart; null where it is uniform.</summary>
    public SpeedField? Field { get; }

    /// <summary>
    /// The same speed, for exact times along segments; null where the speed on the ground is constant.
    /// </summary>
    public Medium? Medium { get; }

    public Texture Texture { get; }

    /// <summary>What a user should know of how the problem was understood.</summary>
    public List<string> Warnings { get; } = [];

    public double Slowest { get; }

    public double Fastest { get; }

    /// <summary>The speed at a typical circle.</summary>
    public double TypicalSpeed => samples?.TypicalSpeed ?? Slowest;

    /// <summary>The region's area in units of travel time squared.</summary>
    public double TimeArea { get; }

    /// <summary>The largest step that follows the field's detail.</summary>
    public double FeatureSize { get; } = double.PositiveInfinity;

    public double Gap => Problem.Gap;

    public double Margin => Problem.Margin;

    /// <summary>
    /// The search packs outer circles, half a gap larger than the problem's, which may touch each other. This is how
    /// far those must stay from the boundary; it may be negative.
    /// </summary>
    public double OuterMargin => Margin - Gap / 2;

    /// <summary>
    /// Roughly the outer radius that this many circles reach, to set scales by. Rounded, so that all machines agree on
    /// it.
    /// </summary>
    public double TypicalRadius(int count) => (float)Math.Sqrt(TypicalDensity * TimeArea / (Math.PI * count));

    /// <summary>How far from the boundary the centre of an outer circle of this radius must stay.</summary>
    public double Clearance(double outerRadius) => HasPoints ? Margin : outerRadius + OuterMargin;

    /// <summary>The centre at the far end of a constraint that is not a wall's.</summary>
    public Point End(Point[] centres, int to) => to >= 0 ? centres[to] : Fixed[Constraint.ToFixed(to)];

    public double SlownessAt(Point p) => Field?.SlownessAt(p) ?? 1 / Slowest;

    /// <summary>A random point of the region, uniform as travel time sees it.</summary>
    public Point RandomPoint(SeededRandom random) => samples?.RandomPoint(random) ?? Region.RandomPoint(random);

    /// <summary>
    /// The least time from a circle of this radius to circle <paramref name="to"/>, or to the boundary.
    /// </summary>
    public double TimeFor(double radius, int to) => to == Constraint.Boundary ? radius + Margin : 2 * radius + Gap;

    public Constraint PairConstraint(int from, int to, double time, Point fromSlope, Point toSlope, double error = 0) =>
        new(from, to, (time - Gap) / 2, fromSlope, toSlope, error / 2);

    public Constraint WallConstraint(int from, double time, Point slope, double error = 0) =>
        new(from, Constraint.Boundary, time - Margin, slope, default, error);

    private static Texture TextureOf(Tiling tiling)
    {
        if (tiling.IsAbrupt)
            return Texture.Rough;
        return tiling.HasKinks ? Texture.Kinked : Texture.Smooth;
    }

    private void WarnOfStrayHoles(Shape[] holes)
    {
        var container = (Region.RoundContainer?.Bounds ?? Region.Container.Bounds()).ToEnvelope();
        int[] stray =
        [
            .. Enumerable
                .Range(0, Problem.Holes.Count)
                .Where(hole => !holes[hole].Bounds.ToEnvelope().Intersects(container)),
        ];
        if (stray is not [var first, ..])
            return;
        var others = stray.Length > 1 ? $", as do {stray.Length - 1} more" : "";
        Warnings.Add(
            $"holes: item {first + 1}, at {Problem.Holes[first].Bounds.Centre}, lies wholly outside the container{others}; is it in the same coordinates?"
        );
    }

    private double ScaleAt(double y) => Chart.Scale(new(0, y));

    private string UnresolvedAt(Point place) =>
        Invariant(
            $"speed: near {Chart.ToWorld(place)} the formula has more detail than {Tiling.MostTiles:N0} tiles can follow. "
        ) + "The fastest speed that it may have there is used, so the radius is safe, but may be too small";

    private Shape[] HolesOnChart(RasterGround? ground, bool withBarriers) =>
        [.. Problem.Holes.Concat(ground?.Holes(withBarriers) ?? []).Select(Chart.ToPlane)];

    /// <summary>The box over which paths between points may run.</summary>
    private Shape Surroundings(RasterGround? ground)
    {
        var box = Region.RoundContainer?.Bounds ?? Region.Container.Bounds();
        if (ground?.Extent is { } extent)
        {
            var covered = Chart.ToPlane(Shape.Rectangle(extent.Left, extent.Bottom, extent.Right, extent.Top));
            box = Region.Bounds.Union(covered.Polygons!.Bounds());
        }

        return Shape.Rectangle(box.Left, box.Bottom, box.Right, box.Top);
    }

    private Point[] ReachableFixed()
    {
        Point[] all = [.. Problem.Fixed.Select(Chart.ToPlane)];
        var surroundings = Region.Bounds.Grown(Region.Bounds.Size);
        int[] far = [.. Enumerable.Range(0, all.Length).Where(centre => surroundings.DistanceSquared(all[centre]) > 0)];
        if (far is [var stray, ..])
        {
            Warnings.Add(
                $"fixed: {far.Length} of the {all.Length} centres lie far outside the region, such as {Problem.Fixed[stray]}; are they in the same coordinates?"
            );
        }
        if (Problem.Speed.IsConstant)
            return all;

        var reached = all.Select(centre => Land.OnPaths(centre)).OfType<Point>().ToArray();
        if (reached.Length < all.Length)
        {
            var first = Problem.Fixed[Array.FindIndex(all, centre => Land.OnPaths(centre) is null)];
            Warnings.Add(
                $"fixed: no path reaches {all.Length - reached.Length} of the centres, such as {first}, so nothing is kept clear of those"
            );
        }

        return reached;
    }
}
