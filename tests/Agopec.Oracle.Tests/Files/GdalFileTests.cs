using System.Globalization;
using GeographicLib;

namespace Agopec.Oracle.Tests.Files;

/// <summary>GDAL writes layers and rasters in drawn systems and with drawn options, and says where they lie.</summary>
public sealed class GdalFileTests
{
    /// <summary>In metres: what a datum's shift may be off by, and a little for the rounding of a map.</summary>
    private const double Accuracy = 3;

    /// <summary>Listed and user-defined systems, each with a longitude and a latitude at which it is used.</summary>
    private static readonly (string System, double Longitude, double Latitude)[] Systems =
    [
        ("EPSG:32632", 9.5, 51),
        ("EPSG:25832+7837", 9.5, 51),
        ("EPSG:27700", -1.5, 53),
        ("EPSG:2056", 8, 47),
        ("EPSG:28992", 5.5, 52),
        ("EPSG:2263", -73.8, 40.8),
        ("EPSG:3405", 105.7, 21),
        ("EPSG:6991", 35, 31.7),
        ("EPSG:3857", 20, 60),
        ("EPSG:3994", 170, -45),
        ("EPSG:3413", -45, 72),
        ("EPSG:5514", 15, 50),
        ("EPSG:27572", 2.5, 47),
        ("EPSG:8857", 30, 40),
        ("EPSG:4277", -1.5, 53),
        ("ESRI:54009", 80, 50),
        ("ESRI:102008", -100, 45),
        ("+proj=sinu +R=6371007.181", 20, 30),
        ("+proj=merc +lat_ts=35 +lon_0=4 +datum=WGS84", 5, 38),
        ("+proj=merc +k=0.9 +lon_0=4 +datum=WGS84 +units=ft", 5, 20),
        ("+proj=utm +zone=34 +ellps=intl +towgs84=-84,-95,-130", 21.5, 38),
        ("+proj=utm +zone=23 +south +ellps=GRS80 +towgs84=-60,40,120,0.3,-0.2,1.1,4", -45.5, -20),
        ("+proj=lcc +lat_1=46 +lat_0=46 +k_0=0.9998 +lon_0=3 +x_0=700000 +datum=WGS84 +units=us-ft", 4, 46.5),
        ("+proj=laea +lat_0=45 +lon_0=-100 +R=6370997", -95, 42),
        ("+proj=aeqd +lat_0=40 +lon_0=20 +datum=WGS84 +units=km", 21, 41),
    ];

    [FactWith(Needs.Gdal)]
    public void A_layer_in_any_system_and_format_lies_where_gdal_put_it() => Draws.Judge(8, dice =>
        {
            using var space = new Workspace();
            var (system, longitude, latitude) = dice.OneOf(Systems);
            var middle = new Complex(longitude, latitude) + dice.InSquare(-0.2, 0.2);
            var corners = Diamond(middle, 0.002);
            var source = space.Write(
                "pond.csv",
                $"WKT,id\n\"POLYGON (({Listed([.. corners, corners[0]])}))\",1\n\"POLYGON EMPTY\",2\n,3\n"
            );

            // GeoJSON can name a system only by its code.
            var name = dice.OneOf(
                "pond.shp",
                "pond.gpkg",
                "pond.fgb",
                "pond.shp.zip",
                system.StartsWith("EPSG", StringComparison.Ordinal) ? "pond.geojson" : "pond.gpkg"
            );
            GdalPrograms.Run([
                "ogr2ogr",
                "-s_srs",
                "EPSG:4326",
                "-t_srs",
                system,
                .. name == "pond.fgb" ? ["-where", "id = '1'"] : Array.Empty<string>(),
                .. dice.OneOf<string[]>([], ["-dim", "XYZ"], ["-nlt", "MULTIPOLYGON"]),
                space[name],
                source,
            ]);

            // A format may keep less of a system than it was given, so GDAL reads its own file back.
            GdalPrograms.Run(
                "ogr2ogr",
                "-t_srs",
                "EPSG:4326",
                "-lco",
                "GEOMETRY=AS_WKT",
                space["back.csv"],
                space[name]
            );
            var corner = Pairs(File.ReadAllText(space["back.csv"]).Split("((")[1].Trim('(').Split(')')[0].Split(','))
                .MaxBy(place => place.Real);
            AssertDistance(space, middle, name, corner + 0.001, corner, $"{name} in {system}");
        });

    [FactWith(Needs.Gdal)]
    public void A_raster_in_any_system_and_form_lies_where_gdal_put_it() => Draws.Judge(12, dice =>
        {
            using var space = new Workspace();
            var (system, longitude, latitude) = dice.OneOf(Systems);
            var middle = new Complex(longitude, latitude) + dice.InSquare(-0.2, 0.2);
            var ends = Transformed(["-s_srs", "EPSG:4326", "-t_srs", system], middle, middle + new Complex(0, 0.001));
            var cell = (ends[1] - ends[0]).Magnitude;

            // Of 5 by 5 cells only the middle one counts. Another holds the marker of empty cells.
            var grid = space.Write(
                "mask.asc",
                Invariant(
                    $"ncols 5\nnrows 5\nxllcorner {ends[0].Real - 2.5 * cell}\nyllcorner {ends[0].Imaginary - 2.5 * cell}\ncellsize {cell}\n"
                ) + "0 0 0 0 0\n0 0 0 77 77\n0 0 9 77 77\n0 0 0 77 77\n0 0 0 0 0\n"
            );
            var (name, options) = RasterForm(dice, system);
            GdalPrograms.Run(["gdal_translate", "-a_srs", system, "-a_nodata", "77", .. options, grid, space[name]]);

            var outline = Transformed(["-t_srs", "EPSG:4326", space[name]], new(2, 2), new(3, 2), new(3, 3), new(2, 3));
            var corner = outline.MaxBy(place => place.Real + place.Imaginary);
            var (before, after) = (
                outline[(Array.IndexOf(outline, corner) + 3) % 4],
                outline[(Array.IndexOf(outline, corner) + 1) % 4]
            );
            var beyond = corner + (Direction(before, corner) + Direction(after, corner)) * 0.0005;
            AssertDistance(space, middle, name, beyond, corner, $"{name} {string.Join(' ', options)} in {system}");
        });

    private static (string Name, string[] Options) RasterForm(Random dice, string system)
    {
        if (dice.Chance(0.15))
            return ("copy.asc", ["-of", "AAIGrid"]);
        var type = dice.OneOf("Byte", "Int16", "UInt16", "Int32", "Float32", "Float64");
        var compression = dice.OneOf("NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS");
        var order = dice.OneOf("LITTLE", "BIG");

        // GDAL cannot read back a big-endian file that it wrote with the floating-point predictor.
        var mostPredictor = type.StartsWith('F') && order == "LITTLE" ? 3 : 2;
        var predictors = compression is "NONE" or "PACKBITS" ? 1 : mostPredictor;
        string[] creation =
        [
            $"COMPRESS={compression}",
            $"PREDICTOR={dice.Next(predictors) + 1}",
            $"TILED={dice.OneOf("YES", "NO")}",
            $"BIGTIFF={dice.OneOf("YES", "NO")}",
            $"ENDIANNESS={order}",
            dice.OneOf(
                "GEOTIFF_KEYS_FLAVOR=ESRI_PE",
                "GEOTIFF_VERSION=1.0",
                "GEOTIFF_VERSION=1.1",
                "PROFILE=BASELINE",
                "PROFILE=GeoTIFF"
            ),
        ];

        // Nor can it read back the system of a raster of points in Equal Earth.
        var registration = dice.OneOf("Area", system == "EPSG:8857" ? "Area" : "Point");
        return (
            "mask.tif",
            [
                "-ot",
                type,
                "-mo",
                $"AREA_OR_POINT={registration}",
                .. creation.SelectMany(option => new[] { "-co", option }),
            ]
        );
    }

    /// <summary>The way from one place to another, in degrees that make a unit of length on the ground.</summary>
    private static Complex Direction(Complex from, Complex to) =>
        (to - from) / double.Hypot((to - from).Real * double.CosPi(from.Imaginary / 180), (to - from).Imaginary);

    /// <summary>
    /// The file is a hole in a field in longitude and latitude, and this corner of it is nearest to a place.
    /// </summary>
    private static void AssertDistance(
        Workspace space,
        Complex middle,
        string file,
        Complex place,
        Complex corner,
        string what
    )
    {
        var field = Listed(Diamond(middle, 0.05));
        var problem =
            $$"""{"container": {"wkt": "SRID=4326;POLYGON (({{field}}))"}, "holes": [{"file": "{{file}}"}], "n": 1}""";
        Geodesic.WGS84.Inverse(place.Imaginary, place.Real, corner.Imaginary, corner.Real, out double expected);
        var room = double.NaN;
        var fault = Record.Exception(() => room = new Loaded(space.Write("problem.json", problem)).Room(place));
        Assert.True(
            Math.Abs(room - expected) < Accuracy,
            Invariant($"{what}: {room} m for {expected} m {fault?.Message}")
        );
    }

    private static Complex[] Diamond(Complex middle, double radius) =>
        [.. Enumerable.Range(0, 4).Select(k => middle + Complex.FromPolarCoordinates(radius, k * Math.Tau / 4))];

    private static string Listed(Complex[] places) =>
        string.Join(", ", places.Select(place => Invariant($"{place.Real} {place.Imaginary}")));

    private static Complex[] Pairs(IEnumerable<string> lines) =>
        [
            .. lines
                .Select(line =>
                    Array.ConvertAll(line.Trim().Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture))
                )
                .Select(numbers => new Complex(numbers[0], numbers[1])),
        ];

    private static Complex[] Transformed(string[] arguments, params Complex[] places)
    {
        using var child = new Child(["gdaltransform", .. arguments]);
        child.Give(Listed(places).Replace(',', '\n') + "\n");
        Task.Run(() => child.Exit()).Wait();
        return Pairs(child.Lines);
    }
}
