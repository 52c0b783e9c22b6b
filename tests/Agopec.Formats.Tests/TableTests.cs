using System.IO.Compression;
using System.Text;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tests;

/// <summary>A known table in any dress gives the clean one's result or a message, and never another number.</summary>
public sealed class TableTests : IDisposable
{
    private static readonly (string Name, double Lon, double Lat)[] Sites =
    [
        ("HQ", 31.2, 30.5),
        ("#4 Fire House", 31.5, 30.6),
        ("Total", 31.8, 30.4),
    ];
    private static readonly (string Name, double Diameter, int Count)[] Cables =
    [
        ("W1", 25.4, 2),
        ("#2 feeder", 12.7, 3),
        ("W3", 50.8, 1),
    ];
    private readonly Workspace space = new();
    private readonly List<string> warnings = [];

    [Fact]
    public void Dressed_sites_are_read_right_or_refused()
    {
        (string Lon, string Lat, bool IsKnown)[] headers =
        [
            ("stop_lon", "stop_lat", true),
            ("GPS Long", "GPS Lat", true),
            ("Longitud", "Latitud", true),
            ("Längengrad", "Breitengrad", true),
            ("decimalLongitude", "decimalLatitude", true),
            ("LON_DD", "LAT_DD", true),
            ("Longitude\n(deg)", "Latitude\n(deg)", true),
            ("Pituus", "Leveys", false),
        ];

        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var (lon, lat, isKnown) = headers[random.Next(headers.Length)];
            List<string[]> columns =
            [
                [Pick(random, "stop_name", "Nombre", "Station"), .. Sites.Select(site => site.Name)],
                [lon, .. Sites.Select(site => $"{site.Lon}")],
                [lat, .. Sites.Select(site => $"{site.Lat}")],
            ];
            columns.AddRange(
                new string[][] { ["beds", "10", "20", "30"], ["Elevation (m)", "5.5", "6.5", "7.5"] }.Where(_ =>
                    random.Next(2) == 0
                )
            );
            var text = Dressed(
                columns,
                [
                    ["New depot"],
                    ["Planned", "n/a", "n/a"],
                ],
                random
            );
            var problem = Tried(() => WithSites(text), mayRefuse: !isKnown, text);
            Assert.Equal(isKnown ? Sites.Select(site => new Point(site.Lon, site.Lat)) : null, problem?.SitePoints);
            Assert.Equal(isKnown ? Sites.Select(site => site.Name) : null, problem?.SiteNames);
        }
    }

    [Fact]
    public void Dressed_sizes_are_read_right()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            List<string[]> columns =
            [
                [Pick(random, "Tag", "Bezeichnung"), .. Cables.Select(cable => cable.Name)],
                [
                    Pick(random, "O.D. (mm)", "OD (mm)", "Außendurchmesser [mm]", "Overall\ndiameter mm", "Ø mm"),
                    .. Cables.Select(cable => $"{cable.Diameter}"),
                ],
                [
                    Pick(random, "Qty", "Anzahl", "No. of cables", "Cantidad"),
                    .. Cables.Select(cable => $"{cable.Count}"),
                ],
            ];

            string[][] others =
            [
                ["No. of Cores", "4", "3", "12"],
                ["Fibre count", "24", "0", "48"],
                ["Quantity (m)", "12", "80", "35"],
                ["Bend radius (mm)", "90", "60", "200"],
                ["OD (in)", "1", "0.5", "2"],
            ];
            columns.AddRange(others.Where(_ => random.Next(3) == 0));
            var text = Dressed(
                columns,
                [
                    ["POWER"],
                    ["Subtotal", "", "5"],
                    ["Total", "88.9", "6"],
                ],
                random
            );
            var problem = Tried(
                () =>
                    Loaded(
                        """{"container": {"least": "circle"}, "unit": "mm", "sizes": {"file": "table.csv"}}""",
                        text
                    ),
                mayRefuse: false,
                text
            )!;
            Assert.Equal(
                Cables.SelectMany(cable => Enumerable.Repeat((cable.Name, cable.Diameter / 2), cable.Count)),
                problem.Names.Zip(problem.Radii)
            );
        }
    }

    [Theory]
    [InlineData(
        "Type,OD (mm),Count,Length,Unit\npower,20,1,35,m\ndata,10,1,60,m",
        "'OD (mm)' as diameter, 'Count' as count"
    )]
    [InlineData("Type,OD (mm),Qty,Unit\npower,20,35,m\ndata,10,60,m", "'OD (mm)' as diameter, 'Type' as name")]
    public void A_column_of_units_changes_neither_the_header_s_unit_nor_lengths_into_counts(
        string table,
        string account
    )
    {
        var problem = Loaded("""{"container": {"least": "circle"}, "sizes": {"file": "table.csv"}}""", table);
        Assert.Equal([10, 5], problem.Radii);
        Assert.Contains($"2 rows, with {account}", problem.TableAccounts.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void Tags_name_the_columns_and_a_site_with_no_place_is_named_in_a_warning()
    {
        var problem = WithSites("Paikka,Leveys,Pituus\n#loc+name,#geo+lat,#geo+lon\nNew depot,,\nHQ,30.5,31.2");
        Assert.Equal([new(31.2, 30.5)], problem.SitePoints);
        Assert.Contains("'New depot' (line 3)", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Chosen_columns_settle_a_doubt_and_a_misspelt_one_is_refused()
    {
        const string table = "from_lat,from_lon,to_lat,to_lon\n30.1,31.1,30.5,31.2";
        Assert.Contains(
            "--columns",
            Assert.Throws<InputException>(() => WithSites(table)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([new(31.2, 30.5)], WithSites(table, """{"x": "to_lon", "y": "to_lat"}""").SitePoints);
        Assert.Throws<InputException>(() => WithSites(table, """{"x": "to_lon", "y": "to_lat", "name": "nmae"}"""));
    }

    [Fact]
    public void Names_and_columns_are_stored_and_reach_the_outputs_but_do_not_tell_one_study_from_another()
    {
        var problem = ProblemFile.Parse(
            ProblemFile.ToJson(
                WithSites("name,lon,lat,beds,Owner of the site\nHQ,31.2,30.5,10,A\n=West,31.5,30.6,20,Église")
            )
        );
        var result = new Result(problem, new Solver(problem).Measure([new(31.5, 30.6)]));
        foreach (var extension in new[] { "csv", "json", "gpkg", "shp", "kml", "geojson" })
        {
            ResultFile.Save(result, space[$"best.{extension}"]);
            if (extension != "json")
                Assert.EndsWith(
                    "=West",
                    Loaded(
                        $$"""{"container": {"rectangle": [31, 30, 32, 31]}, "crs": "wgs84", "n": 1, "fixed": {"file": "best.{{extension}}"} }""",
                        ""
                    ).FixedNames[0],
                    StringComparison.Ordinal
                );
        }

        Assert.EndsWith("\"'=West\",20,\"Église\"\n", File.ReadAllText(space["best.csv"]), StringComparison.Ordinal);
        Assert.Equal(["=West"], ResultFile.Load(space["best.json"]).Names);
        Assert.Equal(ProblemFile.Identity(problem.Unlabelled), ProblemFile.Identity(problem));
    }

    [Fact]
    public void A_sheet_of_a_workbook_is_a_table()
    {
        const string spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        (string Name, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"""<workbook xmlns="{spreadsheet}" xmlns:r="{relations}"><sheets><sheet name="Cables" sheetId="1" r:id="a"/></sheets></workbook>"""
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/a.xml"/></Relationships>"""
            ),
            (
                "xl/worksheets/a.xml",
                $"""<worksheet xmlns="{spreadsheet}"><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>OD</t></is></c><c r="B1" t="inlineStr"><is><t>Qty</t></is></c></row><row r="2"><c r="A2"><v>1.25</v></c><c r="B2"><v>2</v></c></row></sheetData></worksheet>"""
            ),
        ];

        using (var zip = ZipFile.Open(space["list.xlsx"], ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        Assert.Equal(
            [0.625, 0.625],
            Loaded("""{"container": {"least": "circle"}, "sizes": {"file": "list.xlsx#cables"}}""", "").Radii
        );
    }

    [Theory]
    [InlineData("LINESTRING (10 0, 100 0, 100 60, 0 60, 0 10)", "14.2 mm")]
    [InlineData("MULTILINESTRING ((0 0, 100 0), (100 0, 100 25), (100 25, 0 25), (0 25, 0 19))", "19 mm")]
    public void A_gap_is_named_as_the_tolerance_that_closes_it(string lines, string gap)
    {
        var refusal = Assert.Throws<InputException>(() => WithTolerance("0.5mm"));
        Assert.Contains($"a gap of {gap}", refusal.Message, StringComparison.Ordinal);
        Assert.InRange(WithTolerance(gap).Container.Polygons!.Area, 2400, 6000);

        Problem WithTolerance(string tolerance) =>
            ProblemFile.Parse($$"""{"container": {"wkt": "{{lines}}"}, "unit": "mm", "tolerance": "{{tolerance}}"}""");
    }

    [Fact]
    public void A_periodic_spline_in_a_binary_drawing_is_read()
    {
        using var bytes = new MemoryStream();
        using var drawing = new BinaryWriter(bytes);
        drawing.Write("AutoCAD Binary DXF\r\n\u001A\0"u8);
        (short Code, object Value)[] groups =
        [
            (0, "SECTION"),
            (2, "ENTITIES"),
            (0, "SPLINE"),
            (70, (short)3),
            (71, (short)2),
            (40, 0.0),
            (40, 1.0),
            (40, 2.0),
            (40, 3.0),
            (40, 4.0),
            (10, 0.0),
            (20, 0.0),
            (10, 6.0),
            (20, 0.0),
            (10, 6.0),
            (20, 6.0),
            (10, 0.0),
            (20, 6.0),
            (0, "ENDSEC"),
            (0, "EOF"),
        ];

        foreach (var (code, value) in groups)
        {
            drawing.Write(code);
            drawing.Write(
                value switch
                {
                    double real => BitConverter.GetBytes(real),
                    short whole => BitConverter.GetBytes(whole),
                    _ => Encoding.ASCII.GetBytes($"{value}\0"),
                }
            );
        }

        // Each parabola takes a third of its corner's triangle.
        Assert.Equal(
            36 - 4 * 4.5 / 3,
            ProblemFile.Load(space.Write("part.dxf", bytes.ToArray())).Container.Polygons!.Area,
            1e-3
        );
    }

    [Theory]
    [InlineData("1 hour", 3600)]
    [InlineData("30 minutes", 1800)]
    [InlineData("1h30m", 5400)]
    [InlineData("1½ h", 5400)]
    public void A_time_may_be_spelt_out(string text, double seconds)
    {
        var walking = new Problem(Shape.Rectangle(0, 0, 1, 1)) { Crs = Crs.Wgs84, Speed = Speed.Constant(2) };
        Assert.Equal(
            (seconds, seconds),
            (Durations.Parse(text).TotalSeconds, Quantity.Parse(text).AsDistance(walking))
        );
    }

    [Fact]
    public void A_size_may_be_a_fraction_or_have_the_sign_of_a_diameter_which_is_no_radius()
    {
        Assert.Equal([1.25, 25.5], SizeList.Parse("2½, Ø51", SizeKind.Diameter).Select(entry => entry.Radius.Value));
        Assert.Throws<InputException>(() =>
            ProblemFile.Parse("""{"container": {"circle": [0, 0, 99]}, "radius": "Ø51"}""")
        );
    }

    public void Dispose() => space.Dispose();

    private static string Pick(Random random, params string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Some columns in any order, with a title and stray rows, as some program might save them.</summary>
    private static string Dressed(List<string[]> columns, string[][] strays, Random random)
    {
        var rows = columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray()).ToList();
        foreach (var stray in strays.Where(_ => random.Next(2) == 0))
            rows.Insert(random.Next(1, rows.Count + 1), stray);

        int[] order = [.. Enumerable.Range(0, columns.Count).OrderBy(_ => random.Next())];
        var delimiter = Pick(random, ",", ";", "\t");
        var lines = rows.Select(row =>
            string.Join(delimiter, order.Select(column => Field(row.ElementAtOrDefault(column) ?? "")))
        );
        return Pick(random, "", "Schedule 2026\n\n", "\uFEFF") + string.Join(Pick(random, "\n", "\r\n"), lines);

        string Field(string cell) =>
            cell.Contains('\n', StringComparison.Ordinal) ? $"\"{cell}\""
            : delimiter == ";" && cell is [>= '0' and <= '9', ..] ? cell.Replace('.', ',')
            : cell;
    }

    private static Problem? Tried(Func<Problem> load, bool mayRefuse, string text)
    {
        try
        {
            return load();
        }
        catch (InputException refusal)
        {
            Assert.True(mayRefuse, $"{refusal.Message}\n{text}");
            return null;
        }
    }

    private Problem WithSites(string table, string columns = "null") =>
        Loaded(
            $$"""{"container": {"rectangle": [31, 30, 32, 31]}, "crs": "wgs84", "cover": true, "n": 1, "sites": {"file": "table.csv", "columns": {{columns}} } }""",
            table
        );

    private Problem Loaded(string problem, string table)
    {
        space.Write("table.csv", table);
        return ProblemFile.Load(space.Write("problem.json", problem), warn: warnings.Add);
    }
}
