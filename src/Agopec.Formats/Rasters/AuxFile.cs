using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Rasters;

/// <summary>
/// The .aux.xml in which GDAL, QGIS and ArcGIS keep what was set on a raster without rewriting it. It overrides the
/// raster's own word.
/// </summary>
internal sealed record AuxFile(BandNotes Notes, CoordinateSystem? System = null, Placement? Placement = null)
{
    /// <summary>One that says nothing, if there is none.</summary>
    public static AuxFile Beside(Source raster)
    {
        var name = $"{Path.GetFileName(raster.Name)}.aux.xml";
        return raster.Neighbour(name) is { } file
            ? InputException.Within(name, () => Read(file))
            : new(new BandNotes());
    }

    private static AuxFile Read(Source file)
    {
        var root = Xml.Read(file.Text());
        if (root.Below("GCP").Concat(root.Below("SourceGCPs")).Any())
            throw new InputException("it places the raster by control points; gdalwarp makes a copy that needs none");
        var band = root.Below("PAMRasterBand").FirstOrDefault(each => (string?)each.Attribute("band") is null or "1");
        var system = root.ChildText("SRS") ?? root.Below("WKT").FirstOrDefault()?.Value;
        var transform = root.ChildText("GeoTransform")?.Split(',').Select(number => Numbers.Parse(number));
        return new(
            band is null ? new() : BandNotes.OfSidecar(band),
            string.IsNullOrWhiteSpace(system) ? null : CoordinateSystem.Parse(system),
            transform is null ? null : Placement.Of([.. transform])
        );
    }
}
