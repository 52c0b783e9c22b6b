using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Grows an obstacle on the ellipsoid. It is cut into pieces, and each is grown in a plane of its own, in which
/// distances from it are nearly true however far they reach.
/// </summary>
/// <param name="setback">In metres.</param>
/// <param name="meridian">The result lies within half a turn of this longitude.</param>
/// <param name="grow">Grows a shape of the plane by at least a length.</param>
internal sealed class GlobeSetback(double setback, double meridian, Func<Geometry, double, Geometry> grow)
{
    /// <summary>
    /// A piece spans at most this many degrees, so that its plane overstates distances by under 4e-5.
    /// </summary>
    private const double PieceDegrees = 0.5;

    /// <summary>
    /// How far a line may move on its way to the plane, and again on its way back, as a share of the setback.
    /// </summary>
    private const double LineTolerance = 4e-5;

    /// <summary>The setback is widened by this share, which covers the plane and both ways twice over.</summary>
    private const double Widening = 2.4e-4;

    public Geometry Grown(Geometry obstacle)
    {
        if (obstacle.Bounds().Size <= PieceDegrees)
            return GrownWhole(obstacle);

        var lines = LinearComponentExtracter.GetLines(Densifier.Densify(obstacle, PieceDegrees / 4));
        var strips = lines.SelectMany(line => Pieces(line.Coordinates)).Select(GrownWhole);
        var turns = 360 * Math.Round((meridian - obstacle.Bounds().Centre.X) / 360);
        var inside = obstacle.Parts().Select(AffineTransformation.TranslationInstance(turns, 0).Transform);
        return Polygons.Union([.. strips, .. inside]);
    }

    private static IEnumerable<Geometry> Pieces(Coordinate[] line)
    {
        for (int first = 0, last = 1; last < line.Length; last++)
        {
            if (last + 1 < line.Length && line[last + 1].Distance(line[first]) <= PieceDegrees)
                continue;
            yield return Polygons.Factory.CreateLineString(line[first..(last + 1)]);
            first = last;
        }
    }

    private Geometry GrownWhole(Geometry piece)
    {
        var plane = new LocalPlane(piece.Bounds().Centre, LineTolerance * setback);
        var flat = piece switch
        {
            Polygon polygon => polygon.Map(ring => plane.ToPlane([.. ring, ring[0]])[..^1]).Valid(),
            LineString line => Polygons.Factory.CreateLineString([
                .. plane.ToPlane(Array.ConvertAll(line.Coordinates, Polygons.ToPoint)).Select(Polygons.ToCoordinate),
            ]),
            _ => Polygons.Factory.CreatePoint(new Coordinate(0, 0)),
        };
        return Polygons.Union([
            .. grow(flat, (1 + Widening) * setback).Parts().Select(part => plane.OnGlobe(part, meridian)),
        ]);
    }
}
