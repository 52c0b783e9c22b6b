using System.IO.Compression;
using Agopec.Core.Metrics;
using Agopec.Formats.Results;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tests;

/// <summary>Coordinate systems and the files of a GIS, held against GDAL.</summary>
public sealed class SystemTests : IDisposable
{
    private const string Field =
        "POLYGON ((500000 5650000, 500400 5650000, 500400 5650400, 500000 5650400, 500000 5650000))";

    private readonly Workspace space = new();

    [TheoryWith(Needs.Gdal)]
    [InlineData(32632, 11.5, 51)]
    [InlineData(32756, 151, -33)]
    [InlineData(2264, -80, 35)]
    [InlineData(2236, -81.3, 27)]
    [InlineData(2154, 5, 44)]
    [InlineData(5070, -110, 45)]
    [InlineData(3577, 140, -30)]
    [InlineData(3035, 6, 50.7)]
    [InlineData(3395, 20, 60)]
    [InlineData(3857, 20, 60)]
    [InlineData(2100, 23, 38)]
    [InlineData(27700, -2, 53)]
    [InlineData(28992, 6, 52)]
    [InlineData(2056, 9, 47)]
    [InlineData(3994, 170, -45)]
    public async Task Each_method_that_needs_no_gdal_agrees_with_it_in_both_dialects(
        int code,
        double longitude,
        double latitude
    )
    {
        Point[] place = [new(longitude, latitude)];
        var listed = CoordinateSystem.FromCode(code);
        var projected = Gdal.Transform(place, CoordinateSystem.Wgs84, listed)!;
        var esri = CoordinateSystem.Parse((await Child.Run("gdalsrsinfo", "-o", "wkt_esri", $"EPSG:{code}")).Output);

        foreach (var system in new[] { listed, esri })
        {
            Assert.InRange(
                (new Conversion(CoordinateSystem.Wgs84, system).WithoutGdal(place)![0] - projected[0]).Length,
                0,
                0.02
            );
            Assert.InRange(
                Ellipsoid
                    .Between(new Conversion(system, CoordinateSystem.Wgs84).WithoutGdal(projected)![0], place[0])
                    .Length,
                0,
                0.02
            );
        }
    }

    [TheoryWith(Needs.Gdal)]
    [InlineData("f.gpkg", "EPSG:4326")]
    [InlineData("f.gpkg", "EPSG:3857")]
    [InlineData("f.gpkg", "EPSG:25833")]
    [InlineData("f.shp", "EPSG:3857")]
    [InlineData("f.gpkg", "EPSG:4807")]
    [InlineData("f.shp.zip", "EPSG:3035")]
    [InlineData("f.kml", "EPSG:4326")]
    [InlineData("f.kmz", "EPSG:4326")]
    [InlineData("f.geojson", "EPSG:4258")]
    [InlineData("f.geojson", "EPSG:3395")]
    public async Task A_field_is_as_large_on_the_ground_in_any_format_and_system(string name, string system)
    {
        var problem = ProblemFile.Load(await Converted(Field, name, system));
        Assert.Equal(1, new Solver(problem).Measure([problem.Container.Bounds.Centre]).Radius / 200.08, 2.1e-3);
    }

    [TheoryWith(Needs.Gdal)]
    [InlineData("EPSG:25833")]
    [InlineData("EPSG:4326")]
    [InlineData("EPSG:31467")]
    public async Task A_hole_in_another_system_lies_where_it_is_on_the_ground(string system)
    {
        await Converted(Field, "field.shp", "EPSG:32632");
        await Converted(
            "POLYGON ((500300 5649900, 500500 5649900, 500500 5650500, 500300 5650500, 500300 5649900))",
            "pond.gpkg",
            system
        );
        var problem = Load("""{"container": {"file": "field.shp"}, "holes": [{"file": "pond.gpkg"}]}""");
        Assert.Equal(
            100,
            new Solver(problem).Measure([new(500200, 5650200)]).Radius,
            system == "EPSG:31467" ? 2 : 0.01
        );
        Assert.Contains("UTM Zone 32N", Coordinates.Describe(problem), StringComparison.OrdinalIgnoreCase);
    }

    [FactWith(Needs.Gdal)]
    public async Task Plane_overrides_a_distorting_projection_and_a_stored_problem_keeps_its_meaning()
    {
        var problem = ProblemFile.Load(await Converted(Field, "f.shp", "EPSG:3857"), Crs.Plane);
        var stored = ProblemFile.Parse(ProblemFile.ToJson(problem));
        Assert.Equal(317.3, new Solver(stored).Measure([stored.Container.Bounds.Centre]).Radius, 0.1);
    }

    [Fact]
    public void What_cannot_be_resolved_is_refused_with_the_command_that_mends_it()
    {
        var refusal = Assert.Throws<InputException>(() =>
            Load($$"""{"container": {"wkt": "SRID=32632;{{Field}}"}, "holes": [{"wkt": "SRID=999999;POINT (1 2)"}]}""")
        );
        Assert.Contains("ogr2ogr -t_srs EPSG:32632", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_hole_or_a_fixed_centre_that_lies_elsewhere_gets_a_warning()
    {
        var problem = Load(
            $$"""{"container": {"wkt": "{{Field}}"}, "holes": [{"circle": [9, 51, 1]}], "fixed": [[500100, 5650100], [9, 51]]}"""
        );
        Assert.Equal(["holes", "fixed"], Metric.For(problem).Domain.Warnings.Select(warning => warning.Split(':')[0]));
    }

    [FactWith(Needs.Gdal)]
    public async Task One_of_several_layers_must_be_chosen()
    {
        var path = await Converted(Field, "two.gpkg", "EPSG:32632");
        await Child.Run("ogr2ogr", "-update", "-nln", "other \"one\"", path, space["source.csv"]);
        Assert.Contains(
            "several layers",
            Assert.Throws<InputException>(() => ProblemFile.Load(path)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(160_000, ProblemFile.Load($"{path}#other \"one\"").Container.Polygons!.Area);
        Assert.Equal("EPSG:32632", Load("""{"container": {"file": "two.gpkg", "layer": "SOURCE"}}""").System);
    }

    [Theory]
    [InlineData("LINESTRING (30 -5, 30 105)", 0, 20)]
    [InlineData("LINESTRING (30 -5, 30 105)", 8, 12)]
    [InlineData("LINESTRING (0 0, 38 41)", 5, 10)]
    [InlineData("POINT (62 59)", 0, 15)]
    [InlineData("MULTIPOINT (62 59, 1 1)", 4, 11)]
    [InlineData("POLYGON ((0 0, 38 0, 38 41, 0 41))", 5, 10)]
    public void An_obstacle_grows_by_its_setback_and_never_by_less(string obstacle, double setback, double room)
    {
        var problem = Load(
            Invariant(
                $$"""{"container": {"rectangle": [0, 0, 100, 100]}, "holes": [{"wkt": "{{obstacle}}", "setback": {{setback}}}]}"""
            )
        );
        Assert.InRange(new Solver(problem).Measure([new(50, 50)]).Radius, room - 1e-3 * setback - 1e-5, room + 1e-12);
    }

    [Fact]
    public void On_the_globe_a_setback_is_in_metres_across_the_antimeridian_too()
    {
        var problem = Load(
            """{"crs": "wgs84", "container": {"rectangle": [179.9, 60, -179.9, 60.1]}, "holes": [{"wkt": "LINESTRING (-179.999 59.9, -179.999 60.2)", "setback": "0.5km"}]}"""
        );
        var centre = new Point(179.97, 60.05);
        var room = Ellipsoid.Between(centre, centre with { X = -179.999 }).Length - 500;
        Assert.InRange(new Solver(problem).Measure([centre]).Radius, room - 3, room);
    }

    [Fact]
    public void Archives_and_xml_are_only_data()
    {
        var secret = space.Write("secret.txt", "9,51 10,51 9,52 9,51");
        var entity = space.Write(
            "entity.kml",
            $"""<!DOCTYPE kml [<!ENTITY s SYSTEM "file://{secret}">]><kml><Placemark><LinearRing><coordinates>&s;</coordinates></LinearRing></Placemark></kml>"""
        );
        Assert.Throws<InputException>(() => ProblemFile.Load(entity));
        var laughs = string.Concat(
            Enumerable
                .Range(1, 9)
                .Select(k => $"<!ENTITY e{k} \"{string.Concat(Enumerable.Repeat($"&e{k - 1};", 10))}\">")
        );
        Assert.Throws<InputException>(() =>
            ProblemFile.Load(space.Write("laughs.svg", $"<!DOCTYPE svg [<!ENTITY e0 \"ha\">{laughs}]><svg>&e9;</svg>"))
        );
        Assert.Contains(
            "limit",
            Assert
                .Throws<InputException>(() =>
                    ProblemFile.Load(space.Write("loop.svg", """<svg><g id="a"><use href="#a"/></g></svg>"""))
                )
                .Message,
            StringComparison.Ordinal
        );

        using (var zip = ZipFile.Open(space["bomb.zip"], ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("../../escape.shp", CompressionLevel.Fastest).Open())
            entry.Write(new byte[Limits.FileBytes + 1]);
        Assert.Contains(
            "limit",
            Assert.Throws<InputException>(() => ProblemFile.Load(space["bomb.zip"])).Message,
            StringComparison.Ordinal
        );
        Assert.Null(Bundle.Unzip(Source.OnDisk(space["bomb.zip"])).Find(secret));
    }

    public void Dispose() => space.Dispose();

    private Problem Load(string json) => ProblemFile.Load(space.Write("problem.json", json));

    private async Task<string> Converted(string wkt, string name, string system)
    {
        await Child.Run(
            "ogr2ogr",
            "-s_srs",
            "EPSG:32632",
            "-t_srs",
            system,
            space[name],
            space.Write("source.csv", $"WKT,id\n\"{wkt}\",1\n")
        );
        return space[name];
    }
}
