using System.Xml.Linq;
using Agopec.Formats.Answers;
using Agopec.Formats.Pictures;
using Agopec.Formats.Readers;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tests;

public sealed class ResultTests : IDisposable
{
    private static readonly Problem Sheet = new(Shape.Rectangle(0, 0, 10, 4))
    {
        Holes = [Shape.Circle(8, 2, 0.5)],
        Count = 3,
    };
    private static readonly Result Plain = new(
        Sheet,
        new Solver(Sheet).Measure([new(1, 1), new(1, 3), new(Math.Sqrt(20), Math.PI / 2)])
    )
    {
        Seed = 7,
        Run = 2,
        Method = Method.Refined,
    };
    private readonly Workspace space = new();

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("txt")]
    public void Centres_come_back_to_the_bit(string extension) =>
        Assert.Equal(Plain.Packing.Centers, Claim.Load(Saved(Plain, extension)).Centres);

    [TheoryWith(Needs.Gdal)]
    [InlineData("geojson")]
    [InlineData("gpkg")]
    [InlineData("shp")]
    [InlineData("kml")]
    [InlineData("gpx")]
    public async Task Gdal_finds_the_centres_in_place_and_the_file_reads_back_as_its_problem(string extension)
    {
        var problem = ProblemFile.Parse(
            """{"crs": "EPSG:32632", "container": {"rectangle": [500000, 5650000, 500400, 5650400]}, "n": 1, "margin": 3}"""
        );
        var path = Saved(new(problem, new Solver(problem).Measure([new(500200, 5650200)])), extension);
        var layer = extension switch
        {
            "gpkg" or "kml" => "centers",
            "gpx" => "waypoints",
            _ => "result",
        };
        var found = await Child.Run(
            "ogr2ogr",
            "-f",
            "CSV",
            "-lco",
            "GEOMETRY=AS_WKT",
            "-t_srs",
            "EPSG:4326",
            "/vsistdout/",
            path,
            layer
        );
        Assert.Matches(@"POINT \(9\.002850\d* 51\.003373", found.Lines[1]);
        Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(ProblemFile.Load(path)));
        Assert.InRange(
            (Assert.Single(Claim.Load(path).In(new(problem), _ => { }).Centres) - new Point(500200, 5650200)).Length,
            0,
            1e-3
        );
    }

    [Theory]
    [InlineData("dxf")]
    [InlineData("svg")]
    public void A_drawing_reads_back_as_its_problem_and_has_its_real_size_for_other_programs(string extension)
    {
        var problem = Sheet with { PlaneUnit = LengthUnit.Inch };
        var path = Saved(Plain with { Problem = problem }, extension);
        Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(ProblemFile.Load(path)));
        var unstamped = space.Write(
            "plain",
            File.ReadAllText(path).Replace("agopec-problem", "other", StringComparison.Ordinal)
        );
        var outline = OutlineFile.Read(Source.OnDisk(unstamped));
        var widths = outline.Traces.Select(trace => Box.Around(trace.Points).Width * outline.System!.Unit!.Metres);
        Assert.Contains(widths, width => Math.Abs(width / 0.254 - 1) < 1e-5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_packomania_submission_is_feasible_as_printed(bool round)
    {
        var problem = new Problem(round ? Shape.Circle(3, 4, 7) : Shape.Rectangle(0, 0, 3, 3)) { Count = 31 };
        var result = new Result(problem, new Solver(problem).Run(0));
        var lines = File.ReadAllLines(Saved(result, "pck"));
        static decimal Exact(string text) => decimal.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        var radius = Exact(lines[0]);
        var centres = lines[2..]
            .Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), Exact))
            .ToList();
        Assert.Equal(result.Packing.Radius / (round ? 7 : 3), (double)radius, 1e-14);
        Assert.Equal(centres.OrderBy(centre => (float)centre[1]), centres);
        foreach (var (k, a) in centres.Index())
        {
            Assert.True(
                round ? a[0] * a[0] + a[1] * a[1] <= (1 - radius) * (1 - radius) : a.Max(Math.Abs) + radius <= 0.5m
            );
            Assert.All(centres.Skip(k + 1), b =>
                Assert.True((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) >= 4 * radius * radius)
            );
        }
        Assert.Equal(
            1,
            new Solver(problem).Measure(Claim.Load(Saved(result, "txt")).In(new(problem), _ => { }).Centres).Radius
                / result.Packing.Radius,
            1e-13
        );
    }

    [Fact]
    public void When_nothing_fits_no_circle_is_drawn()
    {
        var drawing = new PackingPicture(new(Sheet)).Draw(
            Plain with
            {
                Problem = Sheet with { Count = null, Radius = 5 },
            },
            new()
        );
        Assert.Empty(drawing.Layers.SelectMany(layer => layer.Circles));
    }

    [Fact]
    public void A_result_that_is_read_and_written_again_is_the_same_file()
    {
        var text = File.ReadAllText(Saved(Plain, "json"));
        Assert.Equal(text, File.ReadAllText(Saved(ResultFile.Load(space["result.json"]), "json")));
    }

    [Fact]
    public void A_result_of_format_1_opens_and_is_true()
    {
        var result = ResultFile.Load(Workspace.InRepository("tests/format-1/result.json"));
        Assert.Equal((Method.Refined, 1L, 6), (result.Method!.Value, result.Seed!.Value, result.Packing.Centers.Count));
        Assert.Equal(
            1,
            new Solver(result.Problem).Measure(result.Packing.Centers).Radius / result.Packing.Radius,
            result.Packing.Accuracy
        );
    }

    [Fact]
    public void A_result_of_a_later_format_is_refused() =>
        Assert.Contains(
            "format 99",
            Assert
                .Throws<InputException>(() =>
                    ResultFile.Load(space.Write("later.json", """{"format": 99, "circles": []}"""))
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Packomanias_centres_are_measured_from_the_middle()
    {
        List<string> warnings = [];
        var claim = Claim.Load(space.Write("csq2.txt", "   1  -0.25  -0.25\n   2   0.25   0.25\n"));
        Assert.Equal([new(0.25, 0.25), new Point(0.75, 0.75)], claim.In(new(KnownField.Square), warnings.Add).Centres);
        Assert.Single(warnings);
    }

    [FactWith(Needs.Gdal)]
    public async Task Gdal_reads_the_geojson_with_outlines_cut_at_the_antimeridian()
    {
        var problem = ProblemFile.Parse(
            """{"crs": "wgs84", "container": {"wkt": "MULTIPOLYGON (((178 -1, 180 -1, 180 1, 178 1)), ((-180 -1, -178 -1, -178 1, -180 1)))"}}"""
        );
        var path = Saved(new(problem, new Solver(problem).Measure([new(179.8, 0)])), "geojson");
        var read = (await Child.Run("ogrinfo", "-al", path)).Output;
        Assert.Contains("Feature Count: 2", read, StringComparison.Ordinal);
        Assert.Contains("POINT (179.8 0", read, StringComparison.Ordinal);
        Assert.Contains("MULTIPOLYGON", read, StringComparison.Ordinal);
    }

    [FactWith(Needs.Gdal)]
    public async Task Gdal_reads_the_dxf_and_its_circles_have_the_radius_that_was_asked_for()
    {
        var path = Saved(Plain with { Problem = Sheet with { Count = null, Radius = 0.75 } }, "dxf");
        var read = (await Child.Run("ogrinfo", "-al", path)).Output;
        Assert.Equal(3, read.Split("Layer (String) = CIRCLES").Length - 1);
        Assert.Contains("Feature Count: 5", read, StringComparison.Ordinal);
        Assert.Equal(3, (await File.ReadAllTextAsync(path)).Split(" 40\n0.75\n").Length - 1);
    }

    [Fact]
    public void A_picture_has_a_true_front_for_each_circle_and_a_legend()
    {
        var problem = Sheet with { Speed = Speed.Formula("1 + 0.2 * y") };
        var result = new Result(problem, new Solver(problem).Measure(Plain.Packing.Centers));
        var svg = XElement.Parse(
            SvgWriter.Write(
                new PackingPicture(new(problem)).Draw(result, new(Cells: true, Fronts: true, Contacts: false))
            )
        );
        var layers = svg.Descendants().ToLookup(element => element.Attribute("class")?.Value);
        Assert.Equal(3, layers["circles"].Single().Elements().Count());
        Assert.All([layers["cells"], layers["fronts"]], layer =>
            Assert.StartsWith("M", layer.Single().Elements().Single().Attribute("d")!.Value, StringComparison.Ordinal)
        );
        Assert.Contains(svg.Descendants(), element => element.Value == "1.8");
    }

    [Fact]
    public void A_file_is_replaced_whole_and_a_bad_path_leaves_nothing_behind()
    {
        space.Write("result.csv", "old");
        Assert.StartsWith(
            "index,x,y,radius\n0,1,1,1\n",
            File.ReadAllText(Saved(Plain, "csv")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "does not exist",
            Assert.Throws<InputException>(() => ResultFile.Save(Plain, space["no/result.csv"])).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            ".geojson",
            Assert.Throws<InputException>(() => ResultFile.Save(Plain, space["result.xyz"])).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([space["result.csv"]], Directory.GetFiles(space.Folder));
    }

    [Fact]
    public void A_record_for_more_circles_counts_for_fewer()
    {
        var table = RecordTable.Load(
            space.Write("records.tsv", "Best known\nN\tradius\tnote\n5\t0.20\tx\n6\t0.21\ty\n8\t0.1\tz\n"),
            Text.ColumnChoice.None,
            Assert.Fail
        );
        Assert.Equal([0.21, 0.21, null, 0.1], Enumerable.Range(5, 4).Select(table.For));
    }

    public void Dispose() => space.Dispose();

    private string Saved(Result result, string extension)
    {
        ResultFile.Save(result, space[$"result.{extension}"]);
        return space[$"result.{extension}"];
    }
}
