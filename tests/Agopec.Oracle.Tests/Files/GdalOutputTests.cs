using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.Union;

namespace Agopec.Oracle.Tests.Files;

/// <summary>GDAL reads every GIS output, and says what is in it.</summary>
public sealed class GdalOutputTests
{
    private static readonly WKTReader Wkt = new();

    [FactWith(Needs.Gdal)]
    public void A_coverings_areas_are_valid_and_share_out_the_land_in_every_format() => Draws.Judge(3, dice =>
        {
            // A mainland with a lake, and islands that must share centres. It may lie across the antimeridian.
            var west = dice.OneOf(179.97, 12);
            Shape Box(double left, double bottom, double right, double top) =>
                Shape.Rectangle(west + left / 100, -17 + bottom / 100, west + right / 100, -17 + top / 100);
            Shape[] pieces = [Box(0, 0, 10, 6), Box(11, 0, 11.6, 1), Box(11, 2, 11.5, 3), Box(-1.5, 4, -1, 5)];
            var lake = Box(4, 2, 5, 3);
            var problem = new Problem(new(Core.Regions.Polygons.Union([.. pieces.Select(piece => piece.Polygons!)])))
            {
                Crs = Crs.Wgs84,
                Cover = true,
                Count = 3,
                Holes = [lake],
                Speed = dice.Chance(0.5) ? Speed.Constant(1) : Speed.Formula("1 + 5 * (y + 17)"),
                Fixed = [new(west + 0.08, -16.95)],
            };
            Point[] centres =
            [
                .. ((double[])[1, 3, 9]).Select(x => new Point(west + x / 100, -17 + dice.Between(0.005, 0.015))),
            ];
            var result = new Result(problem, new Solver(problem).Measure(centres));
            var land = problem.Container.Polygons!.Area - lake.Polygons!.Area;
            using var space = new Workspace();
            foreach (var format in (string[])["gpkg", "shp", "geojson", "kml"])
            {
                ResultFile.Save(result, space[$"a.{format}"]);
                string[] files = format == "shp" ? ["a-outlines.shp", "a-fixed_outlines.shp"] : [$"a.{format}"];
                var areas = files
                    .SelectMany(file => Shapes(space[file], format == "gpkg" ? ["outlines", "fixed_outlines"] : []))
                    .Where(shape => shape.Area > 0)
                    .ToList();
                Assert.Equal(4, areas.Count);
                Assert.All(areas, area => Assert.True(area.IsValid, $"an area in .{format} is not valid"));
                Assert.All(areas.SelectMany(area => area.Coordinates), corner => Assert.InRange(corner.X, -180, 180));
                Assert.Equal(1, areas.Sum(area => area.Area) / land, 1e-5);
                Assert.Equal(1, UnaryUnionOp.Union(areas.Select(area => area.Buffer(0)).ToList()).Area / land, 1e-5);
            }
        });

    [FactWith(Needs.Gdal)]
    public void Every_format_has_the_centres_where_the_result_has_them()
    {
        var problem = new Problem(Shape.Rectangle(9, 50, 9.1, 50.1)) { Crs = Crs.Wgs84, Count = 5 };
        var result = new Result(problem, new Solver(problem).Run(0));
        using var space = new Workspace();
        foreach (var format in (string[])["gpkg", "shp", "geojson", "kml", "gpx", "dxf"])
        {
            ResultFile.Save(result, space[$"a.{format}"]);
            var shapes = Shapes(space[$"a.{format}"], []).ToList();
            var places = shapes.ConvertAll(shape => shape.EnvelopeInternal.Centre);
            var tolerance = format == "dxf" ? 1e-4 : 1e-10;
            Assert.All(result.Packing.Centers, centre =>
                Assert.Contains(places, place => place.Distance(new(centre.X, centre.Y)) < tolerance)
            );
            Assert.All(shapes, shape => Assert.True(shape.IsValid));
        }
    }

    [FactWith(Needs.Gdal)]
    public void An_index_of_an_earlier_shapefile_does_not_outlive_it()
    {
        using var space = new Workspace();
        ResultFile.Save(Grid(2), space["a.shp"]);
        GdalPrograms.Run("ogrinfo", space["a.shp"], "-sql", "CREATE SPATIAL INDEX ON a");
        ResultFile.Save(Grid(10), space["a.shp"]);
        Assert.Equal(25, Shapes(space["a.shp"], ["-spat", "0", "0", "0.5", "0.5"]).Count());
    }

    [TheoryWith(Needs.Gdal)]
    [InlineData("WAL")]
    [InlineData("DELETE")]
    public void A_geopackage_that_a_gis_holds_open_gets_the_new_result_whole(string journal)
    {
        using var space = new Workspace();
        ResultFile.Save(Grid(2), space["a.gpkg"]);
        using (var gis = new SqliteConnection($"Data Source={space["a.gpkg"]};Pooling=False"))
        {
            gis.Open();
            using var edit = new SqliteCommand(
                $"PRAGMA journal_mode = {journal}; UPDATE gpkg_contents SET description = 'seen'",
                gis
            );
            edit.ExecuteNonQuery();
            ResultFile.Save(Grid(10), space["a.gpkg"]);
            edit.ExecuteNonQuery();
        }
        Assert.Equal(100, Shapes(space["a.gpkg"], ["centers"]).Count());
    }

    private static Result Grid(int across)
    {
        var problem = KnownField.Square with { Count = across * across };
        var centres = Enumerable
            .Range(0, across * across)
            .Select(k => 1.0 / across * new Point(k % across + 0.5, k / across + 0.5));
        return new(problem, new Solver(problem).Measure([.. centres]));
    }

    /// <summary>The geometry of every feature that ogrinfo lists.</summary>
    private static IEnumerable<Geometry> Shapes(string file, string[] arguments) =>
        GdalPrograms
            .Run(["ogrinfo", "-ro", "-q", "-al", "-fields=NO", file, .. arguments])
            .Split('\n', StringSplitOptions.TrimEntries)
            .Where(line =>
                line.EndsWith(')')
                && !line.StartsWith("OGR", StringComparison.Ordinal)
                && !line.StartsWith("Style", StringComparison.Ordinal)
                && !line.Contains('=', StringComparison.Ordinal)
            )
            .Select(Wkt.Read);
}
