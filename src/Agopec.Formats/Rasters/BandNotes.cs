using System.Xml.Linq;
using Agopec.Formats.Text;

namespace Agopec.Formats.Rasters;

/// <summary>What a file, or its sidecar, says of a band's numbers. What it does not say is null.</summary>
internal sealed record BandNotes(
    double? NoData = null,
    double? Scale = null,
    double? Offset = null,
    LengthUnit? Unit = null
)
{
    /// <summary>Markers beyond this are the ends of a type's range, which writers print to few digits.</summary>
    private const double Huge = 1e30;

    /// <summary>The relative difference within which such markers are the same.</summary>
    private const double HugeAgreement = 1e-5;

    /// <summary>From GDAL's tags, whose items read &lt;Item sample="0" role="scale"&gt;0.1&lt;/Item&gt;.</summary>
    public static BandNotes OfTags(string noData, string metadata)
    {
        var items = metadata == "" ? [] : Xml.Read(metadata).Elements("Item");
        return Of(noData, Item("scale"), Item("offset"), Item("unittype"));

        string? Item(string role) =>
            items
                .FirstOrDefault(item =>
                    (string?)item.Attribute("role") == role && (string?)item.Attribute("sample") is null or "0"
                )
                ?.Value;
    }

    /// <summary>From a PAMRasterBand of an .aux.xml.</summary>
    public static BandNotes OfSidecar(XElement band) =>
        Of(
            band.ChildText("NoDataValue"),
            band.ChildText("Scale"),
            band.ChildText("Offset"),
            band.ChildText("UnitType")
        );

    /// <summary>These notes, and another's where these are silent.</summary>
    public BandNotes Over(BandNotes other) =>
        new(NoData ?? other.NoData, Scale ?? other.Scale, Offset ?? other.Offset, Unit ?? other.Unit);

    /// <summary>What a stored number stands for; NaN if the cell is empty.</summary>
    public double ValueOf(double stored)
    {
        var isEmpty =
            NoData is { } marker
            && (stored == marker || (Math.Abs(marker) > Huge && Math.Abs(stored / marker - 1) < HugeAgreement));
        return isEmpty ? double.NaN : (Scale ?? 1) * stored + (Offset ?? 0);
    }

    private static BandNotes Of(string? noData, string? scale, string? offset, string? unit) =>
        new(Marker(noData), Numbers.Parse(scale), Numbers.Parse(offset), LengthUnit.Named(unit ?? ""));

    private static double? Marker(string? text) =>
        text?.Trim().ToLowerInvariant() switch
        {
            null or "" => null,
            "inf" or "+inf" or "infinity" => double.PositiveInfinity,
            "-inf" or "-infinity" => double.NegativeInfinity,
            _ => Numbers.Parse(text) ?? double.NaN,
        };
}
