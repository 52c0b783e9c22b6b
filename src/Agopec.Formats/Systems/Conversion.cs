namespace Agopec.Formats.Systems;

/// <summary>
/// Brings coordinates from one system into another. Where either is not on the earth, only the unit changes.
/// </summary>
internal sealed class Conversion(CoordinateSystem? from, CoordinateSystem? to)
{
    /// <summary>A projection that changes lengths by more than this share is not measured in.</summary>
    public const double MostDistortion = 0.002;

    /// <summary>Whether straight lines become curves.</summary>
    public bool Reprojects { get; } = from is { IsOnEarth: true } && to is { IsOnEarth: true } && !from.IsSameAs(to);

    public bool ChangesNothing => !Reprojects && Scale == 1;

    /// <summary>The factor for a length.</summary>
    public double Scale { get; } = from?.Unit?.Metres / to?.Unit?.Metres ?? 1;

    /// <summary>The metres in a unit of the coordinates that it takes, at most.</summary>
    public double SourceMetres =>
        from is { IsGeographic: true } ? Ellipsoid.Equator * Math.PI / 180 : from?.Unit?.Metres ?? 1;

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
        var onGlobe = Projection.For(system, needsDatum: false)?.ToLonLat(probes)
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
        var onGlobe = Projection.For(from!, needsDatum: true)?.ToLonLat(points);
        var converted = (onGlobe is null ? null : Projection.For(to!, needsDatum: true)?.FromLonLat(onGlobe))
            ?? Gdal.Transform(points, from!, to!);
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

    /// <summary>Converts many rows of points at one go.</summary>
    public Point[][] Of(Point[][] rows)
    {
        var all = Of(rows.SelectMany(row => row).ToArray());
        var taken = 0;
        return Array.ConvertAll(rows, row => all[taken..(taken += row.Length)]);
    }
}
