using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>One <c>agopec serve</c> for all the tests of the API.</summary>
public sealed class Server : IAsyncLifetime, IDisposable
{
    private readonly ProcessCluster processes = new();

    public HttpClient Http { get; } = new();

    public async Task InitializeAsync()
    {
        var serve = processes.Start(
            Child.Agopec,
            "serve",
            "--http",
            "127.0.0.1:0",
            "--store",
            processes.Space["store"]
        );
        await serve.UntilItSays("http://");
        Http.BaseAddress = new(serve.Lines[0]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Http.Dispose();
        processes.Dispose();
    }
}

public class ApiTests(Server server) : IClassFixture<Server>
{
    private const string Four = """{"container": {"rectangle": [0, 0, 1, 1]}, "n": 4}""";
    private readonly HttpClient http = server.Http;

    [Theory]
    [InlineData("""{"radii": [0.1, 0.2]}""", "\"n\": 5", """{"n": 5}""")]
    [InlineData("""{"n": 4}""", "\"diameter\": 0.5", """{"radius": 0.25}""")]
    [InlineData("""{"n": 4}""", "\"radii\": [0.1, 0.2]", """{"radii": [0.1, 0.2]}""")]
    [InlineData("""{"spacing": 0.4}""", "\"n\": 5", """{"n": 5, "points": true}""")]
    public async Task A_question_in_a_request_replaces_the_problems_own(string own, string asked, string expected)
    {
        var created = await Post("/api/studies", $$"""{"problem": {{InSquare(own)}}, {{asked}}, "runs": 1}""");
        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        var stored = await http.GetStringAsync($"{created.Headers.Location}/problem");
        Assert.Equal(ProblemFile.ToJson(ProblemFile.Parse(InSquare(expected))), stored);

        static string InSquare(string question) => """{"container": {"rectangle": [0, 0, 1, 1]}, """ + question[1..];
    }

    [Theory]
    [InlineData("/api/studies", "\"counts\": \"2..3\"", "counts: ")]
    [InlineData("/api/sweeps", "\"counts\": \"2..3\", \"n\": 7", "n: ")]
    [InlineData("/api/sweeps", "\"counts\": \"2..3\", \"radius\": 0.1", "radius: ")]
    public async Task A_key_that_a_route_cannot_use_is_refused_by_name(string route, string keys, string place)
    {
        var refused = await Post(route, $$"""{"problem": {{Four}}, {{keys}}}""");
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Contains(place, await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sweep_takes_its_counts_as_n_too()
    {
        var created = await Post("/api/sweeps", $$"""{"problem": {{Four}}, "n": "2..3", "runs": 1, "name": "by n"}""");
        var counts = (await created.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("counts");
        Assert.Equal("[2,3]", counts.GetRawText());
        await http.DeleteAsync(created.Headers.Location);
    }

    [Theory]
    [InlineData("a/b <script>é")]
    [InlineData("a%2Fb <script>é")]
    public async Task A_study_is_started_streamed_fetched_and_deleted_under_any_name(string name)
    {
        var created = await Post("/api/studies", $$"""{"problem": {{Four}}, "name": "{{name}}", "runs": 3}""");
        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        var path = created.Headers.Location!.OriginalString;
        var events = await http.GetStringAsync($"{path}/events");
        Assert.Matches("event: incumbent\ndata: .*\"centers\":\\[\\[", events);
        var status = await http.GetFromJsonAsync<JsonElement>(path);
        Assert.Equal(
            (name, "completed", 3),
            (
                status.GetProperty("name").GetString(),
                status.GetProperty("state").GetString(),
                status.GetProperty("runsFinished").GetInt32()
            )
        );
        Assert.Equal(
            0.25,
            (await http.GetFromJsonAsync<JsonElement>($"{path}/result")).GetProperty("radius").GetDouble(),
            1e-12
        );
        Assert.Equal(2, (await http.GetFromJsonAsync<JsonElement>($"{path}/runs?skip=1")).GetArrayLength());
        Assert.Matches(@"agopec_runs_finished_total\S* [1-9]", await http.GetStringAsync("/metrics"));
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await Post("/api/studies", $$"""{"problem": {{Four}}, "name": "{{name}}", "n": 5}""")).StatusCode
        );
        Assert.Equal(HttpStatusCode.NoContent, (await http.DeleteAsync(path)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync(path)).StatusCode);
    }

    [Theory]
    [InlineData($$"""{"problem": {{Four}}, "runs": 0}""", "runs")]
    [InlineData($$"""{"problem": {{Four}}, "time": "soon"}""", "time")]
    [InlineData("""{"problem": {"container": {"file": "examples/square.json"}, "n": 1}}""", "problem")]
    [InlineData("{", "line 1, column 2")]
    public async Task A_bad_request_gets_problem_details_that_name_the_field(string body, string field)
    {
        var refused = await Post("/api/studies", body);
        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (refused.StatusCode, refused.Content.Headers.ContentType?.MediaType)
        );
        Assert.Equal(field, (await refused.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("field").GetString());
    }

    [Theory]
    [InlineData("Host", "elsewhere.example")]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Another_site_cannot_drive_it(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/studies")
        {
            Content = new StringContent($$"""{"problem": {{Four}}}"""),
            Headers = { { header, value } },
        };
        Assert.Equal(HttpStatusCode.Forbidden, (await http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused_unread()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/preview")
        {
            Content = new ByteArrayContent(new byte[Limits.FileBytes + 1]),
            Headers = { ExpectContinue = true },
        };
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task The_openapi_document_lists_the_routes()
    {
        var paths = (await http.GetFromJsonAsync<JsonElement>("/openapi.json"))
            .GetProperty("paths")
            .EnumerateObject()
            .Select(path => path.Name)
            .ToHashSet();
        Assert.Superset(
            new HashSet<string>
            {
                "/api/studies",
                "/api/studies/{name}",
                "/api/studies/{name}/result",
                "/api/studies/{name}/events",
                "/healthz",
            },
            paths
        );
    }

    private Task<HttpResponseMessage> Post(string path, string body) => http.PostAsync(path, new StringContent(body));
}
