namespace Agopec.Formats.Systems;

/// <summary>The zones of the Universal Transverse Mercator system, for files that give only a zone's number.</summary>
internal static class Utm
{
    public const int Zones = 60;

    private const double Scale = 0.9996;

    /// <summary>In metres.</summary>
    private const double FalseEasting = 500_000;

    /// <summary>In metres, south of the equator.</summary>
    private const double FalseNorthing = 10_000_000;

    public static CoordinateSystem Zone(int zone, bool isSouth, CoordinateSystem geographic, LengthUnit unit) =>
        Projected.System(
            $"{geographic.Name} / UTM zone {zone}{(isSouth ? 'S' : 'N')}",
            geographic,
            "Transverse_Mercator",
            [
                (ProjectionTerms.Latitude, 0),
                (ProjectionTerms.Longitude, 6 * zone - 183),
                (ProjectionTerms.Scale, Scale),
                (ProjectionTerms.Easting, FalseEasting / unit.Metres),
                (ProjectionTerms.Northing, isSouth ? FalseNorthing / unit.Metres : 0),
            ],
            unit
        );
}
