using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Agopec.Formats.Problems;
using Agopec.Formats.Text;
using Json.Schema;

namespace Agopec.Formats.Tests;

public sealed class ProblemFileTests : IDisposable
{
    private const string Clean = """
        { // café
          "container": {"rectangle": [0, 0, 10.5, 6]},
          "holes": [{"circle": [3, 3, 1]}],
          "speed": "1 + y", "gap": 0.25, "n": 9
        }
        """;

    private const string Triangle = """{"wkt":"POLYGON ((0 0, 1200.5 0, 0 3.25, 0 0))"}""";
    private readonly Workspace space = new();

    public static TheoryData<string, byte[]> Savings =>
        new()
        {
            { "BOM", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Clean)] },
            { "UTF-16", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)] },
            { "UTF-16 with no mark", Encoding.BigEndianUnicode.GetBytes(Clean) },
            { "legacy code page", Encoding.Latin1.GetBytes(Clean) },
            { "CR", Encoding.UTF8.GetBytes(Clean.Replace('\n', '\r')) },
            {
                "capitals",
                Encoding.UTF8.GetBytes(Clean.ToUpperInvariant().Replace("+ Y", "+ y", StringComparison.Ordinal))
            },
            {
                "quotes and commas",
                Encoding.UTF8.GetBytes(
                    Clean
                        .Replace("0.25", "\"0,25\"", StringComparison.Ordinal)
                        .Replace("9", "\"9\", \"margin\": null,", StringComparison.Ordinal)
                )
            },
        };

    [Theory]
    [MemberData(nameof(Savings))]
    public void However_it_was_saved_a_problem_reads_the_same(string how, byte[] bytes) =>
        Assert.Equal(
            ProblemFile.ToJson(ProblemFile.Parse(Clean)),
            ProblemFile.ToJson(ProblemFile.Load(space.Write($"{how}.json", bytes)))
        );

    [Theory]
    [InlineData("x,y\n0,0\n1200.5,0\n0,3.25\n")]
    [InlineData("0 0\r\n1200.5 0\r\n\r\n0 3.25\r\n0 0")]
    [InlineData("Plot 7, surveyed in 2024\n\nNr;Y (m);X (m)\n1;0;0\n2;0;1.200,5\n;;\n3;3,25;0\n")]
    [InlineData("sep=;\nA;0;0\nB;1200,5;0\nC;0;3,25")]
    [InlineData("\"x\",\"y\"\n\"0\",\"0\"\n\"1,200.5\",\"0\"\n\"0\",\"3.25\"")]
    [InlineData("# vertices\n1\t0\t0\n2\t1200.5\t0\n3\t0\t3.25")]
    [InlineData("FID,POINT_X,POINT_Y\n11,0,0\n12,1200.5,0\n13,0,3.25")]
    [InlineData("id,east,north\n1,0,0\n4,1200.5,0\n9,0,3.25")]
    [InlineData("101,0,0\n105,1200.5,0\n107,0,3.25")]
    [InlineData("0,0,7\n1200.5,0,7\n0,3.25,7")]
    [InlineData("id,y,x\n,mm,mm\n1,0,0\n2,0,1200.5\n3,3.25,0")]
    [InlineData("name y x\n mm mm\nA 0 0\nB 0 1200.5\nC 3.25 0")]
    [InlineData("Point,Northing,Easting\nnumber,up the page,across\n7,0,0\n3,0,1200.5\n5,3.25,0")]
    [InlineData("wkt_geom\tid\nMultiPolygonZ (((0 0 1, 1200.5 0 1, 0 3.25 1, 0 0 1)))\t1")]
    [InlineData("name,WKT\n\"a (1, 2)\",\"POLYGON ((0 0,1200.5 0,0 3.25,0 0))\"")]
    [InlineData("polygon z ((0 0 1, 1200.5 0 1, 1200.5 0 1, 0 3.25 1))")]
    [InlineData("[[[0, 0], [1200.5, 0], [0, 3.25]]]")]
    [InlineData(
        """{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[0, 0, 5], ["1200.5", 0, 5], [0, 3.25, 5]]]}}"""
    )]
    public void Every_form_of_a_region_gives_the_same_shape(string text)
    {
        var problem = ProblemFile.Load(space.Write("region", text));
        Assert.Contains(Triangle, ProblemFile.ToJson(problem), StringComparison.Ordinal);
        Assert.Equal(Crs.Plane, problem.Crs);
    }

    [Theory]
    [InlineData("""{"type": "Polygon", "coordinates": [[[9, 50], [10, 50], [9, 51]]]}""", Crs.Wgs84)]
    [InlineData(
        """{"type": "Polygon", "crs": {"properties": {"name": "EPSG:27700"}}, "coordinates": [[[9, 50], [10, 50], [9, 51]]]}""",
        Crs.Plane
    )]
    [InlineData("SRID=4326;POLYGON ((9 50, 10 50, 9 51, 9 50))", Crs.Wgs84)]
    [InlineData("lat,lon\n50,9\n50,10\n51,9", Crs.Wgs84)]
    [InlineData("lat,lon\ndeg,deg\n50,9\n50,10\n51,9", Crs.Wgs84)]
    [InlineData("LON_DD,LAT_DD\n9,50\n10,50\n9,51", Crs.Wgs84)]
    [InlineData("decimalLatitude,decimalLongitude\n50,9\n50,10\n51,9", Crs.Wgs84)]
    [InlineData("SRID=4674;POLYGON ((-52 -30, -51 -30, -51 -29, -52 -30))", Crs.Wgs84)]
    [InlineData("SRID=7844;POLYGON ((140 -30, 141 -30, 141 -29, 140 -30))", Crs.Wgs84)]
    [InlineData("SRID=4647;POLYGON ((32500000 5650000, 32500100 5650000, 32500000 5650100))", Crs.Plane)]
    public void Degrees_are_never_taken_for_metres_unless_asked(string text, Crs declared)
    {
        space.Write("region", text);
        var path = space.Write("problem.json", """{"container": {"file": "region"}}""");
        Assert.Equal(declared, ProblemFile.Load(path).Crs);
        Assert.Equal(Crs.Plane, ProblemFile.Load(path, Crs.Plane).Crs);
    }

    [Theory]
    [InlineData("{\n\"container\": {\"rectangle\": [0, 0, 1", "line 2")]
    [InlineData(
        """{"container": {"rectangle": [0, 0, 1, 1]}, "sped": 2}""",
        "unknown key \"sped\"; did you mean \"speed\"?"
    )]
    [InlineData(
        """{"container": {"circle": [0, 0, 1]}, "holes": [{"circle": [0, 0, 1]}, {"circle": [0, "a", 1]}]}""",
        "holes: item 2: circle: item 2: expected a number"
    )]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "n": 2, "N": 3}""", "twice")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "n": 2, "radius": 3}""", "either n or radius")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "n": 1e12}""", "limit")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "gap": "1,250"}""", "ambiguous")]
    [InlineData("""{"container": {"file": "nowhere.wkt"}}""", "nowhere.wkt: there is no such file")]
    [InlineData("""{"format": 99, "lattice": true}""", "format 99")]
    [InlineData("x;y\n0;0\n1,250;0\n0;3.5", "line 3: '1,250' is ambiguous")]
    [InlineData("x,y\n0,0\n1,5,0,5\n0,3", "line 3: this row has more cells")]
    [InlineData("x,y\n0,oops\n1,0\n0,3", "line 2: 'oops' is not a number")]
    [InlineData("x,y\n#DIV/0!,0\n1,0\n0,3", "line 2: '#DIV/0!' is not a number")]
    [InlineData("x,y\n0,0\n#N/A,#N/A\n0,3", "line 3: '#N/A' is not a number")]
    [InlineData("7,0,0\n3,9,0\n5,0,4", "cannot tell which")]
    [InlineData("", "empty")]
    public void A_bad_file_gets_one_message_with_its_place_and_cause(string text, string message)
    {
        var refusal = Assert.Throws<InputException>(() => ProblemFile.Load(space.Write("bad", text)));
        Assert.StartsWith(space["bad"], refusal.Message, StringComparison.Ordinal);
        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        using (var huge = File.Create(space["huge"]))
            huge.SetLength(Limits.FileBytes + 1L);
        space.Write("deep", new string('[', 5000));
        space.Write("nested", string.Concat(Enumerable.Repeat("GEOMETRYCOLLECTION (", 5000)));
        space.Write("grid", "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1");
        space.Write(
            "long",
            $"POLYGON (({string.Concat(Enumerable.Repeat("0 0,", Limits.Vertices + Limits.Holes + 1))}))"
        );
        Assert.All(Directory.GetFiles(space.Folder), path =>
            Assert.Contains(
                "limit",
                Assert.Throws<InputException>(() => ProblemFile.Load(path)).Cause,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Text_from_others_cannot_name_a_file()
    {
        var named = JsonSerializer.Serialize(
            new { container = new { file = space.Write("real.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0))") } }
        );
        Assert.Contains(
            "self-contained",
            Assert.Throws<InputException>(() => ProblemFile.Parse(named)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_problem_comes_back_from_its_json_to_the_bit()
    {
        Property
            .Between(1e-7, 1e-3)
            .Array[50]
            .Holds(
                spokes =>
                {
                    var outline = spokes.Select((spoke, k) => spoke * Point.AtTurn(k / 50.0));
                    var problem = new Problem(Shape.Polygon([.. outline]))
                    {
                        Radius = Math.PI / 1e5,
                        Margin = 1 / 3e6,
                        Speed = Speed.Constant(0.1 + 0.2),
                    };
                    var read = ProblemFile.Parse(ProblemFile.ToJson(problem));
                    Assert.Equal(problem.Container.Polygons!.Coordinates, read.Container.Polygons!.Coordinates);
                    Assert.Equal(
                        (problem.Radius, problem.Margin, problem.Speed.Value),
                        (read.Radius, read.Margin, read.Speed.Value)
                    );
                },
                count: 10
            );
    }

    [Fact]
    public void The_schema_has_each_key_as_the_table_of_keys_describes_it()
    {
        var published = JsonNode.Parse(File.ReadAllText(Workspace.InRepository("docs/problem.schema.json")))![
            "properties"
        ]!.AsObject();
        Assert.Equal(
            ["$schema", "format", .. ProblemKeys.All.Select(key => key.Name)],
            published.Select(each => each.Key)
        );
        foreach (var key in ProblemKeys.All)
        {
            var described = JsonNode.Parse(key.Schema)!;
            described["description"] = key.Description;
            Assert.True(
                JsonNode.DeepEquals(described, published[key.Name]),
                $"the schema should have \"{key.Name}\": {described}"
            );
        }
    }

    [Fact]
    public void The_schema_takes_the_examples_and_what_the_writer_writes_and_refuses_a_misspelling()
    {
        var schema = JsonSchema.FromFile(Workspace.InRepository("docs/problem.schema.json"));
        var examples = Directory.GetFiles(Workspace.InRepository("examples"), "*.json");
        Assert.NotEmpty(examples);
        Assert.All(
            examples
                .Select(File.ReadAllText)
                .Concat(examples.Select(path => ProblemFile.ToJson(ProblemFile.Load(path)))),
            text => Assert.True(Valid(text), text)
        );
        Assert.False(Valid("""{"container": {"circle": [0, 0, 1]}, "sped": 2}"""));

        bool Valid(string text) =>
            schema.Evaluate(JsonElement.Parse(text, new() { CommentHandling = JsonCommentHandling.Skip })).IsValid;
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        """{"container": {"wkt": "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 0), (2 1, 3 1, 3 2)))"}, "speed": {"raster": {"columns": 1, "rows": 1, "corner": [0, 0], "cell": [4, 4], "values": "eJxjYACBD/YAAicBMA=="}}}"""
    )]
    [InlineData(
        """{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [[[[0, 0], [4, 0], [4, 4]]]]}}]}"""
    )]
    [InlineData("GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 4, 0 0)), POINT (1 2))")]
    [InlineData("title\nx;y\n0;0\n\"1,5\";0\n0;3\n")]
    [InlineData("ncols 2\nnrows 2\nxllcenter 0\nyllcorner 0\ndx 1\ndy 2\nnodata_value -1\n1 2\n-1 nan\n")]
    [InlineData("id,WKT\n1,\"SRID=32632;POLYGON ((5e5 0,500009 0,5e5 9,5e5 0))\"")]
    [InlineData(
        """{"container": {"circle": [0, 0, 9]}, "unit": "mm", "holes": [{"wkt": "LINESTRING (0 0, 1 5)", "setback": "1mm"}], "fixed": [[1, 2]], "spacing": "1cm"}"""
    )]
    [InlineData(
        """{"container": {"rectangle": [0, 0, 9, 9]}, "crs": "PROJCS[\"a\",GEOGCS[\"b\",DATUM[\"c\",SPHEROID[\"d\",6378137,298.257223563]],PRIMEM[\"e\",0]],PROJECTION[\"Transverse_Mercator\"],UNIT[\"m\",1]]", "system": "EPSG:32632"}"""
    )]
    [InlineData(
        """<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>9,51,0 9.1,51 9,51.1</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"""
    )]
    [InlineData(
        """<svg width="9mm" viewBox="0 0 9 9"><g transform="rotate(9 1 1)"><path d="M0 0h9v5a4 4 0 01-4 4C3 9 0 9 0 5z"/><circle cx="4" cy="4" r="1"/></g></svg>"""
    )]
    [InlineData(
        "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n70\n1\n10\n0\n20\n0\n10\n9\n20\n0\n42\n0.1\n10\n9\n20\n9\n0\nCIRCLE\n10\n6\n20\n2\n40\n1\n0\nSPLINE\n71\n1\n40\n0\n40\n0\n40\n1\n40\n1\n10\n1\n20\n1\n10\n2\n20\n2\n0\nENDSEC\n0\nEOF\n"
    )]
    public void Any_damage_to_a_file_gives_a_problem_or_a_refusal(string sample)
    {
        string[] pieces =
        [
            "",
            "",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            ",",
            ";",
            "\"",
            "\n",
            " ",
            "-",
            "0",
            "9e99",
            "1e999",
            "nan",
            "null",
            "[]",
            "{}",
            "\\ud800",
            "\0",
            "é",
        ];
        var read = 0;
        var edit = Gen.Select(Gen.Int[0, sample.Length], Gen.OneOf(0, 0, 0, 1, 1, 2, 4, 9), Gen.OneOf(pieces));
        edit.Array[1, 3]
            .Select(edits => edits.Aggregate(sample, Edited))
            .Holds(
                text =>
                {
                    var fault = Record.Exception(() =>
                        new ProblemReader(null, _ => { })
                            .Read(Source.InMemory("sample", Encoding.UTF8.GetBytes(text), _ => null))
                            .Build(_ => { })
                    );
                    Assert.True(fault is null or InputException, $"{text}\n{fault}");
                    read += fault is null ? 1 : 0;
                },
                count: sample.Contains("PROJCS", StringComparison.Ordinal) ? 100 : 1000
            );
        Assert.InRange(read, 3, 990);

        static string Edited(string text, (int At, int Removed, string Inserted) edit)
        {
            var at = Math.Min(edit.At, text.Length);
            return text[..at] + edit.Inserted + text[Math.Min(text.Length, at + edit.Removed)..];
        }
    }

    public void Dispose() => space.Dispose();
}
