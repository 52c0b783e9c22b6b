using System.Text.Json;
using Agopec.Formats.Exports;
using Agopec.Formats.Pictures;
using Agopec.Formats.Problems;
using Agopec.Formats.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Agopec.Web;

/// <summary>The routes under /api. They use the same client library as every other program.</summary>
internal sealed class StudyApi(
    AgopecClient client,
    Renderer renderer,
    StudyFeeds feeds,
    IReadOnlyList<ExportFormat> formats,
    CancellationToken stopping
)
{
    /// <summary>The key under which the list of studies is shared among viewers.</summary>
    public const string List = "list";

    /// <summary>The keys of a request that are not those of a problem.</summary>
    private static readonly string[] StudyKeys =
    [
        "name",
        "runs",
        "time",
        "target",
        "seed",
        "method",
        "independent",
        "width",
        "counts",
    ];

    public void Map(RouteGroupBuilder api)
    {
        api.ProducesProblem(400).ProducesProblem(401).ProducesProblem(503);
        api.MapGet("/silos", () => renderer.Recent("silos", () => client.GetSilosAsync(stopping)))
            .WithSummary("The live silos");
        api.MapGet("/studies", () =>
                renderer.Recent(List, async () => (await client.ListAsync(stopping)).Select(StudyView.Of))
            )
            .WithSummary("All studies, oldest first");
        api.MapPost("/studies", Submit)
            .Accepts<StudyRequest>("application/json", "*/*")
            .Produces<StudyView>(201)
            .ProducesProblem(409)
            .WithSummary("Start a study. With resume, one that exists goes on up to these limits");
        api.MapPost("/preview", Preview)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary(
                "Read a problem from a file's bytes, or from a form of files whose field \"problem\" names them, and draw it"
            );
        api.MapPost("/files", async (HttpRequest request) => await renderer.Summarise(await Uploads.Files(request)))
            .WithSummary("Say what each file of a form holds");

        var study = api.MapGroup("/studies/{name}").ProducesProblem(404);
        study
            .MapGet("", async (string name, HttpContext http) =>
                StudyView.Of(await client.GetStatusAsync(Name(name, http), http.RequestAborted))
            )
            .WithSummary("Where a study stands");
        study.MapDelete("", Delete).Produces(204).WithSummary("Stop a study and remove it");
        study
            .MapGet("/result", Download)
            .Produces<JsonElement>()
            .ProducesProblem(409)
            .WithSummary(
                $"The incumbent, in the format {string.Join(", ", formats.Select(format => format.Extension))}"
            );
        study
            .MapGet("/answer", (string name, HttpContext http) =>
                renderer.Words(Name(name, http), formats, http.RequestAborted)
            )
            .WithSummary("The incumbent in words");
        study
            .MapGet("/problem", async (string name, HttpContext http) =>
                Results.Text(
                    ProblemFile.ToJson(await client.GetProblemAsync(Name(name, http), http.RequestAborted)),
                    "application/json"
                )
            )
            .Produces<JsonElement>()
            .WithSummary("The study's problem, as a self-contained problem file");
        study.MapGet("/runs", Runs).WithSummary("The finished runs, in the order they ended");
        study
            .MapGet("/drawing", async (string name, HttpContext http, bool cells = false, bool fronts = false) =>
                Results.Bytes(
                    await renderer.Drawing(Name(name, http), new(cells, fronts), http.RequestAborted),
                    "application/json"
                )
            )
            .Produces<Drawing>()
            .WithSummary("The incumbent as layers of shapes");
        study
            .MapGet("/events", Events)
            .Produces<string>(contentType: "text/event-stream")
            .WithSummary("Server-sent events until the study ends: incumbent, statistics and status");
        study
            .MapPost("/cancel", async (string name, HttpContext http) =>
                Changed(await client.CancelAsync(Name(name, http), http.RequestAborted))
            )
            .WithSummary("Stop a study, keeping all it has found");
        study
            .MapPost("/resume", Resume)
            .Accepts<ResumeRequest>(isOptional: true, "application/json", "*/*")
            .WithSummary("Carry a study on, perhaps with more runs or time");
    }

    /// <summary>
    /// Routing decodes everything but %2F, which would leave "a/b" and "a%2Fb" the same; a name with a % is decoded
    /// from the raw path.
    /// </summary>
    private static string Name(string routed, HttpContext http)
    {
        if (!routed.Contains('%', StringComparison.Ordinal))
            return routed;
        var rawPath = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var fromStudies = rawPath
            .Split('/')
            .SkipWhile(part => !part.Equals("studies", StringComparison.OrdinalIgnoreCase));
        return Uri.UnescapeDataString(fromStudies.ElementAtOrDefault(1) ?? routed);
    }

    private static (long? Runs, TimeSpan? Time) Limits(Fields fields) =>
        (
            fields.Get<long?>("runs", runs => runs.Whole(), null),
            fields.Get<TimeSpan?>("time", time => Durations.Parse(time.ToString()), null)
        );

    public static async Task<(long? Runs, TimeSpan? Time)> ReadResumeRequest(HttpRequest request)
    {
        var body = InputFile.Decode(await Uploads.Body(request));
        return string.IsNullOrWhiteSpace(body) ? default : Json.Read(body, root => Limits(new(root, "runs", "time")));
    }

    /// <summary>The members of a request to start a study or a sweep.</summary>
    public static Fields RequestFields(JsonElement body) =>
        new(body, ["problem", .. ProblemKeys.Questions.Select(key => key.Name), .. StudyKeys]);

    /// <summary>The problem of a request, and how it is to be searched.</summary>
    /// <param name="fields">The request.</param>
    /// <param name="asked">
    /// A question that takes the place of the problem's own, as options do; it may be empty.
    /// </param>
    public static (Problem, StudyOptions) ReadRequest(Fields fields, ProblemDraft asked)
    {
        var draft = fields.Get("problem", ProblemReader.Inline.Draft);
        draft.TakeQuestion(asked);
        var ground = InputException.Within("problem", () => draft.BuildGround(_ => { }));
        var problem = InputException.Within(asked.HasQuestion ? null : "problem", () => draft.WithQuestion(ground));
        var (runs, time) = Limits(fields);
        return (
            problem,
            new()
            {
                Name = fields.Get<string?>("name", Json.Word, null),
                Runs = runs,
                Time = time,
                Target = fields.Get<double?>("target", target => Quantity.Read(target).AsDistance(problem), null),
                Width = fields.Get<int?>("width", width => (int)Math.Clamp(width.Whole(), 0, int.MaxValue), null),
                Independent = fields.Get("independent", Json.Flag, false),
                Seed = fields.Get("seed", Json.Whole, 1),
                Method = fields.Get("method", Json.Choice<Method>, Method.Refined),
            }
        );
    }

    private async Task<IResult> Submit(HttpRequest request, bool resume = false)
    {
        var (problem, options) = Json.Read(InputFile.Decode(await Uploads.Body(request)), body =>
        {
            var fields = RequestFields(body);
            if (fields.Has("counts"))
                throw new InputException("a study has one count, n; for a sweep, post to /api/sweeps", "counts");
            return ReadRequest(fields, ProblemReader.Inline.Draft(fields, ProblemKeys.Questions));
        });
        var cancel = request.HttpContext.RequestAborted;
        var status = await (
            resume ? client.SubmitOrResumeAsync(problem, options, cancel) : client.SubmitAsync(problem, options, cancel)
        );
        return Results.Created($"/api/studies/{Uri.EscapeDataString(status.Name)}", Changed(status));
    }

    private async Task<PreviewView> Preview(HttpRequest request, string? crs) =>
        await renderer.Preview(await Uploads.Draft(request), crs);

    private async Task<StudyView> Resume(string name, HttpContext http)
    {
        var (runs, time) = await ReadResumeRequest(http.Request);
        return Changed(await client.ResumeAsync(Name(name, http), runs, time, cancel: http.RequestAborted));
    }

    private async Task<IResult> Delete(string name, HttpContext http)
    {
        await client.DeleteAsync(Name(name, http), http.RequestAborted);
        renderer.Forget(List);
        return Results.NoContent();
    }

    private async Task<IResult> Download(
        string name,
        HttpContext http,
        string format = "json",
        bool cells = false,
        bool fronts = false,
        string? title = null,
        string? author = null
    )
    {
        var kind = formats.FirstOrDefault(each => each.Extension.Equals(format, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"expected one of {string.Join(", ", formats.Select(each => each.Extension))}",
                "format"
            );
        var study = Name(name, http);
        var stem = string.Concat(study.Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '_'));
        var (file, bytes) = await renderer.Export(
            study,
            stem,
            kind,
            new(cells, fronts, Title: string.IsNullOrWhiteSpace(title) ? null : Core.Problems.Labels.Tidy(title)),
            author,
            http.RequestAborted
        );
        return Results.File(bytes, kind.MediaType, file);
    }

    private async Task<List<RunView>> Runs(string name, HttpContext http, long skip = 0, int take = 1000)
    {
        var study = await client.GetStatusAsync(Name(name, http), http.RequestAborted);
        return await client
            .GetRunsFromAsync(study.Name, Math.Max(0, skip), http.RequestAborted)
            .Take(Math.Clamp(take, 1, 10_000))
            .Select(run => RunView.Of(run, study.Question.Measured.Name))
            .ToListAsync(http.RequestAborted);
    }

    private async Task Events(string name, HttpContext http, bool centers = true)
    {
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            await feeds.Stream(Name(name, http), centers, http.Response, gone.Token);
        }
        catch (OperationCanceledException) when (gone.IsCancellationRequested)
        {
            // The viewer has gone, or the server is stopping; a viewer that is still there will ask again.
        }
    }

    private StudyView Changed(StudyStatus status)
    {
        renderer.Forget(List);
        return StudyView.Of(status);
    }
}
