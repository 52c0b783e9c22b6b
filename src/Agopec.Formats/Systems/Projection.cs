using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using static Agopec.Formats.Systems.ProjectionTerms;
using Ellipsoid = Agopec.Core.Basics.Ellipsoid;

namespace Agopec.Formats.Systems;

/// <summary>
/// The way between a system's coordinates and the longitudes and latitudes of its own datum, by ProjNET. That is given
/// only the bare method: its parser knows one dialect and mistakes feet, and some methods ignore a scale.
/// </summary>
internal sealed class Projection
{
    /// <summary>
    /// In metres. A point that does not come back this close is too far from the projection's middle for its series.
    /// </summary>
    private const double RoundTrip = 0.05;

    /// <summary>In degrees, half the width of the band about a central meridian that is interpolated across.</summary>
    private const double MeridianBand = 2e-5;

    /// <summary>The parameters that every method has.</summary>
    private static readonly string[] Common = [Latitude, Longitude, Scale, Easting, Northing];

    /// <summary>The methods that the tests hold against PROJ, each with its further parameters.</summary>
    private static readonly Dictionary<string, string[]> Methods = new()
    {
        ["transverse_mercator"] = [],
        [Mercator] = [],
        [WebMercator] = [],
        [Conic] = ["standard_parallel_1", "standard_parallel_2"],
        [Albers] = ["standard_parallel_1", "standard_parallel_2"],
        ["lambert_azimuthal_equal_area"] = [],
        ["oblique_stereographic"] = [],
        ["cassini_soldner"] = [],
        ["polyconic"] = [],
        ["hotine_oblique_mercator"] = ["azimuth", "rectified_grid_angle"],
        ["oblique_mercator"] = ["azimuth", "rectified_grid_angle"],
        ["krovak"] = ["azimuth", "pseudo_standard_parallel_1"],
    };

    private readonly Func<Point, Point> toLonLat = place => place;
    private readonly Func<Point, Point> fromLonLat = place => place;
    private readonly double metres = 1;

    private Projection() { }

    private Projection(ProjectionTerms terms, double metres)
    {
        this.metres = metres;
        var bare = terms.Method == WebMercator ? ProjectedCoordinateSystem.WebMercator : Bare(terms);
        var factory = new CoordinateTransformationFactory();
        var forward = factory.CreateFromCoordinateSystems(bare.GeographicCoordinateSystem, bare).MathTransform;
        var inverse = factory.CreateFromCoordinateSystems(bare, bare.GeographicCoordinateSystem).MathTransform;
        var origin = new Point(terms.Parameters[Easting], terms.Parameters[Northing]);
        var meridian = terms.Parameters[Longitude];
        var scale = terms.Parameters[Scale];

        // The bare oblique Mercator is measured from the equator, and this variant from its centre.
        if (terms.Method == "oblique_mercator")
            origin -= scale * Forward(new(0, terms.Parameters[Latitude]));

        fromLonLat = place =>
        {
            var projected = Forward(place with { X = Math.IEEERemainder(place.X - meridian, 360) });
            return 1 / metres * (origin + scale * projected);
        };
        toLonLat = point =>
        {
            var place = inverse.Apply(1 / scale * (metres * point - origin));
            return place with { X = Math.IEEERemainder(place.X + meridian, 360) };
        };

        // In the Swiss and Hungarian grids ProjNET is kilometres off on the central meridian, and right beside it.
        Point Forward(Point place) =>
            terms.Method == "oblique_mercator" && Math.Abs(place.X) < MeridianBand
                ? 0.5
                    * (
                        forward.Apply(place + new Point(2 * MeridianBand, 0))
                        + forward.Apply(place - new Point(2 * MeridianBand, 0))
                    )
                : forward.Apply(place);
    }

    /// <summary>Null if the method, or one of its parameters, is not known here.</summary>
    public static Projection? For(CoordinateSystem system)
    {
        if (system.IsLonLat)
            return new();
        if (system.Terms is not { } terms || !Methods.TryGetValue(terms.Method, out var further))
            return null;
        if (!terms.Parameters.Keys.ToHashSet().SetEquals(Common.Concat(further)))
            return null;
        try
        {
            return new(terms, system.Unit!.Metres);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Null if a point cannot be trusted.</summary>
    public Point[]? ToLonLat(Point[] points)
    {
        var found = Array.ConvertAll(points, point => toLonLat(point));
        var comesBack = points
            .Zip(found)
            .All(pair => metres * (fromLonLat(pair.Second) - pair.First).Length < RoundTrip);
        return comesBack ? found : null;
    }

    /// <inheritdoc cref="ToLonLat"/>
    public Point[]? FromLonLat(Point[] places)
    {
        var found = Array.ConvertAll(places, place => fromLonLat(place));
        var comesBack = places
            .Zip(found)
            .All(pair => Ellipsoid.Between(toLonLat(pair.Second), pair.First).Length < RoundTrip);
        return comesBack ? found : null;
    }

    /// <summary>The projection about the meridian 0, with no scale and no false origin.</summary>
    private static ProjectedCoordinateSystem Bare(ProjectionTerms terms)
    {
        var parameters = new Dictionary<string, double>(terms.Parameters)
        {
            ["latitude_of_center"] = terms.Parameters[Latitude],
            ["longitude_of_center"] = 0,
            [Longitude] = 0,
            [Scale] = 1,
            [Easting] = 0,
            [Northing] = 0,
        };
        var listed = string.Concat(
            parameters.Select(each => Invariant($"""PARAMETER["{each.Key}",{each.Value:F15}],"""))
        );

        // ProjNET has the names of the two variants of the oblique Mercator the wrong way round.
        var method = terms.Method == "hotine_oblique_mercator" ? "oblique_mercator" : terms.Method;
        var wkt = $"""PROJCS["",{terms.Spheroid.Geographic()},PROJECTION["{method}"],{listed}UNIT["metre",1]]""";
        return (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt(wkt);
    }
}
