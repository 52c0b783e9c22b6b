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

    public Arena(Problem problem)
    {
        problem.RequireSoundNumbers();
        Problem = problem;
        Chart = Chart.For(problem);
        var speed = problem.Speed;
        Shape[] holes = [.. problem.Holes, .. EmptyCells(speed.Raster)];
        Region = new(Chart.ToPlane(problem.Container), [.. holes.Select(Chart.ToPlane)]);
        if (speed.IsConstant && problem.Crs == Crs.Plane)
        {
            Slowest = speed.Value;
            Fastest = speed.Value;
            TimeArea = Region.Area / (speed.Value * speed.Value);
            return;
        }

        var graph = new Graph();
        var (x, y, scale) = Chart.Formulas(graph);
        var raster = speed.Raster is null ? null : CellSpeeds(speed.Raster);
        var onTheGround = speed.ToNode(graph, x, y);
        Field = new(graph, graph.Multiply(onTheGround, scale), raster, speed.Sampling);
        samples = new(Region, Field, Chart);
        Slowest = samples.Slowest;
        Fastest = samples.Fastest;
        TimeArea = samples.TimeArea;
        FeatureSize = samples.FeatureSize;
        Texture = Texture.Smooth;
        if (raster is not null)
        {
            Texture = Texture.Rough;
            FeatureSize = CellSide(raster) / 2;
            Medium =
                speed.Sampling == Sampling.Cells
                    ? new CellMedium(raster, Chart.ToPlane, ScaleAt)
                    : new BilinearMedium(raster, Chart.ToPlane, ScaleAt);
        }
        else if (!speed.IsConstant)
        {
            var tiling = new Tiling(Field, Region, samples.TypicalSpeed);
            Medium = new FormulaMedium(Field, tiling);
            Texture = TextureOf(tiling);
            Slowest = Math.Min(Slowest, tiling.Slowest);
            Fastest = Math.Max(Fastest, tiling.Fastest);
            FeatureSize =
                Texture == Texture.Smooth
                    ? FeatureSize
                    : Math.Max(samples.KinkedFeatureSize, FinestFeature * Region.Bounds.Size);
            if (tiling.Unresolved is { } place)
                Warnings.Add(UnresolvedAt(place));
        }
    }

    public Problem Problem { get; }

    public Chart Chart { get; }

    public Region Region { get; }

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

    private double ScaleAt(double y) => Chart.Scale(new(0, y));

    private string UnresolvedAt(Point place) =>
        Invariant(
            $"speed: near {Chart.ToWorld(place)} the formula has more detail than {Tiling.MostTiles:N0} tiles can follow. "
        ) + "The fastest speed that it may have there is used, so the radius is safe, but may be too small";

    /// <summary>A raster's empty cells as one hole, if it has any.</summary>
    private static Shape[] EmptyCells(Raster? raster)
    {
        Box[] runs = [.. raster?.Runs(double.IsNaN) ?? []];
        Limits.Require(4.0 * runs.Length, Limits.Vertices, "vertices around empty cells", "speed");
        if (runs.Length == 0)
            return [];
        return [new(Polygons.Union([.. runs.Select(run => Polygons.Factory.ToGeometry(run.ToEnvelope()))]))];
    }

    /// <summary>The shorter side of a raster's middle cell, on the chart.</summary>
    private double CellSide(Raster raster)
    {
        var cell = Chart.ToPlane(raster.Extent.Centre + raster.Cell) - Chart.ToPlane(raster.Extent.Centre);
        return Math.Min(Math.Abs(cell.X), Math.Abs(cell.Y));
    }

    private Raster CellSpeeds(Raster raster)
    {
        var lowerLeft = Chart.ToWorld(new(Region.Bounds.Left, Region.Bounds.Bottom));
        var upperRight = Chart.ToWorld(new(Region.Bounds.Right, Region.Bounds.Top));
        var bounds = Box.Around(lowerLeft, upperRight);
        var rounding = 1e-4 * Math.Min(raster.Cell.X, raster.Cell.Y);
        if (!raster.Extent.Grown(rounding).Covers(bounds))
            throw new InputException($"the region spans {bounds}, but the raster covers only {raster.Extent}", "speed");

        var speeds = RasterSpeeds.From(raster, Problem.Speed.Meaning, Chart.GroundUnits);
        for (var cell = 0; cell < speeds.Values.Length; cell++)
        {
            var sound = speeds.Values[cell] is > 0 and < double.PositiveInfinity;
            if (sound || !Region.Boundary.Contains(Chart.ToPlane(raster.CentreOf(cell))))
                continue;
            var fault = Invariant($"the cell at {raster.CentreOf(cell)} holds {raster.Values[cell]}");
            throw new InputException($"the speed must be positive and finite, but {fault}", "speed");
        }

        return speeds;
    }
}
