using System.Net.Http.Json;
using System.Text.Json;

namespace Agopec.Benchmarks;

/// <summary>
/// The same study with and without viewers who ask for what the page asks for. A tenth of them stop reading.
/// </summary>
internal static class Viewers
{
    private static readonly int[] Rounds = [100, 0, 100, 100, 0];

    public static async Task Run()
    {
        using var processes = new ProcessCluster();
        var serve = processes.Start(
            Child.Agopec,
            "serve",
            "--http",
            "127.0.0.1:0",
            "--store",
            processes.Space["store"]
        );
        await serve.UntilItSays("http://");
        using var http = new HttpClient { BaseAddress = new(serve.Lines[0]) };
        var seconds = new List<double>();
        foreach (var (round, viewers) in Rounds.Index())
        {
            using var over = new CancellationTokenSource();
            await http.PostAsync(
                "/api/studies",
                new StringContent(
                    $$"""{"problem": {"container": {"rectangle": [0, 0, 1, 1]}, "n": 300}, "runs": 32, "name": "s{{round}}"}"""
                )
            );
            var viewing = Task.WhenAll(
                Enumerable
                    .Range(0, viewers)
                    .Select(k => View(http, $"/api/studies/s{round}", stalls: k % 10 == 0, over.Token))
            );
            await http.GetStringAsync($"/api/studies/s{round}/events");
            seconds.Add(
                (await http.GetFromJsonAsync<JsonElement>($"/api/studies/s{round}")).GetProperty("seconds").GetDouble()
            );
            await over.CancelAsync();
            await viewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // The first round only warms the server up.
        Console.WriteLine(
            $"alone {seconds[1]:F1} s and {seconds[4]:F1} s, with 100 viewers {seconds[2]:F1} s and {seconds[3]:F1} s: "
                + $"{(seconds[2] + seconds[3]) / (seconds[1] + seconds[4]) - 1:P1} more"
        );
    }

    private static async Task View(HttpClient http, string study, bool stalls, CancellationToken over)
    {
        using var events = new StreamReader(await http.GetStreamAsync($"{study}/events?centers={stalls}", over));
        await Task.WhenAll(Poll(), stalls ? Task.CompletedTask : Follow());

        async Task Follow()
        {
            while (await events.ReadLineAsync(over) is { } line)
            {
                await (
                    line == "event: incumbent" ? http.GetByteArrayAsync($"{study}/drawing", over) : Task.CompletedTask
                );
            }
        }

        async Task Poll()
        {
            for (; ; await Task.Delay(3000, over))
            {
                await Task.WhenAll(
                    http.GetByteArrayAsync("/api/studies", over),
                    http.GetByteArrayAsync("/api/silos", over)
                );
            }
        }
    }
}
