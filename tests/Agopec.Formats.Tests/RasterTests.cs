using System.Text.RegularExpressions;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Rasters;
using Agopec.Formats.Text;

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
        var raster = new AsciiGrid(text).Open(new()).Read();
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
                .Throws<InputException>(() =>
                    new AsciiGrid(Grid.Replace(good, bad, StringComparison.Ordinal)).Open(new()).Read()
                )
                .Message,
            StringComparison.Ordinal
        );

    [TheoryWith(Needs.Gdal)]
    [InlineData("-of AAIGrid")]
    [InlineData("-ot Float32")]
    [InlineData("-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3")]
    [InlineData("-ot Float32 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=LZW")]
    [InlineData("-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=7")]
    [InlineData("-ot Float32 -co COMPRESS=ZSTD")]
    [InlineData("-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")]
    [InlineData("-ot Int16 -co COMPRESS=ZSTD -co PREDICTOR=2 -co ENDIANNESS=BIG")]
    [InlineData("-ot Float64 -co COMPRESS=LZW -co PREDICTOR=2")]
    [InlineData("-ot Int16 -a_nodata none -mask mask")]
    [InlineData("-ot Int16 -a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK YES")]
    [InlineData("-ot Int16 -a_nodata none -b 1 -b mask -co ALPHA=YES")]
    [InlineData("-of COG -co BLOCKSIZE=128")]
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
        var expected = Read(source);
        var read = Read(space["out.tif"]);
        var window = new Box(500400, 4000200, 500700, 4000260);
        Assert.Equal(
            RasterSource.Of(expected).Read(window).Values,
            RasterFile.Open(Source.OnDisk(space["out.tif"])).Read(window).Values
        );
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
                        Record.Exception(() => Read(space.Write("damaged", damaged))) is null or InputException
                    );
                },
                count: 40
            );
    }

    [TheoryWith(Needs.Gdal)]
    [InlineData("EPSG:4326", Crs.Wgs84)]
    [InlineData("EPSG:27700", Crs.Plane)]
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
    public void A_region_that_leaves_the_raster_by_over_a_cell_is_refused_with_both_extents() =>
        Assert.Equal(
            "speed: the region spans (89, 200) to (120, 220), but the raster covers only (100, 200) to (130, 220)",
            Assert
                .Throws<InputException>(() =>
                    Over(Grid, "speed", """ "container": {"rectangle": [89, 200, 120, 220]}, """)
                )
                .Message
        );

    [Fact]
    public void A_cell_of_speed_zero_is_a_barrier() =>
        Assert.Equal(400, Over(Grid.Replace("4 5", "4 0", StringComparison.Ordinal), "speed").Region.Area);

    [FactWith(Needs.Gdal)]
    public async Task A_block_that_a_sparse_file_leaves_out_is_empty()
    {
        var cells = Enumerable.Range(0, 32 * 32).Select(k => k % 32 < 16 && k / 32 < 16 ? -9999 : k);
        var source = space.Write(
            "in.asc",
            $"ncols 32\nnrows 32\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata_value -9999\n{string.Join(' ', cells)}"
        );
        await Child.Run([
            "gdal_translate",
            .. "-q -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16".Split(' '),
            source,
            space["out.tif"],
        ]);
        Assert.Equal(Read(source).Values, Read(space["out.tif"]).Values);
    }

    /// <summary>The ground rises 10 units on each cell of 100, in a grid 1000 wide.</summary>
    [TheoryWith(Needs.Gdal)]
    [InlineData("EPSG:2264", "2000000 701000 2001000 700000", "", 1200.0 / 3937, 0.1)]
    [InlineData("EPSG:2264+5703", "2000000 701000 2001000 700000", "", 1200.0 / 3937, 0.1 * 3937 / 1200)]
    [InlineData("EPSG:32617+6360", "500000 4001000 501000 4000000", "", 1, 0.1 * 1200 / 3937)]
    [InlineData("EPSG:32617", "500000 4001000 501000 4000000", ", \"heights\": \"ft\"", 1, 0.03048)]
    [InlineData("EPSG:3857", "0 1000 1000 0", "", 1, 0.1)]
    public async Task Walking_time_is_in_seconds_whatever_the_grid_and_its_heights_are_in(
        string system,
        string corners,
        string more,
        double metres,
        double slope
    )
    {
        var source = space.Write(
            "in.asc",
            $"ncols 10\nnrows 10\nxllcorner 0\nyllcorner 0\ncellsize 1\n{string.Join(' ', Enumerable.Range(0, 100).Select(k => 10 * (k % 10)))}"
        );
        await Child.Run([
            "gdal_translate",
            "-q",
            "-a_srs",
            system,
            "-a_ullr",
            .. corners.Split(' '),
            source,
            space["dem.tif"],
        ]);
        var loaded = ProblemFile.Load(
            space.Write("problem.json", $$$"""{"speed": {"raster": "dem.tif", "as": "elevation"{{{more}}}}}""")
        );
        var problem = ProblemFile.Parse(ProblemFile.ToJson(loaded));
        var seconds = 500 * metres / (6 / 3.6 * Math.Exp(-3.5 * (slope + 0.05)));
        Assert.Equal(
            1,
            new Solver(problem).Measure([problem.Container.Bounds.Centre]).Radius / seconds,
            system == "EPSG:3857" ? 0.03 : 2e-3
        );
    }

    [FactWith(Needs.Gdal)]
    public async Task Of_a_tile_beyond_the_limit_only_the_window_under_the_region_is_read()
    {
        await Child.Run([
            "gdal_create",
            .. "-outsize 3601 3601 -ot Int16 -burn 100 -a_srs EPSG:4326 -a_ullr 6 51 7 50 -co COMPRESS=DEFLATE".Split(
                ' '
            ),
            space["tile.tif"],
        ]);
        var problem = ProblemFile.Load(
            space.Write(
                "problem.json",
                """{"container": {"rectangle": [6.2, 50.7, 6.21, 50.71]}, "speed": {"raster": "tile.tif", "as": "elevation"}}"""
            )
        );
        Assert.InRange(problem.Speed.Raster!.Values.Length, 36 * 36, 50 * 50);
        Assert.True(problem.Speed.Raster.Extent.Covers(problem.Container.Bounds));
    }

    [Fact]
    public void A_negative_speed_is_refused_with_its_place() =>
        Assert.Contains(
            "(115, 205) holds -2",
            Assert
                .Throws<InputException>(() => Over(Grid.Replace("4 5", "4 -2", StringComparison.Ordinal), "speed"))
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

    private static Raster Read(string path) => RasterFile.Open(Source.OnDisk(path)).Read();

    /// <summary>The problem as a silo gets it: through its self-contained form.</summary>
    private Domain Over(string grid, string meaning, string container = "")
    {
        space.Write("grid.asc", grid);
        var path = space.Write(
            "problem.json",
            $$$"""{ {{{container}}} "speed": {"raster": "grid.asc", "as": "{{{meaning}}}"}}"""
        );
        return Metric.For(ProblemFile.Parse(ProblemFile.ToJson(ProblemFile.Load(path)))).Domain;
    }
}
