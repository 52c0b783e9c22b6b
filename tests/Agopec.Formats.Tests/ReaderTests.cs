using System.Buffers.Binary;
using System.Text;
using Agopec.Core.Metrics;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Tests;

/// <summary>Files as other programs leave them: each is understood, or named in a warning or a refusal.</summary>
public sealed class ReaderTests : IDisposable
{
    private const string Sheet = "0 LWPOLYLINE 70 1 10 0 20 0 10 100 20 0 10 100 20 100 10 0 20 100 ";
    private const string Grid = "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n";

    private readonly Workspace space = new();
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("x,y\n0 mm,0 mm\n10 cm,0 mm\n100mm,0.1 m\n0 mm,100 mm")]
    [InlineData("0 mm 0 mm\n100 mm 0 mm\n100 mm 100 mm\n0 mm 100 mm")]
    [InlineData("| x | y |\n|:--|--:|\n| 0 | 0 |\n| 100 | 0 |\n| 100 | 100 |\n| 0 | 100 |")]
    [InlineData("Here it is:\n```csv\nx,y\n0,0\n100,0\n100,100\n0,100\n```\n3 notes follow")]
    [InlineData("```json\n{\"container\": {\"rectangle\": [0, 0, 100, 100]}}\n```")]
    [InlineData("```\n<svg><rect width='100' height='100'/></svg>\n```")]
    [InlineData(
        """{"type": "MultiPolygon", "coordinates": [[], [[]], [[[900, 0], [1000, 0], [1000, 100], [900, 100]]]]}"""
    )]
    [InlineData(
        "{\"type\": \"Polygon\", \"coordinates\": null}\n{\"type\": \"Polygon\", \"coordinates\": [[[900, 0], [1000, 0], [1000, 100], [900, 100]]]}"
    )]
    public void A_square_is_read_however_its_text_is_dressed(string text) =>
        Assert.Equal(10_000, Area(space.Write("square.txt", text)), 1e-9);

    [Fact]
    public void A_tiny_bad_parcel_is_repaired_in_a_good_layer_and_refused_alone()
    {
        const string bowTie = "POLYGON ((400 100, 404 104, 404 100, 400 104, 400 100))";
        Assert.Equal(160_008, Area(space.Write("layer.wkt", $"POLYGON ((0 0, 400 0, 400 400, 0 400, 0 0))\n{bowTie}")));
        AssertWarned("self-intersection at (402, 102)");
        AssertRefused("ambiguous", space.Write("alone.wkt", bowTie));
    }

    [Fact]
    public void A_kml_may_use_a_prefix_that_it_does_not_declare_and_its_overlays_are_named()
    {
        var path = space.Write(
            "land.kml",
            """<kml><Document xsi:schemaLocation="a b"><GroundOverlay/><Placemark><LinearRing><coordinates>9,0 9.001,0 9,0.001 9,0</coordinates></LinearRing></Placemark></Document></kml>"""
        );
        Assert.Equal(111.319 * 110.574 / 2, Area(path), 1.0);
        AssertWarned("GroundOverlay");
    }

    [Fact]
    public void A_shapefiles_rings_are_nested_by_place_and_its_index_and_table_say_which_records_count()
    {
        byte[][] records =
        [
            Record(Square(1040, 1060), Square(1045, 1050), [.. Square(1000, 1100), new(1000, 1000)]),
            Record(Square(2000, 2500)),
            Record(Square(3000, 3700)),
            Record(Square(3000, 3010)),
        ];
        var places = Enumerable.Range(0, 4).Select(k => 100 + records[..k].Sum(record => record.Length)).ToArray();
        var path = space.Write("land.shp", WithHeader(records));
        space.Write("land.shx", WithHeader([.. places.Where((_, k) => k != 2).Select(place => Prefix(place / 2, 0))]));
        space.Write("land.dbf", [3, 0, 0, 0, 3, 0, 0, 0, 33, 0, 2, 0, .. new byte[20], 13, .. " a*b c"u8]);
        Assert.Equal(10_000 - 400 + 25 + 100, Area(path));
    }

    [Theory]
    [InlineData("""{"container": {"file": "mask.asc"}}""", 300)]
    [InlineData("""{"container": {"rectangle": [0, 0, 30, 30]}, "holes": [{"file": "mask.asc"}]}""", 600)]
    public void A_raster_is_the_land_or_the_holes_where_its_cells_are_neither_zero_nor_empty(
        string problem,
        double area
    )
    {
        space.Write("mask.asc", Grid + "1 0 0\n0 1 255\n0 7 -9999");
        space.Write(
            "mask.asc.aux.xml",
            """<PAMDataset><PAMRasterBand band="1"><NoDataValue>2.55E+02</NoDataValue></PAMRasterBand></PAMDataset>"""
        );
        Assert.Equal(area, Area(space.Write("problem.json", problem)), 1e-9);
        AssertWarned("3 of 9");
    }

    [Theory]
    [InlineData("Projection UTM\nZone -33\nDatum WGS84\nUnits METERS\nZunits FEET\nParameters", 32733, "ftUS")]
    [InlineData("Projection UTM\nZone 17\nDatum NAD27\nZunits 100.0", 26717, "cm")]
    [InlineData("Projection GEOGRAPHIC\nDatum NAD83\nUnits DD\nZunits NO", 4269, null)]
    [InlineData("urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::6360", 2263, "ftUS")]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/25832", 25832, null)]
    [InlineData("EPSG:25832+7837", 25832, "m")]
    [InlineData("ESRI:102100", 3857, null)]
    public void A_system_is_known_under_its_other_spellings(string text, int code, string? heights)
    {
        var system = CoordinateSystem.Parse(text);
        Assert.True(system.IsSameAs(CoordinateSystem.FromCode(code)));
        Assert.Equal(heights, system.HeightUnit?.Symbol);
    }

    [Fact]
    public void A_system_that_cannot_be_resolved_is_a_plane_only_if_the_user_says_so()
    {
        space.Write("speeds.prj", "Projection NOVEL\nUnits METERS\nParameters");
        var path = space.Write("speeds.asc", Grid + "1 1 1 1 1 1 1 1 1");
        AssertRefused("set crs to plane", path);
        Assert.Equal(900, ProblemFile.Load(path, Crs.Plane).Container.Polygons!.Area);
    }

    [Theory]
    [InlineData("", 96 * 96, "its lengths are pixels")]
    [InlineData(""", "unit": "mm" """, 96 * 96, "its lengths are pixels")]
    [InlineData(""", "diameter": "5mm" """, 25.4 * 25.4, "96 pixels to the inch")]
    [InlineData(""", "dpi": 48, "unit": "in" """, 4, null)]
    public void Pixels_get_a_size_where_a_length_has_a_unit(string keys, double area, string? warning)
    {
        space.Write("plate.svg", """<svg width="96" height="96"><rect width="96" height="96"/></svg>""");
        Assert.Equal(
            area,
            Area(space.Write("problem.json", $$"""{"container": {"file": "plate.svg"}{{keys}}}""")),
            1e-9
        );
        Assert.Equal(
            warning is null ? [] : [true],
            warnings.Select(each => each.Contains(warning!, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("<text>A</text>", "<text> is left out")]
    [InlineData("<rect width='9' height='9' mask='url(#m)'/>", "mask is not applied")]
    [InlineData("<style>@import url(other.css);</style>", "style sheets in other files")]
    [InlineData("<rect x='90' width='200' height='9'/>", "beyond the page")]
    [InlineData("<rect width='100%' height='100%' fill='#FFF'/>", "a backdrop")]
    [InlineData("<path d='M9 9H60' stroke='red' stroke-width='8'/>", "wide strokes")]
    [InlineData("<g><set attributeName='display' to='none'/></g>", "animations")]
    public void What_is_passed_over_in_an_svg_is_named(string element, string warning)
    {
        Area(
            space.Write(
                "plate.svg",
                $"<svg width='100mm' height='100mm' viewBox='0 0 100 100'><rect width='100' height='100'/>{element}</svg>"
            )
        );
        AssertWarned(warning);
    }

    [Theory]
    [InlineData(Sheet + "0 LWPOLYLINE 70 1 10 40 20 50 10 60 20 50 10 60 20 102 10 40 20 102", 9000, "taken as cuts")]
    [InlineData(Sheet + "0 LWPOLYLINE 70 1 10 0 20 99 10 50 20 99 10 50 20 150 10 0 20 150", 12_500, "are merged")]
    [InlineData(
        Sheet + "0 LWPOLYLINE 70 1 10 0.01 20 0 10 100.01 20 0 10 100.01 20 100 10 0.01 20 100",
        9999,
        "drawn twice"
    )]
    [InlineData(
        Sheet
            + "0 LINE 10 40 20 40 11 59.98 21 40 0 LINE 10 60 20 40.02 11 60 21 60 0 LWPOLYLINE 10 60 20 60 10 40 20 60 10 40 20 40",
        9600,
        "are closed"
    )]
    [InlineData(
        "0 LINE 11 50 0 LINE 10 50 11 100 0 LINE 10 50 11 50 21 100 0 LWPOLYLINE 10 100 20 0 10 100 20 100 10 50 20 100 0 LWPOLYLINE 10 50 20 100 10 0 20 100 10 0 20 0",
        10_000,
        "1 open line"
    )]
    [InlineData(Sheet + "0 REGION", 10_000, "REGION")]
    public void A_drawing_that_is_mended_or_read_in_part_says_so(string entities, double area, string warning)
    {
        Assert.Equal(area, Area(space.Write("plate.dxf", Dxf(entities))), 1e-6);
        AssertWarned(warning);
    }

    [Theory]
    [InlineData("0 LWPOLYLINE 10 40 20 40 10 60 20 40 10 60 20 60 10 40 20 60")]
    [InlineData("0 ARC 10 50 20 -20 40 25 50 53.13010235 51 126.86989765")]
    public void An_open_line_that_may_be_a_cut_out_is_refused_unless_it_is_to_be_ignored(string line)
    {
        AssertRefused("--ignore-open-lines", space.Write("plate.dxf", Dxf(Sheet + line)));
        Assert.Equal(
            10_000,
            Area(space.Write("problem.json", """{"container": {"file": "plate.dxf"}, "ignoreOpenLines": true}"""))
        );
    }

    [Theory]
    [InlineData(@"\U+0416\U+0443\U+043A")]
    [InlineData("Жук")]
    public void A_layer_is_found_by_its_escaped_or_legacy_name_beside_a_reference_to_another_file(string name)
    {
        var head =
            "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_1251 0 ENDSEC 0 SECTION 2 BLOCKS 0 BLOCK 2 X 70 4 0 ENDBLK 0 ENDSEC ";
        var text = head.Replace(' ', '\n') + Dxf($"{Sheet}8 {name} 0 INSERT 8 TITLE 2 X");
        var path = space.Write("site.dxf", CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(text));
        Assert.Equal(10_000, Area($"{path}#жук"));
        AssertRefused("another file", path);
    }

    [TheoryWith(Needs.Gdal)]
    [InlineData("land.shp")]
    [InlineData("land.gpkg")]
    [InlineData("land.kml")]
    [InlineData("land.geojson")]
    [InlineData("land.dxf")]
    [InlineData("land.tif")]
    public async Task A_damaged_file_is_read_or_refused_in_one_line(string name)
    {
        var source = space.Write(
            "source.csv",
            "WKT,id\n\"POLYGON ((9 51, 9.1 51, 9.1 51.1, 9 51.1, 9 51), (9.02 51.02, 9.04 51.02, 9.02 51.04, 9.02 51.02))\",1\n"
        );
        await (
            name == "land.tif"
                ? Child.Run(
                    "gdal_translate",
                    "-a_srs",
                    "EPSG:32632",
                    "-co",
                    "BIGTIFF=YES",
                    "-co",
                    "ENDIANNESS=BIG",
                    space.Write("v.asc", Grid + "1 1 1 1 1 1 1 1 1"),
                    space[name]
                )
                : Child.Run("ogr2ogr", "-a_srs", "EPSG:4326", space[name], source)
        );
        var whole = await File.ReadAllBytesAsync(space[name]);
        var dice = new Random(whole.Length);
        for (var trial = 0; trial < 150; trial++)
        {
            var damaged = whole.ToArray();
            for (var change = 0; change < 1 + whole.Length / 2000; change++)
                damaged[dice.Next(damaged.Length)] = (byte)(dice.Next(2) == 0 ? dice.Next(256) : '0' + dice.Next(10));
            var fault = Xunit.Record.Exception(() => ProblemFile.Load(space.Write(name, damaged)));
            Assert.True(
                fault is null || (fault is InputException && !fault.Message.Contains('\n', StringComparison.Ordinal)),
                $"{fault}"
            );
        }
    }

    public void Dispose() => space.Dispose();

    private static string Dxf(string entities) => $"0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".Replace(' ', '\n');

    private static Point[] Square(double low, double high) =>
        [new(low, low), new(high, low), new(high, high), new(low, high)];

    private static byte[] Prefix(int first, int second) =>
        [
            .. new[] { first, second }.SelectMany(number =>
                BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number))
            ),
        ];

    private static byte[] WithHeader(byte[][] records) =>
        [
            .. Prefix(9994, 0),
            .. new byte[16],
            .. Prefix(50 + records.Sum(each => each.Length) / 2, 0),
            .. new byte[68],
            .. records.SelectMany(each => each),
        ];

    private static byte[] Record(params Point[][] rings)
    {
        var points = rings.SelectMany(ring => ring).ToArray();
        int[] counts =
        [
            5,
            .. new int[8],
            rings.Length,
            points.Length,
            .. rings.Select((_, k) => rings[..k].Sum(ring => ring.Length)),
        ];
        byte[] shape =
        [
            .. counts.SelectMany(BitConverter.GetBytes),
            .. points.SelectMany(p => new[] { p.X, p.Y }).SelectMany(BitConverter.GetBytes),
        ];
        return [.. Prefix(1, shape.Length / 2), .. shape];
    }

    private static void AssertRefused(string words, string path) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => ProblemFile.Load(path)).Message,
            StringComparison.Ordinal
        );

    private void AssertWarned(string words) =>
        Assert.Contains(warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    private double Area(string path) => Metric.For(ProblemFile.Load(path, warn: warnings.Add)).Domain.Region.Area;
}
