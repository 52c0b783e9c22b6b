using System.Text.Json;
using Agopec.Formats.Pictures;
using Agopec.Formats.Problems;
using Agopec.Formats.Results;
using Agopec.Formats.Tables;
using Agopec.Formats.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Agopec.Web;

/// <summary>The routes for sweeps. A sweep's name is in the query, since the paths below it are its studies'.</summary>
internal sealed class SweepApi(AgopecClient client, Renderer renderer, CancellationToken stopping)
{
    private const string List = "sweeps";

    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/sweeps", Start)
            .Accepts<StudyRequest>("application/json", "*/*")
            .Produces<SweepView>(201)
            .ProducesProblem(409)
            .WithSummary("Start a study for each count in \"counts\", such as 10..30:5");
        api.MapGet("/sweeps/all", () => renderer.Recent(List, Summaries)).WithSummary("All sweeps, oldest first");

        var sweep = api.MapGroup("/sweeps").ProducesProblem(404);
        sweep.MapGet("", Table).WithSummary("Where a sweep stands, and its table");
        sweep
            .MapGet("/plot", Plot)
            .Produces<string>(contentType: "image/svg+xml")
            .WithSummary("A sweep's density against n");
        sweep
            .MapPost("/records", Records)
            .Accepts<Stream>("text/plain", "*/*")
            .WithSummary("The record for each of a sweep's counts, from a table of n and radius");
        sweep.MapPost("/cancel", Cancel).WithSummary("Stop a sweep, keeping all it has found");
        sweep
            .MapPost("/resume", Resume)
            .Accepts<ResumeRequest>(isOptional: true, "application/json", "*/*")
            .WithSummary("Carry a sweep on, perhaps with more runs or time for each row");
        sweep.MapDelete("", Delete).Produces(204).WithSummary("Stop a sweep and remove it with its studies");
    }

    /// <summary>A sweep's counts may also be given as n, as on the command line. It takes no other question.</summary>
    private static (IReadOnlyList<int> Counts, (Problem, StudyOptions) Study) ReadRequest(JsonElement body)
    {
        var fields = StudyApi.RequestFields(body);
        var countsKey = fields.Has("n") && !fields.Has("counts") ? "n" : "counts";
        if (ProblemKeys.Questions.FirstOrDefault(key => key.Name != countsKey && fields.Has(key.Name)) is { } other)
            throw new InputException(
                "a sweep finds the best radius for each of its counts, so leave this out",
                other.Name
            );

        var counts = fields.Get(countsKey, list => CountList.Parse(list.ToString()));
        return (counts, StudyApi.ReadRequest(fields, asked: new()));
    }

    private async Task<IResult> Start(HttpRequest request, CancellationToken cancel)
    {
        var (counts, (problem, options)) = Json.Read(InputFile.Decode(await Uploads.Body(request)), ReadRequest);
        var sweep = await client.SubmitSweepAsync(problem, counts, options, cancel);
        return Results.Created($"/api/sweeps?name={Uri.EscapeDataString(sweep.Name)}", await Changed(sweep, cancel));
    }

    private async Task<IEnumerable<SweepSummaryView>> Summaries() =>
        (await client.ListSweepsAsync(stopping)).Select(SweepSummaryView.Of);

    private async Task<SweepView> Table(string name, CancellationToken cancel) =>
        await SweepView.Of(await client.GetSweepAsync(name, cancel), client, cancel);

    private async Task<IResult> Plot(string name, CancellationToken cancel)
    {
        var sweep = await client.GetSweepAsync(name, cancel);
        var studies = (await client.GetRowStudiesAsync(sweep.Rows, cancel)).OfType<StudyStatus>().ToList();
        var rows = studies
            .Where(row => row.Density is not null)
            .Select(row => (row.Count, row.Density!.Value, (double?)null))
            .ToList();
        return rows.Count > 0
            ? Results.Text(DensityPlot.Write(rows, studies[0].Question.DensityName), "image/svg+xml")
            : throw new InputException("the sweep has no packing yet") { Kind = Refusal.Conflict };
    }

    private async Task<Dictionary<int, double?>> Records(string name, HttpRequest request, CancellationToken cancel)
    {
        var table = RecordTable.Read(
            TableText.Of(Source.InMemory("records", await Uploads.Body(request), _ => null), null),
            _ => { }
        );
        return (await client.GetSweepAsync(name, cancel)).Rows.ToDictionary(
            row => row.Count,
            row => table.For(row.Count)
        );
    }

    private async Task<SweepView> Cancel(string name, CancellationToken cancel) =>
        await Changed(await client.CancelSweepAsync(name, cancel), cancel);

    private async Task<SweepView> Resume(string name, HttpRequest request, CancellationToken cancel)
    {
        var (runs, time) = await StudyApi.ReadResumeRequest(request);
        return await Changed(await client.ResumeSweepAsync(name, runs, time, cancel: cancel), cancel);
    }

    /// <summary>Deleting a sweep that is not there succeeds, so that the request can be repeated.</summary>
    private async Task<IResult> Delete(string name, CancellationToken cancel)
    {
        if (await client.FindSweepAsync(name, cancel) is not null)
            await client.DeleteSweepAsync(name, cancel);
        ForgetLists();
        return Results.NoContent();
    }

    private Task<SweepView> Changed(SweepStatus sweep, CancellationToken cancel)
    {
        ForgetLists();
        return SweepView.Of(sweep, client, cancel);
    }

    private void ForgetLists()
    {
        renderer.Forget(List);
        renderer.Forget(StudyApi.List);
    }
}
