using System.Collections.Concurrent;
using Agopec.Core.Regions;
using Agopec.Core.Speeds;

namespace Agopec.Core.Problems;

/// <summary>A problem made ready for computing: checked, charted and indexed. All runs of a study share one.</summary>
internal sealed class Arena
{
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = new();

    public Arena(Problem problem)
    {
        problem.RequireSoundNumbers();
        Problem = problem;
        Chart = Chart.For(problem);
        var (speed, holes) = (problem.Speed, problem.Holes);
        if (speed.Raster?.Runs(double.IsNaN).ToArray() is { Length: > 0 } empty)
        {
            Limits.Require(4.0 * empty.Length, Limits.Vertices, "vertices around empty cells", "speed");
            holes =
            [
                .. holes,
                new(Polygons.Union([.. empty.Select(run => Polygons.Factory.ToGeometry(run.ToEnvelope()))])),
            ];
        }

        Region = new(Chart.ToPlane(problem.Container), [.. holes.Select(Chart.ToPlane)]);
        if (speed.IsConstant && problem.Crs == Crs.Plane)
        {
            (Slowest, Fastest, TimeArea) = (speed.Value, speed.Value, Region.Area / (speed.Value * speed.Value));
            return;
        }

        var graph = new Graph();
        var (x, y, scale) = Chart.Formulas(graph);
        var raster = speed.Raster is null ? null : Speeds(speed.Raster);
        var ground =
            raster is not null ? graph.Sample(x, y)
            : speed.Text is null ? graph.Constant(speed.Value)
            : FormulaParser.Parse(speed.Text, graph, x, y);
        Texture =
            raster is not null ? Texture.Rough
            : graph.HasKinks ? Texture.Kinked
            : Texture.Smooth;
        Field = new(graph, graph.Multiply(ground, scale), raster);
        Survey = new(Region, Field, Chart, Texture != Texture.Smooth);
        (Slowest, Fastest, TimeArea, FeatureSize) = (
            Survey.Slowest,
            Survey.Fastest,
            Survey.TimeArea,
            Survey.FeatureSize
        );
        if (raster is not null)
        {
            var cell = Chart.ToPlane(raster.Extent.Centre + raster.Cell) - Chart.ToPlane(raster.Extent.Centre);
            FeatureSize = Math.Min(Math.Abs(cell.X), Math.Abs(cell.Y)) / 2;
        }
    }

    public Problem Problem { get; }

    public Chart Chart { get; }

    public Region Region { get; }

    /// <summary>The speed on the chart; null where it is constant, and distance is plain geometry.</summary>
    public SpeedField? Field { get; }

    public Texture Texture { get; }

    public double Slowest { get; }

    public double Fastest { get; }

    /// <summary>The speed at a typical circle.</summary>
    public double TypicalSpeed => Survey?.TypicalSpeed ?? Slowest;

    /// <summary>The region's area in units of travel time squared.</summary>
    public double TimeArea { get; }

    /// <summary>The largest step that follows the field's detail.</summary>
    public double FeatureSize { get; }

    public double Gap => Problem.Gap;

    public double Margin => Problem.Margin;

    /// <summary>
    /// The search packs outer circles, half a gap larger than the problem's, which may touch each other.
    /// This is how far those must stay from the boundary; it may be negative.
    /// </summary>
    public double Lip => Margin - Gap / 2;

    private FieldSurvey? Survey { get; }

    /// <summary>Roughly the outer radius that this many circles reach, to set scales by. Rounded, so that all machines agree on it.</summary>
    public double TypicalRadius(int count) => (float)Math.Sqrt(0.8 * TimeArea / (Math.PI * count));

    public double SlownessAt(Point p) => Field?.SlownessAt(p) ?? 1 / Slowest;

    /// <summary>A random point of the region, uniform as travel time sees it.</summary>
    public Point RandomPoint(Dice dice) => Survey?.RandomPoint(dice) ?? Region.RandomPoint(dice);

    public Link PairLink(int from, int to, double time, Point fromSlope, Point toSlope, double error = 0) =>
        new(from, to, (time - Gap) / 2, fromSlope, toSlope, error / 2);

    public Link WallLink(int from, double time, Point slope, double error = 0) =>
        new(from, Link.Boundary, time - Margin, slope, default, error);

    /// <summary>Something costly that follows from the problem and <paramref name="key"/> alone, made once for all runs.</summary>
    public T Shared<T>(int key, Func<T> make)
        where T : class => (T)derived.GetOrAdd((typeof(T), key), _ => new(make)).Value;

    private Raster Speeds(Raster raster)
    {
        var bounds = Box.Around(
            Chart.ToWorld(new(Region.Bounds.Left, Region.Bounds.Bottom)),
            Chart.ToWorld(new(Region.Bounds.Right, Region.Bounds.Top))
        );
        if (!raster.Extent.Grown(1e-4 * Math.Min(raster.Cell.X, raster.Cell.Y)).Covers(bounds))
            throw new InputException($"the region spans {bounds}, but the raster covers only {raster.Extent}", "speed");
        var speeds = RasterSpeeds.From(raster, Problem.Speed.Meaning, Chart.GroundUnits);
        for (var k = 0; k < speeds.Values.Length; k++)
        {
            if (
                speeds.Values[k] is not (> 0 and < double.PositiveInfinity)
                && Region.Boundary.Contains(Chart.ToPlane(raster.CentreOf(k)))
            )
                throw new InputException(
                    Invariant(
                        $"the speed must be positive and finite, but the cell at {raster.CentreOf(k)} holds {raster.Values[k]}"
                    ),
                    "speed"
                );
        }

        return speeds;
    }
}

/// <summary>How smooth a speed field is, which decides how accurately its distances can be had.</summary>
internal enum Texture
{
    Smooth,
    Kinked,
    Rough,
}
