using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;

namespace Agopec.Formats.Outlines;

/// <summary>Makes holes of what a file holds: its areas, lines and points, each grown by a setback.</summary>
/// <param name="container">What they are holes in.</param>
/// <param name="crs">What the coordinates are.</param>
/// <param name="setback">A length on the ground.</param>
/// <param name="warn">Told of each repair and each assumption.</param>
internal sealed class Obstacles(Shape container, Crs crs, double setback, Action<string> warn)
{
    /// <summary>Half the width of a line with no setback, as a share of the container's size.</summary>
    private const double Hair = 2e-8;

    /// <summary>The radius of a point with no setback, as a share of the container's size.</summary>
    private const double Speck = 1e-11;

    /// <summary>The sides of a quarter turn round a corner.</summary>
    private const int FineSides = 32;

    /// <summary>The sides of a quarter turn for obstacles with many vertices.</summary>
    private const int CoarseSides = 6;

    /// <summary>From this many vertices on, the coarse turns are used.</summary>
    private const int ManyVertices = 5000;

    /// <summary>The longest setback on the globe, in metres.</summary>
    private const int MostGlobeSetback = 9_000_000;

    /// <summary>The most points that stay true circles.</summary>
    private const int MostDiscs = 2000;

    /// <summary>The number of strips in which obstacles are merged, side by side on all cores.</summary>
    private const int Strips = 8;

    private readonly Chart chart = Chart.For(new(container) { Crs = crs });

    /// <summary>Whether a setback must be measured on the ellipsoid.</summary>
    private bool IsOnGlobe => crs == Crs.Wgs84 && setback > 0;

    public List<Shape> Of(Outline outline, LineRules rules)
    {
        if (outline.Circle is { } circle)
            return [Shape.Circle(circle.Centre.X, circle.Centre.Y, circle.Radius + (circle.Radius > 0 ? setback : 0))];
        var tolerances = Tolerances.For(outline.Traces, outline.IsDrawing ? rules : rules with { Tolerance = 0 });
        var (closed, open) = outline.IsDrawing
            ? LineJoiner.Join(outline.Traces, tolerances, throughJunctions: false, warn)
            : (
                outline.Traces.FindAll(line => line.IsClosed),
                outline.Traces.FindAll(line => line is { IsClosed: false, Points: [_, ..] })
            );
        List<Shape> areas = [.. Loops.AsHoles(closed, tolerances, warn)];
        if (areas.Count > 0 && open.Count > 0)
            warn(
                $"of {closed.Count + open.Count} lines, {Counted.Of(closed.Count, "is", "are")} closed, and all that a closed line encloses is kept clear too"
            );
        if (outline.Polygons.Count > 0)
            areas.Insert(0, PolygonRepair.Build(outline.Polygons, warn));
        if (areas.Count + open.Count + outline.Points.Count == 0)
            throw new InputException("found no polygon, line or point, so there is nothing to keep clear of");

        var discs = areas.Select(area => area.Disc).OfType<Disc>();
        List<Shape> holes =
        [
            .. discs.Select(disc => Shape.Circle(disc.Centre.X, disc.Centre.Y, disc.Radius + setback)),
        ];
        var polygons = areas.FindAll(area => area.Disc is null);
        List<Geometry> toGrow = [];
        if (setback > 0)
            toGrow.AddRange(polygons.SelectMany(area => area.Polygons!.Parts()));
        else
            holes.AddRange(polygons);
        toGrow.AddRange(open.Select(line => line.Points.Length > 1 ? Polygons.Line(line.Points) : Dot(line.Points[0])));
        if (crs == Crs.Plane && outline.Points.Count <= MostDiscs)
            holes.AddRange(
                outline
                    .Points.Distinct()
                    .Select(point => Shape.Circle(point.X, point.Y, Math.Max(setback, Speck * container.Bounds.Size)))
            );
        else
            toGrow.AddRange(outline.Points.Select(Dot));
        return toGrow.Count > 0 ? [.. holes, Grown(toGrow)] : holes;
    }

    private static Geometry Dot(Point point) => Polygons.Factory.CreatePoint(point.ToCoordinate());

    /// <summary>
    /// Those that matter, grown and merged. If none is near, the first is kept, so that it gets its warning.
    /// </summary>
    private Shape Grown(List<Geometry> obstacles)
    {
        var region = chart.ToPlane(container).Bounds;
        var near = obstacles.FindAll(each => MayMatter(each, region));
        near = near.Count > 0 ? near : obstacles[..1];
        var sides = Sides(near);

        // The buffer's corners are chords, of up to one and a half times their usual angle. They must stay outside the
        // arc.
        var widening = 1 / double.CosPi(0.375 / sides);
        var rounding = new BufferParameters(setback > 0 ? sides : 1) { SimplifyFactor = widening - 1 };
        if (IsOnGlobe)
        {
            Limits.Require(setback, MostGlobeSetback, "metres of setback on the globe");
            var meridian = chart.ToUnwrappedWorld(default).X;
            return new(
                Merged(
                    near,
                    new GlobeSetback(setback, meridian, (flat, by) => flat.Buffer(widening * by, rounding)).Grown
                )
            );
        }

        var merged = Merged(near, each =>
            OnChart(each).Buffer(Math.Max(widening * setback, Hair * region.Size), rounding)
        );
        return new(merged.Map(ring => Array.ConvertAll(ring, chart.ToUnwrappedWorld)).Valid());
    }

    private static Geometry Merged(List<Geometry> obstacles, Func<Geometry, Geometry> grow)
    {
        var strips = obstacles
            .OrderBy(each => each.EnvelopeInternal.Centre.X)
            .Chunk(obstacles.Count / Strips + 1)
            .AsParallel()
            .AsOrdered()
            .Select(strip => Polygons.Union([.. strip.Select(grow)]));
        var merged = Polygons.Union([.. strips]);
        Limits.Require(merged.NumPoints, Limits.Vertices, "vertices");
        return merged;
    }

    /// <summary>The sides of a quarter turn. On the globe they stay fine for as long as the vertices allow.</summary>
    private int Sides(List<Geometry> obstacles)
    {
        var vertices = obstacles.Sum(each => each.NumPoints);
        if (IsOnGlobe ? vertices + 4L * FineSides * obstacles.Count <= Limits.Vertices : vertices < ManyVertices)
            return FineSides;
        if (setback > 0)
            warn(
                Invariant(
                    $"{vertices:N0} vertices are too many to round finely, so the setback is made up to 4% longer than asked, and never shorter"
                )
            );
        return CoarseSides;
    }

    /// <summary>Whether an obstacle with its setback may come within the region's own size of it.</summary>
    private bool MayMatter(Geometry obstacle, Box region)
    {
        var box = obstacle.Bounds();
        Array.ForEach([box.Left, box.Bottom, box.Right, box.Top], Limits.RequireCoordinate);
        var charted = Box.Around(
            chart.ToPlane(new Point(box.Left, box.Bottom)),
            chart.ToPlane(new Point(box.Right, box.Top))
        );
        var surroundings = region.Grown(region.Size);

        // A box that the chart's edge tears has its corners on both sides.
        var isTorn = crs == Crs.Wgs84 && (box.Width > 180 || charted.Width > chart.Offset / 2);
        return isTorn || charted.Meets(surroundings.Grown(setback * chart.GreatestScale(surroundings.Union(charted))));
    }

    /// <summary>
    /// On the globe, edges are first cut short, since they are straight in degrees and not on the chart.
    /// </summary>
    private Geometry OnChart(Geometry obstacle)
    {
        const double longestDegrees = 0.002;
        var copy =
            crs == Crs.Plane
                ? obstacle.Copy()
                : NetTopologySuite.Densify.Densifier.Densify(
                    obstacle,
                    Math.Max(longestDegrees, container.Bounds.Size / 1000)
                );
        copy.Apply(new ToChart(chart));
        return copy;
    }

    private sealed class ToChart(Chart chart) : ICoordinateSequenceFilter
    {
        public bool Done => false;
        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var place = new Point(seq.GetX(i), seq.GetY(i));
            Limits.RequireCoordinate(place.Length);
            place = chart.ToPlane(place);
            seq.SetX(i, place.X);
            seq.SetY(i, place.Y);
        }
    }
}
