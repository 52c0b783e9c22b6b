namespace Agopec.Formats.Systems;

/// <summary>The figure of the earth in a datum.</summary>
/// <param name="Axis">The equator's radius in metres.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Spheroid(double Axis, double InverseFlattening)
{
    /// <summary>In metres. Figures whose two radii agree this well are the same, written to other digits.</summary>
    private const double Agreement = 0.01;

    public static Spheroid Wgs84 { get; } = new(Ellipsoid.Equator, 1 / Ellipsoid.Flattening);

    public double EccentricitySquared => Flattening * (2 - Flattening);

    private double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    private double PolarAxis => Axis * (1 - Flattening);

    /// <summary>Null if the definition has none that could be the earth's.</summary>
    public static Spheroid? Of(WktNode definition)
    {
        if (
            definition.Find("SPHEROID", "ELLIPSOID")
            is not { Numbers: [> 0 and var axis, (0 or > 1) and var inverse, ..] } node
        )
            return null;
        var metres = node.Find("LENGTHUNIT")?.Numbers.FirstOrDefault() ?? 1;
        return new(axis * metres, inverse);
    }

    public bool IsSameAs(Spheroid other) =>
        Math.Abs(Axis - other.Axis) < Agreement && Math.Abs(PolarAxis - other.PolarAxis) < Agreement;

    /// <summary>A geographic system on it, as ProjNET reads one.</summary>
    public string Geographic(string shift = "") =>
        Invariant(
            $"""GEOGCS["",DATUM["",SPHEROID["",{Axis},{InverseFlattening}]{shift}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"""
        );
}
