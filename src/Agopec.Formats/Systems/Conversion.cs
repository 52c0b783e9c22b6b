namespace Agopec.Formats.Systems;

/// <summary>
/// Brings coordinates from one system into another. Where either is not on the earth, only the unit changes.
/// </summary>
internal sealed class Conversion(CoordinateSystem? from, CoordinateSystem? to)
{
    /// <summary>A projection that changes lengths by more than this share is not measured in.</summary>
    public const double MostDistortion = 0.002;

    /// <summary>Along the equator.</summary>
    public const double MetresPerDegree = Ellipsoid.Equator * Math.PI / 180;

    /// <summary>Whether straight lines become curves.</summary>
    public bool Reprojects { get; } = from is { IsOnEarth: true } && to is { IsOnEarth: true } && !from.IsSameAs(to);

    public bool ChangesNothing => !Reprojects && Scale == 1;

    /// <summary>The factor for a length.</summary>
    public double Scale { get; } = from?.Unit?.Metres / to?.Unit?.Metres ?? 1;

    /// <summary>The metres in a unit of the coordinates that it takes, at most.</summary>
    public double SourceMetres => from is { IsGeographic: true } ? MetresPerDegree : from?.Unit?.Metres ?? 1;

    /// <summary>What a user should know of its accuracy.</summary>
    public IEnumerable<string> Doubts =>
        Reprojects && !KeepsDatum ? new[] { from!.Datum?.Doubt, to!.Datum?.Doubt }.OfType<string>() : [];

    private bool KeepsDatum => from?.Datum is { } own && to?.Datum is { } other && own.IsSameAs(other);

    /// <summary>
    /// The largest share by which a projection changes a length in a box, and the largest latitude there; null if the
    /// projection cannot be undone.
    /// </summary>
    public static (double Share, double Latitude)? Distortion(CoordinateSystem system, Box box)
    {
        const double stepMetres = 100;
        const int across = 5;
        var step = stepMetres / (system.Unit?.Metres ?? 1);
        Point[] moves =
        [
            default,
            new(step, 0),
            new(0, step),
            step * new Point(1, 1).Unit,
            step * new Point(1, -1).Unit,
        ];
        var places = Enumerable
            .Range(0, across * across)
            .Select(k => new Point(
                box.Left + box.Width * (k % across) / (across - 1),
                box.Bottom + box.Height * (k / across) / (across - 1)
            ));
        Point[] probes = [.. places.SelectMany(place => moves.Select(move => place + move))];
        var onGlobe = Projection.For(system)?.ToLonLat(probes)
            ?? Gdal.Transform(probes, system, CoordinateSystem.Wgs84);
        var sound = onGlobe
            ?.Chunk(moves.Length)
            .Where(star => Array.TrueForAll(star, place => place.IsFinite))
            .ToList();
        if (sound is not { Count: > 0 })
            return null;
        var share = sound
            .SelectMany(star =>
                star.Skip(1).Select(tip => Math.Abs(stepMetres / Ellipsoid.Between(star[0], tip).Length - 1))
            )
            .Max();
        return (share, sound.Max(star => Math.Abs(star[0].Y)));
    }

    /// <exception cref="InputException">The systems cannot be resolved, or a point has no place in one of
    /// them.</exception>
    public Point[] Of(Point[] points)
    {
        if (!Reprojects || points.Length == 0)
            return Scale == 1 ? points : Array.ConvertAll(points, point => Scale * point);
        var converted = WithoutGdal(points) ?? Gdal.Transform(points, from!, to!);
        if (converted is null)
        {
            throw new InputException(
                $"cannot convert from {from} to {to}; install GDAL, or convert the file with ogr2ogr -t_srs {(to!.Code is null ? "OTHER.prj" : to.Text)} NEW.gpkg FILE"
            );
        }
        var lost = Array.FindIndex(converted, point => !point.IsFinite || (to!.IsGeographic && Math.Abs(point.Y) > 90));
        return lost < 0
            ? converted
            : throw new InputException($"{points[lost]} in {from} has no place in {to}; is that the right system?");
    }

    /// <summary>
    /// Null if a projection or a datum's shift is not known here, or does not hold at one of the points.
    /// </summary>
    public Point[]? WithoutGdal(Point[] points)
    {
        var places = Projection.For(from!)?.ToLonLat(points);
        if (places is not null && !KeepsDatum)
            places = from!.Datum?.Shift?.ToWgs84(places) is { } shifted ? to!.Datum?.Shift?.FromWgs84(shifted) : null;
        return places is null ? null : Projection.For(to!)?.FromLonLat(places);
    }

    /// <summary>Converts many rows of points at one go.</summary>
    public Point[][] Of(Point[][] rows)
    {
        var all = Of(rows.SelectMany(row => row).ToArray());
        var taken = 0;
        return Array.ConvertAll(rows, row => all[taken..(taken += row.Length)]);
    }
}
