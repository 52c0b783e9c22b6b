using System.Net;
using PuppeteerSharp;

namespace Agopec.Cli.Tests;

/// <summary>The web page in a real Chromium: the one that CHROMIUM names, or else the one on the PATH.</summary>
public sealed class BrowserTests : IDisposable
{
    private const string Token = "a-token-for-this-test";
    private const string Name = "<img src=x> a/b";
    private readonly ProcessCluster processes = new();
    private readonly string address = $"127.0.0.1:{ProcessCluster.FreePort()}";

    [Fact]
    public async Task A_user_signs_in_starts_a_study_rides_out_a_crash_and_downloads_a_true_result()
    {
        var server = await Serve();
        using (var stranger = new HttpClient())
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                (await stranger.GetAsync($"http://{address}/api/studies")).StatusCode
            );
        await using var browser = await Launch();
        var page = await browser.NewPageAsync();
        List<string> requested = [];
        List<string> faults = [];
        page.Request += (_, sent) => requested.Add(sent.Request.Url);
        page.PageError += (_, fault) => faults.Add(fault.Message);
        await page.GoToAsync($"http://{address}/");
        await Until("!$('#sign-in').hidden");
        await Enter("[name=token]", Token);
        await Until("$('[name=n]').value !== ''");

        var upload = (await page.QuerySelectorAsync("[name=problem]"))!;
        await upload.UploadFileAsync(
            processes.Space.Write("bad.json", """{"container": {"circle": [0, 0, 1]}, "sped": 1}""")
        );
        await Until("$('[name=problem] + .error').textContent.includes('did you mean')");
        await upload.UploadFileAsync(processes.Space.Write("region.csv", "x;y\n0;0\n9;0\n9;4,5\n0;7"));
        await Enter("#new [name=n]", "0");
        await Until("$('[name=n] + .error').textContent.includes('at least 1')");
        await Fill("#new [name=n]", "400");
        await Fill("#new [name=time]", "1h");
        await Enter("[name=name]", Name);

        await Until("$('#map').dataset.caption?.startsWith('n = 400') && Number($('#radius').textContent) > 0");
        var first = await page.EvaluateExpressionAsync<double>("Number(document.querySelector('#radius').textContent)");
        await Until(Invariant($"Number($('#radius').textContent) > {first}"));
        Assert.Equal(Name, await page.EvaluateExpressionAsync<string>("document.querySelector('#name').textContent"));

        server.Kill();
        await Until("$('#connection').textContent !== ''");
        var time = await page.EvaluateExpressionAsync<string>("document.querySelector('#time').textContent");
        await Serve();
        await Until($"$('#connection').textContent === '' && $('#time').textContent !== '{time}'");
        await page.ClickAsync("#cancel");
        await Until("$('#state').textContent === 'cancelled'");

        await page.Client.SendAsync(
            "Page.setDownloadBehavior",
            new { behavior = "allow", downloadPath = processes.Space["downloads"] }
        );
        await page.ClickAsync("#downloads a");
        var download = processes.Space["downloads/_img_src_x__a_b.json"];
        await Workspace.Until(() => Task.FromResult(File.Exists(download)), "the download");
        Assert.Contains("true", (await Child.Run(Child.Agopec, "verify", download)).Output, StringComparison.Ordinal);

        await page.ClickAsync("#resume");
        await Until("$('#state').textContent === 'running'");
        await page.SetViewportAsync(new() { Width = 360, Height = 720 });
        await Until("document.documentElement.scrollWidth <= 360");
        Assert.Empty(faults);
        Assert.All(requested, url => Assert.StartsWith($"http://{address}/", url, StringComparison.Ordinal));

        Task Until(string condition) =>
            Workspace.Until(
                () =>
                    page.EvaluateExpressionAsync<bool>(
                        $"(($) => Boolean({condition}))(s => document.querySelector(s))"
                    ),
                condition
            );

        async Task Fill(string field, string text)
        {
            await page.EvaluateExpressionAsync($"document.querySelector('{field}').value = ''");
            await page.TypeAsync(field, text);
        }

        async Task Enter(string field, string text)
        {
            await Fill(field, text);
            await page.Keyboard.PressAsync("Enter");
        }
    }

    public void Dispose() => processes.Dispose();

    private static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM")
                    ?? Environment
                        .GetEnvironmentVariable("PATH")!
                        .Split(Path.PathSeparator)
                        .SelectMany(folder => new[] { $"{folder}/chromium", $"{folder}/google-chrome" })
                        .First(File.Exists),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                DefaultViewport = new() { Width = 1300, Height = 900 },
                Timeout = 120_000,
            }
        );

    private async Task<Child> Serve()
    {
        var serve = processes.Start(
            $"AGOPEC_HTTP_TOKEN={Token}",
            Child.Agopec,
            "serve",
            "--http",
            address,
            "--workers",
            "1",
            "--store",
            processes.Space["store"]
        );
        await serve.UntilItSays("http://");
        return serve;
    }
}
