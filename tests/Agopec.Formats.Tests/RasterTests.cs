using System.Text.RegularExpressions;
using Agopec.Core.Problems;
using Agopec.Formats.Rasters;

namespace Agopec.Formats.Tests;

public sealed class RasterTests : IDisposable
{
    private const string Grid =
        "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9999\n1 2.5 -9999\n4 5 6\n";
    private readonly Workspace space = new();

    [Theory]
    [InlineData(Grid)]
    [InlineData(
        "NROWS 2\r\nCellSize 10,0\r\nNCOLS 3\r\nYLLCENTER 205\r\nXLLCENTER ,105E+03\r\n1\r\n2,5\r\nNaN\r\n4\r\n5\r\n6"
    )]
    [InlineData("ncols 3 nrows 2 xllcorner 100 yllcorner 200 dx 10 dy 10 nodata_value nan\n1 2.5 -nan 4 5 6")]
    public void Every_form_of_header_gives_the_same_grid(string text)
    {
        var raster = new AsciiGrid(text).Read();
        Assert.Equal(new Box(100, 200, 130, 220), raster.Extent);
        Assert.Equal([4, 5, 6, 1, 2.5, double.NaN], raster.Values);
    }

    [Theory]
    [InlineData("4 5 6", "4 5", "ends after 5")]
    [InlineData("4 5 6", "4 5 6 7", "line 8: the grid has more")]
    [InlineData("2.5", "two", "line 7: 'two'")]
    [InlineData("cellsize 10\n", "", "no cellsize")]
    public void A_bad_grid_is_refused_with_its_line(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(new AsciiGrid(Grid.Replace(good, bad, StringComparison.Ordinal)).Read)
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("-of AAIGrid")]
    [InlineData("-ot Float32")]
    [InlineData("-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3")]
    [InlineData("-ot Float32 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=LZW")]
    [InlineData("-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=7")]
    [InlineData("-ot Int16 -scale 1 2 -18 -16 -a_scale 0.5 -a_offset 10")]
    [InlineData("-ot Int32 -co BIGTIFF=YES -a_srs EPSG:32633 -mo AREA_OR_POINT=Point")]
    public async Task What_gdal_writes_is_read_as_the_grid_it_was_made_from(string options)
    {
        var cells = Enumerable.Range(0, 37 * 21).Select(k => k % 11 == 3 ? -9999 : k + 1);
        var source = space.Write(
            "in.asc",
            $"ncols 37\nnrows 21\nxllcorner 500000\nyllcorner 4000000\ndx 30\ndy 20\nnodata_value -9999\n{string.Join(' ', cells)}\n"
        );
        await Child.Run(["gdal_translate", "-q", .. options.Split(' '), source, space["out.tif"]]);
        var expected = RasterFile.Read(source).Raster;
        var read = RasterFile.Read(space["out.tif"]).Raster;
        Assert.Equal(expected.Extent, read.Extent);
        Assert.Equal(expected.Values, read.Values);

        var bytes = await File.ReadAllBytesAsync(space["out.tif"]);
        var inTheHeader = Gen.Int[4, Math.Min(300, bytes.Length - 1)];
        Gen.Select(Gen.OneOf(inTheHeader, Gen.Int[4, bytes.Length - 1]), Gen.Byte)
            .Holds(
                damage =>
                {
                    var (at, value) = damage;
                    byte[] damaged = [.. bytes];
                    damaged[at] = value;
                    Assert.True(
                        Record.Exception(() => RasterFile.Read(space.Write("damaged", damaged)))
                            is null
                                or InputException
                    );
                },
                count: 40
            );
    }

    [Theory]
    [InlineData("EPSG:4326", Crs.Wgs84)]
    [InlineData("EPSG:32633", Crs.Plane)]
    public async Task A_shapefile_from_gdal_keeps_its_hole_and_its_coordinate_system(string system, Crs crs)
    {
        var source = space.Write(
            "in.geojson",
            """{"type": "Polygon", "coordinates": [[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]], [[1, 1], [2, 1], [2, 2], [1, 1]]]}"""
        );
        await Child.Run("ogr2ogr", "-a_srs", system, space["out.shp"], source);
        var problem = ProblemFile.Load(space["out.shp"]);
        Assert.Equal((15.5, crs), (problem.Container.Polygons!.Area, problem.Crs));
    }

    [Theory]
    [InlineData("speed", 4.5)]
    [InlineData("cost", (1 / 4.0 + 1 / 5.0) / 2)]
    public void Speed_is_bilinear_between_centres_and_constant_past_them(string meaning, double between) =>
        Assert.Equal(between, 1 / Over(Grid, meaning).SlownessAt(new(110 - 115, 202 - 210)), 1e-12);

    [Fact]
    public void Elevation_gives_toblers_speed() =>
        Assert.Equal(
            6 / 3.6 * Math.Exp(-3.5 * 0.55),
            1
                / Over("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n4 7 10\n0 3 6", "elevation")
                    .SlownessAt(new(12, 9)),
            1e-12
        );

    [Fact]
    public void A_region_that_leaves_the_raster_is_refused_with_both_extents() =>
        Assert.Equal(
            "speed: the region spans (90, 200) to (120, 220), but the raster covers only (100, 200) to (130, 220)",
            Assert
                .Throws<InputException>(() =>
                    Over(Grid, "speed", """ "container": {"rectangle": [90, 200, 120, 220]}, """)
                )
                .Message
        );

    [Fact]
    public void A_cell_with_no_positive_speed_is_refused_with_its_place() =>
        Assert.Contains(
            "(115, 205) holds 0",
            Assert
                .Throws<InputException>(() => Over(Grid.Replace("4 5", "4 0", StringComparison.Ordinal), "speed"))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_study_knows_its_raster_by_the_hash_of_its_values_and_not_by_their_compression() =>
        Assert.Contains(
            "clak9RtD+l4zETXn7doXKHHEV2G1ztEeWTPgi2mkmBo=",
            Regex.Unescape(
                ProblemFile.Identity(
                    ProblemFile.Load(
                        space.Write("full.asc", Grid.Replace("2.5 -9999", "2.5 3", StringComparison.Ordinal))
                    )
                )
            ),
            StringComparison.Ordinal
        );

    public void Dispose() => space.Dispose();

    /// <summary>The problem as a silo gets it: through its self-contained form.</summary>
    private Arena Over(string grid, string meaning, string container = "")
    {
        space.Write("grid.asc", grid);
        var path = space.Write(
            "problem.json",
            $$$"""{ {{{container}}} "speed": {"raster": "grid.asc", "as": "{{{meaning}}}"}}"""
        );
        return new(ProblemFile.Parse(ProblemFile.ToJson(ProblemFile.Load(path))));
    }
}
