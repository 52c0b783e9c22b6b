using System.Collections.Concurrent;
using Agopec.Formats.Pictures;
using Agopec.Formats.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Agopec.Web;

/// <summary>
/// The routes for sweeps. A sweep's studies are stored like any others; this server only hands them in one after
/// another, and after a restart the same request carries on.
/// </summary>
internal sealed class SweepApi(AgopecClient client, CancellationToken stopping)
{
    private readonly ConcurrentDictionary<string, (Task Work, CancellationTokenSource Stop)> started = new();

    /// <summary>
    /// The density of each study's incumbent, by its id and version, so that a poll fetches only what has changed.
    /// </summary>
    private readonly ConcurrentDictionary<string, (long Version, double Density)> densities = new();

    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/sweeps", Start)
            .Accepts<StudyRequest>("application/json", "*/*")
            .Produces<SweepView>(201)
            .WithSummary("Start a study for each count in \"counts\", such as 10..30:5");
        api.MapGet("/sweeps", (string name, CancellationToken cancel) => View(name, cancel))
            .ProducesProblem(404)
            .WithSummary("A sweep's table");
        api.MapGet("/sweeps/plot", Plot)
            .Produces<string>(contentType: "image/svg+xml")
            .WithSummary("A sweep's density against n");
        api.MapDelete("/sweeps", Delete).Produces(204).WithSummary("Stop a sweep and remove its studies");
    }

    private async Task<IResult> Start(HttpRequest request)
    {
        var body = InputFile.Decode(await Uploads.Body(request));
        var counts = Json.Read(body, root => new Fields(root).Get("counts", list => CountList.Parse(list.ToString())));
        var (problem, options) = Json.Read(body, StudyApi.ReadRequest);
        var name = options.Name ?? StudyName.MakeUp("sweep");
        options = options with { Name = name };
        problem = problem.Asking(counts[^1], null);

        // The first study goes in here, so that a refusal reaches the caller.
        await client.SubmitOrResumeAsync(problem, options with { Name = Sweep.Prefix(name) + counts[^1] }, stopping);
        var threads = (await client.GetSilosAsync(stopping)).Sum(silo => silo.Workers);
        await Stop(name);
        var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        started[name] = (
            new Sweep(client, problem, options, counts, _ => { }).Run(Sweep.Lanes(options, threads), stop.Token),
            stop
        );
        return Results.Created($"/api/sweeps?name={Uri.EscapeDataString(name)}", await View(name, stopping));
    }

    private async Task<List<StudyStatus>> Studies(string name, CancellationToken cancel) =>
        [
            .. (await client.ListAsync(cancel)).Where(study =>
                study.Name.StartsWith(Sweep.Prefix(name), StringComparison.Ordinal)
            ),
        ];

    private async Task<SweepView> View(string name, CancellationToken cancel)
    {
        var work = started.GetValueOrDefault(name).Work;
        var running = work is { IsCompleted: false };
        var studies = (await Studies(name, cancel)).FindAll(study => study.Name == Sweep.Prefix(name) + study.Count);
        if (studies.Count == 0)
            throw new InputException($"there is no sweep named '{name}'") { Kind = Refusal.Missing };
        List<SweepRowView> rows = [];
        foreach (var study in studies.OrderBy(study => study.Count))
        {
            if (
                densities.GetValueOrDefault(study.Id).Version != study.Version
                && (await client.PeekAsync(study.Name, cancel)).Incumbent is { } best
            )
                densities[study.Id] = (best.Version, best.Density);
            rows.Add(new(StudyView.Of(study), densities.TryGetValue(study.Id, out var known) ? known.Density : null));
        }
        return new(
            name,
            running || studies.Exists(study => study.State == StudyState.Running),
            work?.Exception?.GetBaseException().Message,
            rows
        );
    }

    private async Task<IResult> Plot(string name, CancellationToken cancel)
    {
        var rows = (await View(name, cancel))
            .Rows.Where(row => row.Density is not null)
            .Select(row => (row.Study.N, row.Density!.Value, (double?)null))
            .ToList();
        return rows.Count > 0
            ? Results.Text(DensityPlot.Write(rows), "image/svg+xml")
            : throw new InputException("the sweep has no packing yet") { Kind = Refusal.Conflict };
    }

    private async Task<IResult> Delete(string name, CancellationToken cancel)
    {
        await Stop(name);
        foreach (var study in await Studies(name, cancel))
        {
            await client.DeleteAsync(study.Name, cancel);
            densities.TryRemove(study.Id, out _);
        }
        return Results.NoContent();
    }

    private async Task Stop(string name)
    {
        if (!started.TryRemove(name, out var sweep))
            return;
        using var stop = sweep.Stop;
        await stop.CancelAsync();
        await sweep.Work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
