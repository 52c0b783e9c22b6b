namespace Agopec.Formats.Rasters;

/// <summary>The keys of GeoTIFF 1.1 that are read by name.</summary>
internal enum GeoKey
{
    ModelType = 1024,
    RasterType = 1025,
    Citation = 1026,
    GeodeticCrs = 2048,
    GeodeticCitation = 2049,
    GeodeticDatum = 2050,
    PrimeMeridian = 2051,
    AngularUnits = 2054,
    SemiMajorAxis = 2057,
    SemiMinorAxis = 2058,
    InverseFlattening = 2059,
    PrimeMeridianLongitude = 2061,
    ToWgs84 = 2062,
    ProjectedCrs = 3072,
    ProjectedCitation = 3073,
    Projection = 3074,
    Method = 3075,
    LinearUnits = 3076,
    LinearUnitSize = 3077,
    VerticalCrs = 4096,
    VerticalUnits = 4099,
}
