using System.IO.Compression;
using System.Net;

namespace Agopec.Cli.Tests;

/// <summary>What each kind of user does on the web page, from the form to the download.</summary>
public sealed class BrowserTests : BrowserJourney
{
    private const string Name = "<img src=x> a/b";

    [FactWith(Needs.Chromium)]
    public async Task A_maker_asks_how_many_discs_a_sheet_gives_and_the_command_line_agrees()
    {
        await Fill("[name=gap]", "-1");
        await Until("$('[name=gap] + .error').textContent.includes('positive')");
        await Fill("[name=gap]", "0.1in");
        await Until("$('#command').textContent.includes('--gap 0.1in')");
        await Shoot("sheet-form");
        var command = (await Text("#command")).Split(' ')[1..^2];
        await Page.Keyboard.PressAsync("Enter");
        var expected = (await Child.Run([Child.Agopec, .. command, "--store", Processes.Space["other"]])).Lines[0];
        await Until($"$('#state').textContent === 'completed' && $('#headline').textContent === '{expected}'");
        await Until(
            "$('#quality').textContent.includes('of the area') && $('#studies .completed') && $('#legend').textContent"
        );
        await Until(
            "$('#question').textContent.includes('of diameter 51 mm, in a rectangle of 330 × 530 mm; gap 2.54 mm')"
        );
        await Until(
            "$('#study-command').textContent.includes('--gap 0.1in') && $('#downloads a').textContent.includes('cutting')"
        );
        await Page.FocusAsync("#map");
        await Page.Keyboard.PressAsync("n");
        await Until(
            "$('#centre').textContent.startsWith('centre 0 at (') && $('#latest').children.length && $('#shares').children.length"
        );
        await Shoot("sheet");
        await Page.ClickAsync("#delete");
        await Until("$('#studies .empty') && !$('#new').hidden");

        await Enter("[name=diameter]", "400");
        await Until(
            "$('#state').textContent === 'completed' && $('#map').dataset.caption?.includes('largest that was found has radius 165')"
        );
        Assert.Equal("", await Text("#downloads"));
        Assert.Equal("nothing yet", await Text("#history"));
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task An_electrician_finds_the_least_duct_for_a_table_of_cables_and_edits_the_question_after_a_reload()
    {
        await Page.SelectAsync("[name=shape]", "circle");
        await Fill("[name=bore]", "1,200");
        await Until("$('[name=bore] + .error').textContent.includes('ambiguous')");
        await Fill("[name=bore]", "2 1/2in");
        await Until("$('#command').textContent.includes('2 1/2in')");

        await Page.SelectAsync("[name=shape]", "least-circle");
        await Until("$('[name=diameter] + .error').textContent.includes('how many')");
        var table = Processes.Space.Write("cables.csv", $"name;diameter;count\n{Name};20;1\ndata;12,5;2\n");
        await (await Page.QuerySelectorAsync("[name=sizes]"))!.UploadFileAsync(table);
        await Until("$('#command').textContent.includes('--disc least --sizes cables.csv')");
        await Page.ReloadAsync();
        await Until("$('#command').textContent.includes('--disc least --sizes cables.csv')");
        await Shoot("duct-form");
        await Page.ClickAsync("#start");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.startsWith('a disc of diameter 33.')"
        );
        await Until("$('#centre').textContent");
        await Page.FocusAsync("#map");
        await Page.Keyboard.PressAsync("n");
        await Until($"$('#centre').textContent.includes('{Name}')");
        await Shoot("duct");

        await Click("#edit");
        await Until("!$('#new').hidden && $('#command').textContent.includes('cables.csv')");
        await Enter("[name=diameter]", "2x10; 5");
        await Until("$('#question').textContent.startsWith('the least diameter for 3 circles of diameter 5 to 10 mm')");
        AssertSound();
    }

    [FactWith(Needs.Chromium, Needs.Gdal)]
    public async Task A_planner_drops_land_roads_standing_sites_and_terrain_and_gets_sites_for_a_gis()
    {
        var space = Processes.Space;
        Directory.CreateDirectory(space["land"]);
        var land = space.Write(
            "land.csv",
            "WKT,id\n\"POLYGON ((500000 5650000, 502000 5650100, 501800 5651500, 500100 5651300, 500000 5650000))\",1"
        );
        await Child.Run("ogr2ogr", "-a_srs", "EPSG:32632", space["land/land.shp"], land);
        await ZipFile.CreateFromDirectoryAsync(space["land"], space["land.zip"]);
        var roads = space.Write(
            "roads.geojson",
            """{"type": "LineString", "coordinates": [[9.01, 51.0], [9.014, 51.008], [9.012, 51.02]]}"""
        );
        var standing = space.Write("standing.csv", "lat,lon\n51.005,9.022\n");
        var heights = string.Join(' ', Enumerable.Range(0, 24 * 20).Select(k => 200 + 20 * (k % 24 % 7) + k / 24));
        var terrain = space.Write(
            "terrain.asc",
            $"ncols 24\nnrows 20\nxllcorner 499800\nyllcorner 5649800\ncellsize 100\n{heights}"
        );

        await Page.ClickAsync("[value=map]");
        await (await Page.QuerySelectorAsync("[name=files]"))!.UploadFileAsync(
            space["land.zip"],
            roads,
            standing,
            terrain
        );
        await Until("$('#layers').children.length === 4");
        await Fill("[data-name='roads.geojson'] input", "80m");
        await Fill("[name=amount]", "500m");
        await Until("$('[name=amount] + .error').textContent.includes('travel time')");
        await Fill("[name=amount]", "12min");
        await Fill("#new [name=time]", "3s");
        await Until(
            "$('#preview-coordinates').textContent.includes('UTM') && $('#command').textContent.includes('--setback 80m --fixed standing.csv --elevation terrain.asc --time 3s')"
        );
        await Shoot("map-form");
        await Page.Keyboard.PressAsync("Enter");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.includes('points at spacing 12 min') && $('#legend').textContent.includes('existing')"
        );
        await Shoot("map");
        await Child.Run(Child.Agopec, "verify", await Download("gpkg", "*.gpkg"));
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_planner_picks_the_fewest_of_some_possible_sites_that_reach_every_place()
    {
        var land = Processes.Space.Write("land.wkt", "POLYGON ((0 0, 800 0, 800 400, 0 400, 0 0))");
        var sites = Processes.Space.Write("sites.csv", "x,y\n200,200\n400,200\n600,200\n50,50\n700,300");
        var pond = Processes.Space.Write("a-pond.wkt", "POLYGON ((390 0, 410 0, 400 30, 390 0))");
        await Page.ClickAsync("[value=cover]");
        await Until("$('[name=files] + .error').textContent.includes('Drop a file')");
        await (await Page.QuerySelectorAsync("[name=files]"))!.UploadFileAsync(pond, land, sites);
        await Until("$('#layers').children.length === 3 && $(`[data-name='land.wkt'] select`).value === 'land'");
        await Page.SelectAsync("[data-name='sites.csv'] select", "possible sites");
        await Enter("[name=amount]", "100");
        await Until("$('#new').textContent.includes('no site is within 100 of the land at')");
        await Fill("[name=amount]", "300");
        await Until("$('#command').textContent.includes('--radius 300 --cover --sites sites.csv')");
        await Shoot("cover-form");
        await Page.Keyboard.PressAsync("Enter");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.startsWith('2 sites reach every place')"
        );
        await Until(
            "$('#legend').textContent.includes('farthest point') && $('#studies').textContent.includes('fewest that cover: 2')"
        );
        await Shoot("cover");
        var result = ResultFile.Load(await Download("json", "*.json"));
        Assert.Equal([new Point(200, 200), new Point(600, 200)], result.Packing.Centers.OrderBy(centre => centre.X));
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_researcher_runs_a_study_through_a_crash_downloads_a_true_result_and_sweeps()
    {
        using (var stranger = new HttpClient())
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                (await stranger.GetAsync($"http://{Address}/api/studies")).StatusCode
            );
        await Page.FocusAsync("[value=sheet]");
        await Page.Keyboard.PressAsync("ArrowLeft");
        var upload = (await Page.QuerySelectorAsync("[name=problem]"))!;
        await upload.UploadFileAsync(
            Processes.Space.Write("bad.json", """{"container": {"circle": [0, 0, 1]}, "sped": 1}""")
        );
        await Until("$('[name=problem] + .error').textContent.includes('did you mean')");
        await upload.UploadFileAsync(Processes.Space.Write("region.csv", "x;y\n0;0\n9;0\n9;4,5\n0;7"));
        await Enter("#new [name=n]", "0");
        await Until("$('[name=n] + .error').textContent.includes('at least 1')");
        await Fill("#new [name=n]", "1,500");
        await Until("$('[name=n] + .error').textContent.includes('two ways')");
        await Fill("#new [name=n]", "400");
        await Fill("#new [name=time]", "1h");
        await Enter("[name=name]", Name);
        await Until("$('#map').dataset.caption?.includes('for 400 circles')");
        Assert.Equal(Name, await Text("#name"));

        Server.Kill();
        await Until("$('#connection').textContent !== ''");
        var time = await Text("#time");
        var restarted = await Serve();
        await Until($"$('#connection').textContent === '' && $('#time').textContent !== '{time}'");
        await Click("#cancel");
        await Until("$('#state').textContent === 'cancelled' && $('#studies .cancelled')");
        await Shoot("study");
        await Child.Run(Child.Agopec, "verify", await Download("json", "_img_src_x__a_b.json"));
        await Page.ClickAsync("#cells");
        await Workspace.Until(
            () =>
                Task.FromResult(
                    Requested.ToArray().Any(url => url.Contains("drawing?cells=true", StringComparison.Ordinal))
                ),
            "the cells"
        );
        await Click("#resume");
        await Until("$('#state').textContent === 'running'");
        await Click("#cancel");
        await Until("$('#state').textContent === 'cancelled'");
        await Page.SetViewportAsync(new() { Width = 360, Height = 720 });
        await Until("document.documentElement.scrollWidth <= 360");
        await Shoot("phone-study");

        await Click("header .primary");
        await Until("!$('#new').hidden && document.documentElement.scrollWidth <= 360");
        await Fill("#new [name=time]", "");
        await Fill("[name=runs]", "2");
        await Shoot("phone-form");
        await Page.SetViewportAsync(new() { Width = 1300, Height = 900 });
        await Enter("#new [name=n]", "3..8");
        await Until(
            "$('#sweep-state').textContent === 'completed' && $('#rows').children.length === 6 && $('#plot').naturalWidth > 0"
        );
        await (await Page.QuerySelectorAsync("#records"))!.UploadFileAsync(
            Processes.Space.Write("records.txt", "3 0.1\n4 0.1\n5 0.9999")
        );
        await Until("$('#rows').textContent.includes('beats the table')");
        await Click("#rows a");
        await Until("!$('#study').hidden");
        await Page.EvaluateExpressionAsync("history.back()");
        await Until(
            "!$('#sweep').hidden && $('#rows').textContent.includes('beats the table') && $('#sweep-question').textContent.includes('largest radius')"
        );
        await Shoot("sweep");
        await Fill("#sweep-actions [name=time]", "1h");
        await Click("#sweep-resume");
        await Until(
            "$('#sweep-state').textContent === 'running' && $('#sweep-progress').textContent.startsWith('0 of 6')"
        );
        restarted.Kill();
        await Serve();
        await Page.ReloadAsync();
        await Until("$('#sweep-state').textContent === 'running' && !$('#sweep-cancel').hidden");
        await Click("#sweep-cancel");
        await Until(
            "$('#sweep-state').textContent === 'cancelled' && $('#studies').textContent.includes('sweep of the largest radius, 0 of 6')"
        );
        await Page.ClickAsync("#sweep-delete");
        await Until("!$('#new').hidden && $('#studies').children.length === 1");
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_planner_reaches_the_most_people_after_removing_a_file_that_cannot_be_read()
    {
        string[] names = ["friction.asc", "people.asc", "clinics.csv"];
        var broken = Processes.Space.Write("lakes.geojson", "{\"type\": \"Polygon\", ");
        await Page.ClickAsync("[value=people]");
        await (await Page.QuerySelectorAsync("[name=files]"))!.UploadFileAsync([
            .. names.Select(name => Workspace.InRepository($"examples/people/{name}")),
            broken,
        ]);
        await Until("$(`[data-name='lakes.geojson'] .error`)?.textContent.includes('cannot be read')");
        await Click("[data-name='lakes.geojson'] button");
        await Until("$('#layers').children.length === 3");
        await Fill("[name=amount]", "3");
        await Fill("[name=within]", "45min");
        await Until("$('[name=within] + .error').textContent.includes('unit of costs')");
        await Fill("[name=speed-unit]", "s/m");
        await Fill("[name=within]", "5h");
        await Fill("[name=runs]", "1");
        await Until("$('#command').textContent.includes('--cost-unit s/m --demand people.asc --within 5h')");
        await Shoot("people-form");

        await Page.EvaluateExpressionAsync("[1, 2].forEach(() => document.querySelector('#start').click())");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.startsWith('3 new sites raise the share within 5 h')"
        );
        await Until(
            "scrollY === 0 && $('#studies').children.length === 1 && $('#legend').textContent.includes('time to the nearest site, h')"
        );
        await Shoot("people");

        // The west hospital stands at these shares of the island's width and height, from the top left.
        var hospital = await Page.EvaluateExpressionAsync<decimal[]>(
            """
            (() => {
              const box = document.querySelector('#map').getBoundingClientRect();
              const scale = 0.96 * Math.min(box.width / 1000, (box.height - 22) / 720);
              return [box.left + box.width / 2 - 295 * scale, box.top + (box.height - 22) / 2 - 25 * scale];
            })()
            """
        );
        await Page.Touchscreen.TapAsync(hospital[0], hospital[1]);
        await Until("$('#centre').textContent.includes('existing site, West Hospital')");
        await Until("$('#standing').textContent.startsWith('still improving')");
        await Child.Run(Child.Agopec, "verify", await Download("json", "*.json"));
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_study_from_elsewhere_opens_its_own_form_takes_more_runs_and_is_seen_to_be_deleted()
    {
        using var http = new HttpClient
        {
            BaseAddress = new($"http://{Address}"),
            DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
        };
        using var request = new StringContent(
            """{"problem": {"container": {"rectangle": "200x100mm"}, "diameter": "50mm"}, "name": "theirs", "runs": 1}"""
        );
        (await http.PostAsync("/api/studies", request)).EnsureSuccessStatusCode();
        await Page.GoToAsync($"http://{Address}/#/studies/theirs");
        await Until(
            "$('#state').textContent === 'completed' && $('#studies').textContent.includes('most that fit: 8')"
        );
        await Click("#edit");
        await Until("$('#command').textContent.includes('--rectangle 200mmx100mm --diameter 50mm')");

        await Fill("[name=runs]", "3");
        await Enter("[name=name]", "theirs");
        await Until("$('#state').textContent === 'completed' && $('#runs').textContent.startsWith('3 of 3')");
        await http.DeleteAsync("/api/studies/theirs");
        await Until("$('#state').textContent === 'deleted'");
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task Files_are_read_as_last_saved_keep_their_own_question_and_stay_in_their_form()
    {
        await Page.EvaluateExpressionAsync(
            """
            (() => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File(['diameter,count\n20,3'], 'pipes.csv'));
              document.querySelector('#new').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
            })()
            """
        );
        await Until("$('#command').textContent.includes('--sizes pipes.csv')");

        await Page.ClickAsync("[value=benchmark]");
        var upload = (await Page.QuerySelectorAsync("[name=problem]"))!;
        await upload.UploadFileAsync(
            Processes.Space.Write("own.json", """{"container": {"circle": [0, 0, 1]}, "n": 3}""")
        );
        await Until("$('#command').textContent.includes('own.json') && $('#new [name=n]').value === ''");
        await upload.UploadFileAsync(
            Processes.Space.Write("own.json", """{"container": {"circle": [0, 0, 1]}, "n": 7}""")
        );
        await Enter("[name=runs]", "1");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.includes('for 7 circles') && !$('#author-field').hidden"
        );
        await Fill("#author", "A. Packer");
        Assert.Equal("A. Packer", (await File.ReadAllLinesAsync(await Download("pck", "*.pck")))[1]);
        AssertSound();
    }

    [FactWith(Needs.Chromium)]
    public async Task A_grower_lays_rows_and_counts_them_by_parcel()
    {
        var land = Processes.Space.Write(
            "land.geojson",
            """{"type": "Feature", "properties": {"plot": "east"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [320, 0], [320, 100], [0, 100], [0, 0]]]}}"""
        );
        await Page.ClickAsync("[value=map]");
        await (await Page.QuerySelectorAsync("[name=files]"))!.UploadFileAsync(land);
        await Click("details[data-journey=map] summary");
        await Fill("[name=amount]", "40x25");
        await Until("$('[name=bearing] + .error').textContent.includes('direction')");
        await Page.SelectAsync("[name=rows]", "square");
        await Fill("[name=by]", "plot");
        await Enter("[name=runs]", "1");
        await Until(
            "$('#state').textContent === 'completed' && $('#headline').textContent.startsWith('45 points at spacing 40 × 25, in square rows')"
        );
        Assert.Equal(45, ResultFile.Load(await Download("json", "*.json")).Counts!["east"]);
        AssertSound();
    }
}
