using System.Text.Json;
using Agopec.Core.Questions;
using Agopec.Formats.Answers;
using Agopec.Formats.Exports;
using Agopec.Formats.Pictures;
using Agopec.Formats.Problems;
using Agopec.Formats.Results;
using Agopec.Formats.Text;
using Microsoft.Extensions.Caching.Memory;

namespace Agopec.Web;

/// <summary>
/// Makes the pictures, previews and files that viewers ask for. It has few threads, and shares each answer among all
/// who ask within a moment, so that viewers cannot take the workers' cores.
/// </summary>
internal sealed class Renderer(AgopecClient client) : IDisposable
{
    /// <summary>The most pictures, files and previews that are made at one time.</summary>
    private const int MostThreads = 4;

    /// <summary>The key of the uploads' queue.</summary>
    private const string UploadQueue = "uploads";

    /// <summary>The unit of the times for which viewers share one drawing.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);

    /// <summary>How long a study's prepared problem is kept after its last use.</summary>
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(1);
    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { ExpirationScanFrequency = TimeSpan.FromSeconds(10) }
    );

    /// <summary>Each study's pictures have a queue, and so do its files. All uploads share one.</summary>
    private readonly ComputeQueues queues = new("agopec renderer", MostThreads);

    /// <summary>The study's incumbent, or its empty region, as JSON.</summary>
    public async Task<byte[]> Drawing(string study, PictureOptions options, CancellationToken cancel)
    {
        var status = await client.GetStatusAsync(study, cancel);
        return await Shared((status.Id, status.Version, options), 5 * Moment, async () =>
        {
            var prepared = await PreparedOf(status);
            var progress = await client.PeekAsync(study, default);
            return await queues.Run(status.Id, () =>
                JsonSerializer.SerializeToUtf8Bytes(
                    progress.Incumbent is { } best
                        ? prepared.Picture.Value.Draw(
                            AgopecClient.ToResult(prepared.Problem, progress.Status, best),
                            options with
                            {
                                ListsCentres = true,
                            }
                        )
                        : prepared.Picture.Value.Empty,
                    Views.Options
                )
            );
        });
    }

    public async Task<AnswerView> Words(string study, IReadOnlyList<ExportFormat> formats, CancellationToken cancel)
    {
        var status = await client.GetStatusAsync(study, cancel);
        return await Shared((status.Id, status.Version, status.Standing), 5 * Moment, async () =>
        {
            var prepared = await PreparedOf(status);
            var problem = prepared.Problem;
            var progress = await client.PeekAsync(study, default);
            var result = progress.Incumbent is { } best ? AgopecClient.ToResult(problem, progress.Status, best) : null;
            var answer = result?.Answer;
            return new AnswerView(
                answer,
                Coordinates.Describe(problem),
                [
                    .. formats
                        .Where(format => answer is { Fits: true } && format.Suits(problem))
                        .Select(format => format.Extension),
                ],
                ProblemWords.Of(problem),
                Json.Name(Presentation.Of(problem.Ask).UseOf(problem)),
                [
                    .. await queues.Run(status.Id, () => prepared.Instance.Value.Domain.Warnings),
                    .. new[] { answer?.Caution, result?.Wording.Excursion }.OfType<string>(),
                ],
                progress.Status.Standing?.InWords()
            );
        });
    }

    public async Task<(string Name, byte[] Bytes)> Export(
        string study,
        string stem,
        ExportFormat format,
        PictureOptions options,
        string? author,
        CancellationToken cancel
    )
    {
        var (status, incumbent) = await client.PeekAsync(study, cancel);
        var prepared = await PreparedOf(status);
        var result = incumbent is null
            ? throw new InputException("the study has no packing yet") { Kind = Refusal.Conflict }
            : AgopecClient.ToResult(prepared.Problem, status, incumbent);
        return await queues.Run((status.Id, "files"), () =>
            format.Download(new(result, prepared.Instance, options) { Author = author }, stem)
        );
    }

    /// <summary>Reads an upload, and draws it.</summary>
    public Task<PreviewView> Preview(Func<Action<string>, ProblemDraft> read, string? crs) =>
        queues.Run(UploadQueue, () => InputException.Within("problem", () =>
            {
                List<string> warnings = [];
                var draft = read(warnings.Add);
                if (crs is not null)
                    InputException.Within("crs", () => draft.SetCrs(crs));
                var instance = new Instance(draft.Build(warnings.Add));
                var json = JsonElement.Parse(ProblemFile.ToJson(instance.Problem));
                return new PreviewView(
                    json,
                    [.. warnings, .. instance.Domain.Warnings],
                    new PackingPicture(instance).Empty,
                    Coordinates.Describe(instance.Problem),
                    instance.Problem.TableAccounts
                );
            }));

    public Task<List<UploadView>> Summarise(Bundle files) => queues.Run(UploadQueue, () => Uploads.Summarise(files));

    /// <summary>An answer that is at most a second old.</summary>
    public Task<T> Recent<T>(string key, Func<Task<T>> ask) => Shared(key, Moment, ask);

    /// <summary>Drops a recent answer that a change has outdated.</summary>
    public void Forget(string key) => cache.Remove(key);

    public void Dispose() => cache.Dispose();

    private Task<Prepared> PreparedOf(StudyStatus status) =>
        Shared(status.Id, new MemoryCacheEntryOptions { SlidingExpiration = Idle }, async () =>
            new Prepared(await client.GetProblemAsync(status.Name, default))
        );

    private Task<T> Shared<T>(object key, TimeSpan life, Func<Task<T>> make) =>
        Shared(key, new MemoryCacheEntryOptions { AbsoluteExpirationRelativeToNow = life }, make);

    private Task<T> Shared<T>(object key, MemoryCacheEntryOptions life, Func<Task<T>> make)
    {
        lock (cache)
            return cache.Get<Task<T>>(key) is { IsFaulted: false } known ? known : cache.Set(key, Task.Run(make), life);
    }

    private sealed class Prepared
    {
        public Prepared(Problem problem)
        {
            Problem = problem;
            Instance = new(() => new(problem));
            Picture = new(() => new(Instance.Value));
        }

        public Problem Problem { get; }

        public Lazy<Instance> Instance { get; }

        public Lazy<PackingPicture> Picture { get; }
    }
}
