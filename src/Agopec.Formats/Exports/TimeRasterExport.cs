using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Verification.Reach;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;
using BitMiracle.LibTiff.Classic;

namespace Agopec.Formats.Exports;

/// <summary>A GeoTIFF of the time from each cell of the problem's raster to the nearest centre.</summary>
internal static class TimeRasterExport
{
    /// <summary>The value of a cell that no path reaches.</summary>
    private const float NoData = -9999;

    /// <summary>The highest code that a GeoTIFF's keys can hold.</summary>
    private const int HighestCode = 32766;

    public static string? Unsuited(Problem problem) =>
        problem.Speed.Raster is null
            ? "a map of travel times lies on the grid of the speed's raster, and this problem has none"
            : null;

    /// <summary>A system with no EPSG code goes into a file beside it, where GDAL looks for it.</summary>
    public static IEnumerable<OutputPart> Write(Export export)
    {
        var system = CoordinateSystem.Of(export.Result.Problem);
        var wkt = system is { IsOnEarth: true, Code: null or > HighestCode } ? system.Wkt : null;
        var beside = wkt is null
            ? null
            : Encoding.UTF8.GetBytes($"{new XElement("PAMDataset", new XElement("SRS", wkt))}\n");
        return [new(".tif.aux.xml", beside), new(".tif", Bytes(export, system))];
    }

    private static byte[] Bytes(Export export, CoordinateSystem? system)
    {
        var raster = export.Result.Problem.Speed.Raster!;
        var metric = export.Instance.Value.Metric;
        var times = TimeMap.Of(metric, export.Result.Packing.Centers);
        var stream = new MemoryStream();
        using (var tiff = Tiff.ClientOpen("times", "w", stream, new TiffStream()))
        {
            Describe(tiff, raster);
            GeoTiff.Place(
                tiff,
                raster,
                system?.Code is <= HighestCode and var code ? (code, system.IsGeographic) : null,
                NoData
            );
            var row = new float[raster.Columns];
            for (var fromTop = 0; fromTop < raster.Rows; fromTop++)
            {
                for (var column = 0; column < raster.Columns; column++)
                    row[column] = TimeIn((raster.Rows - 1 - fromTop) * raster.Columns + column);
                tiff.WriteScanline(MemoryMarshal.AsBytes(row.AsSpan()).ToArray(), fromTop);
            }
        }

        return stream.ToArray();

        float TimeIn(int cell) =>
            !double.IsNaN(raster.Values[cell])
            && times.At(metric.Domain.Chart.ToPlane(raster.CentreOf(cell))) is (>= 0, var time)
                ? (float)time
                : NoData;
    }

    private static void Describe(Tiff tiff, Raster raster)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, raster.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, raster.Rows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * sizeof(float));
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.LZW);
        tiff.SetField(TiffTag.ROWSPERSTRIP, tiff.DefaultStripSize(0));
    }
}
