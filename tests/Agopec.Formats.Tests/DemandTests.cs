namespace Agopec.Formats.Tests;

/// <summary>Demand, units of time, spacings and parcels, as files give them.</summary>
public sealed class DemandTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly List<string> warnings = [];

    [Fact]
    public void A_raster_keeps_its_total_at_its_cells_centres_and_comes_back_to_the_bit()
    {
        var values = string.Join(' ', Enumerable.Range(0, 40 * 30).Select(cell => cell == 7 ? -5 : cell));
        space.Write("people.asc", $"ncols 40\nnrows 30\nxllcorner 100\nyllcorner 200\ncellsize 10\n{values}");
        var problem = Load("""{"demand": {"file": "people.asc"}, "within": 30, "n": 2}""");
        Assert.Equal((1199 * 1200 / 2 - 7, new Point(115, 495)), (problem.Demand!.Total, problem.Demand.Places[0]));
        Assert.Contains(warnings, warning => warning.Contains("negative", StringComparison.Ordinal));
        var again = ProblemFile.Parse(ProblemFile.ToJson(problem)).Demand!;
        Assert.Equal(problem.Demand.Places, again.Places);
        Assert.Equal(problem.Demand.Weights, again.Weights);
    }

    [Fact]
    public void An_area_spreads_its_weight_over_its_parts_by_their_sizes()
    {
        space.Write(
            "wards.geojson",
            """
            {"type": "Feature", "properties": {"Pop": 900}, "geometry": {"type": "MultiPolygon", "coordinates": [
              [[[0, 0], [100, 0], [100, 100], [0, 100], [0, 0]]], [[[300, 0], [500, 0], [500, 100], [300, 100], [300, 0]]]]}}
            """
        );
        var demand = Load(
            """{"demand": {"file": "wards.geojson", "weight": "pop"}, "crs": "plane", "within": 30, "n": 2}"""
        ).Demand!;
        Assert.Equal(900, demand.Total, 1e-6);
        Assert.Equal(300, demand.WeightOf(place => demand.Places[place].X < 200), 1e-6);
    }

    [Fact]
    public void A_column_of_weights_is_never_guessed()
    {
        space.Write("towns.csv", "x,y,people\n0,0,50\n9,3,20");
        Assert.Equal(2, Load("""{"demand": {"file": "towns.csv"}, "within": 3, "share": "50%"}""").Demand!.Total);
        Assert.Contains(warnings, warning => warning.Contains("--weight: people", StringComparison.Ordinal));
        Assert.Contains(
            "there are people",
            Refused("""{"demand": {"file": "towns.csv", "weight": "pop"}, "within": 3, "n": 1}"""),
            StringComparison.Ordinal
        );
        Assert.Contains("95%", Refused("""{"demand": [[0, 0]], "within": 3, "share": 95}"""), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"formula": 6, "unit": "km/h"}""", "30min", 3000)]
    [InlineData("""{"formula": "6 + 0 * x", "unit": "mph"}""", "0.5h", 4828.032)]
    [InlineData("""{"raster": "cost.asc", "as": "cost", "unit": "min/km"}""", "1h", 5000)]
    public void A_speed_with_a_unit_takes_a_time_in_any_other_and_shows_it_so(
        string speed,
        string within,
        double metres
    )
    {
        space.Write("cost.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 4000\n12 12");
        var demand = Invariant($"[[10, 2000, 1], [{10 + 0.99 * metres}, 2000, 2], [{10 + 1.01 * metres}, 2000, 4]]");
        var read = Load(
            $$"""{"container": {"rectangle": [0, 0, 8000, 4000]}, "unit": "m", "speed": {{speed}}, "demand": {{demand}}, "within": "{{within}}", "n": 1}"""
        );
        var problem = ProblemFile.Parse(ProblemFile.ToJson(read));
        var result = new Result(problem, new Solver(problem).Measure([new(10, 2000)]));
        Assert.Equal(3, result.Packing.Reached);
        Assert.EndsWith(
            within,
            result.Answer.Headline.Replace(" ", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Sites_may_be_lines()
    {
        var problem = Load(
            """{"demand": [[5, 3], [50, 3], [52, 9]], "sites": {"wkt": "LINESTRING (0 0, 100 0)"}, "within": 10, "n": 1}"""
        );
        var packing = new Solver(problem).Run(0);
        Assert.Equal((2, 0), (packing.Reached, packing.Centers[0].Y));
    }

    [Fact]
    public void Parcels_are_counted_even_if_they_hold_none_and_slivers_are_left_out()
    {
        space.Write(
            "land.geojson",
            """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"Farm": "big"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [200, 0], [200, 100], [0, 100], [0, 0]]]}},
              {"type": "Feature", "properties": {"Farm": "sliver"}, "geometry": {"type": "Polygon", "coordinates": [[[500, 0], [600, 0], [600, 9], [500, 9], [500, 0]]]}}]}
            """
        );
        var problem = Load(
            """{"container": {"file": "land.geojson"}, "crs": "plane", "unit": "m", "by": "farm", "minArea": "0.1ha", "spacing": "100x50m", "rows": "square", "bearing": 90}"""
        );
        ResultFile.Save(new(problem, new Solver(problem).Run(0)), space["result.json"]);
        var result = ResultFile.Load(space["result.json"]);
        Assert.Equal(new Dictionary<string, int> { ["big"] = 9, ["sliver"] = 0 }, result.Counts);
        Assert.Equal((3, 3), result.Rows[^1]);
    }

    public void Dispose() => space.Dispose();

    private Problem Load(string json) => ProblemFile.Load(space.Write("problem.json", json), warn: warnings.Add);

    private string Refused(string json) => Assert.Throws<InputException>(() => Load(json)).Message;
}
