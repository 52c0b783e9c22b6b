using System.Runtime.InteropServices;

namespace Agopec.Oracle.Tests.Oracles;

/// <summary>A coordinate system in PROJ's own library, which comes with GDAL.</summary>
internal sealed class Proj : IDisposable
{
    /// <summary>PJ_WKT1_ESRI.</summary>
    private const int EsriDialect = 5;

    private static readonly nint Library = Enumerable
        .Range(19, 20)
        .Select(version => $"libproj.so.{version}")
        .Concat(["libproj.dylib", "proj_9.dll"])
        .Select(name => NativeLibrary.TryLoad(name, out var handle) ? handle : 0)
        .First(handle => handle != 0);

    private static readonly nint Context = Function<NewContext>("proj_context_create")();
    private static readonly nint Wgs84 = Function<Create>("proj_create")(Context, "EPSG:4326");

    private readonly nint system;
    private readonly nint fromWgs84;

    public Proj(string code)
    {
        _ = Function<LogLevel>("proj_log_level")(Context, 0);
        system = Function<Create>("proj_create")(Context, code);

        // Where PROJ knows no shift for a datum it would make none, and that is no opinion.
        var operation = Function<Between>("proj_create_crs_to_crs_from_pj")(
            Context,
            Wgs84,
            system,
            0,
            ["ALLOW_BALLPARK=NO", null]
        );
        fromWgs84 = operation == 0 ? 0 : Function<Derive>("proj_normalize_for_visualization")(Context, operation);
        Function<Destroy>("proj_destroy")(operation);
    }

    private delegate nint NewContext();
    private delegate int LogLevel(nint context, int level);
    private delegate nint Create(nint context, string definition);
    private delegate nint Between(nint context, nint source, nint target, nint area, string?[] options);
    private delegate nint Derive(nint context, nint operation);
    private delegate nint AsWkt(nint context, nint system, int dialect, nint options);
    private delegate int AreaOfUse(
        nint context,
        nint system,
        out double west,
        out double south,
        out double east,
        out double north,
        nint name
    );
    private delegate int TransformArray(nint operation, int direction, nuint count, [In, Out] double[] coordinates);
    private delegate nint Destroy(nint handle);

    /// <summary>Null if ESRI's dialect cannot express it.</summary>
    public string? EsriWkt => Marshal.PtrToStringUTF8(Function<AsWkt>("proj_as_wkt")(Context, system, EsriDialect, 0));

    /// <summary>A longitude and a latitude in its area of use, at these shares of the way across and up.</summary>
    public Complex Place(double across, double up)
    {
        var (west, south, width, height) = AreaOf(system);
        return new(Math.IEEERemainder(west + across * width, 360), south + up * height);
    }

    /// <summary>
    /// Whether a place lies in the area of the datum. Beyond it, PROJ applies the shift of some other part of the earth.
    /// </summary>
    public bool DatumHolds(Complex place)
    {
        var geodetic = Function<Derive>("proj_crs_get_geodetic_crs")(Context, system);
        var (west, south, width, height) = AreaOf(geodetic);
        Function<Destroy>("proj_destroy")(geodetic);
        var eastward = (place.Real - west + 360) % 360;
        return eastward <= width && place.Imaginary >= south && place.Imaginary <= south + height;
    }

    /// <summary>A place on WGS 84 in this system; null if PROJ cannot give it.</summary>
    public Complex? From(Complex place)
    {
        double[] coordinates = [place.Real, place.Imaginary, 0, double.PositiveInfinity];
        var failed = fromWgs84 == 0 || Function<TransformArray>("proj_trans_array")(fromWgs84, 1, 1, coordinates) != 0;
        return failed || !double.IsFinite(coordinates[0]) ? null : new(coordinates[0], coordinates[1]);
    }

    public void Dispose() => Array.ForEach([system, fromWgs84], handle => Function<Destroy>("proj_destroy")(handle));

    /// <summary>The area of use, in degrees; the whole earth if none is stated.</summary>
    private static (double West, double South, double Width, double Height) AreaOf(nint system)
    {
        var read = Function<AreaOfUse>("proj_get_area_of_use");
        var isStated = read(Context, system, out var west, out var south, out var east, out var north, 0) != 0;
        return isStated ? (west, south, east - west + (east < west ? 360 : 0), north - south) : (-180, -90, 360, 180);
    }

    private static T Function<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(Library, name));
}
