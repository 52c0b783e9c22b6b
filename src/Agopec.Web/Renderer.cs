using System.Text.Json;
using Agopec.Core.Metrics;
using Agopec.Formats.Exports;
using Agopec.Formats.Pictures;
using Agopec.Formats.Problems;
using Microsoft.Extensions.Caching.Memory;

namespace Agopec.Web;

/// <summary>
/// Makes the pictures, previews and files that viewers ask for. It has one thread, and shares each answer among all who
/// ask within a moment, so that viewers cannot take the workers' cores.
/// </summary>
internal sealed class Renderer(AgopecClient client) : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(1);
    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { ExpirationScanFrequency = TimeSpan.FromSeconds(10) }
    );
    private readonly ComputeThread thread = new("agopec renderer");

    /// <summary>The study's incumbent, or its empty region, as JSON.</summary>
    public async Task<byte[]> Drawing(string study, CancellationToken cancel)
    {
        var status = await client.GetStatusAsync(study, cancel);
        return await Shared((status.Id, status.Version), 5 * Moment, async () =>
        {
            var scene = await SceneOf(status);
            var progress = await client.PeekAsync(study, default);
            return await thread.Run(() =>
                JsonSerializer.SerializeToUtf8Bytes(
                    progress.Incumbent is { } best
                        ? scene.Picture.Value.Draw(AgopecClient.ToResult(scene.Problem, progress.Status, best), new())
                        : scene.Picture.Value.Empty,
                    Views.Options
                )
            );
        });
    }

    public async Task<byte[]> Export(string study, ExportFormat format, CancellationToken cancel)
    {
        var (status, incumbent) = await client.PeekAsync(study, cancel);
        var scene = await SceneOf(status);
        var result = incumbent is null
            ? throw new InputException("the study has no packing yet") { Kind = Refusal.Conflict }
            : AgopecClient.ToResult(scene.Problem, status, incumbent);
        return await thread.Run(() => format.Bytes(new(result, scene.Instance, new())));
    }

    /// <summary>Reads an uploaded file. Nothing that it names is ever opened.</summary>
    public Task<PreviewView> Preview(byte[] upload, Crs? crs) => thread.Run(() => InputException.Within("problem", () =>
            {
                List<string> warnings = [];
                var problem = new ProblemReader(null, crs, warnings.Add).Content(upload);
                return new PreviewView(
                    JsonElement.Parse(ProblemFile.ToJson(problem)),
                    warnings,
                    new PackingPicture(new(problem)).Empty
                );
            }));

    /// <summary>An answer that is at most a second old.</summary>
    public Task<T> Recent<T>(string key, Func<Task<T>> ask) => Shared(key, Moment, ask);

    /// <summary>Drops a recent answer that a change has outdated.</summary>
    public void Forget(string key) => cache.Remove(key);

    public void Dispose()
    {
        cache.Dispose();
        thread.Dispose();
    }

    private Task<Scene> SceneOf(StudyStatus status) =>
        Shared(status.Id, Idle, async () => new Scene(await client.GetProblemAsync(status.Name, default)));

    private Task<T> Shared<T>(object key, TimeSpan life, Func<Task<T>> make)
    {
        lock (cache)
            return cache.Get<Task<T>>(key) is { IsFaulted: false } known ? known : cache.Set(key, Task.Run(make), life);
    }

    private sealed class Scene
    {
        public Scene(Problem problem)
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
