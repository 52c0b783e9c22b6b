using PuppeteerSharp;

namespace Agopec.Cli.Tests;

/// <summary>
/// Serves the web page, signs in and drives it, in a real Chromium: the one that CHROMIUM names, or else the one on the
/// PATH. If SCREENSHOTS names a folder, each view is saved there.
/// </summary>
public abstract class BrowserJourney : IAsyncLifetime, IDisposable
{
    private protected const string Token = "a-token-for-this-test";

    private readonly List<string> faults = [];
    private IBrowser browser = null!;

    private protected ProcessCluster Processes { get; } = new();

    private protected string Address { get; } = $"127.0.0.1:{ProcessCluster.FreePort()}";

    /// <summary>The address of every request that the page has made.</summary>
    private protected List<string> Requested { get; } = [];

    private protected Child Server { get; private set; } = null!;

    private protected IPage Page { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Server = await Serve();
        browser = await Launch();
        Page = await browser.NewPageAsync();
        Page.Request += (_, sent) => Requested.Add(sent.Request.Url);
        Page.PageError += (_, fault) => faults.Add(fault.Message);
        Page.Dialog += async (_, asked) => await asked.Dialog.Accept();
        await Page.GoToAsync($"http://{Address}/");
        await Until("!$('#sign-in').hidden");
        await Enter("[name=token]", Token);
        await Until("$('#command').textContent.includes('330mmx530mm')");
    }

    public async Task DisposeAsync() => await (browser?.DisposeAsync() ?? default);

    public void Dispose()
    {
        Processes.Dispose();
        GC.SuppressFinalize(this);
    }

    private static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Needs.Browser ?? throw new FileNotFoundException("Chromium is not installed"),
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

    private protected void AssertSound()
    {
        Assert.Empty(faults);
        Assert.All(Requested.ToArray(), url => Assert.StartsWith($"http://{Address}/", url, StringComparison.Ordinal));
    }

    private protected async Task Until(string condition)
    {
        try
        {
            await Workspace.Until(
                () =>
                    Page.EvaluateExpressionAsync<bool>(
                        $"(($) => Boolean({condition}))(s => document.querySelector(s))"
                    ),
                condition
            );
        }
        catch (TimeoutException late)
        {
            Assert.Fail(
                $"{late.Message}\n{string.Join('\n', faults)}\n{await Page.EvaluateExpressionAsync<string>("document.body.innerText")}"
            );
        }
    }

    private protected Task<string> Text(string selector) =>
        Page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

    /// <summary>
    /// Clicks a part that a new answer or preview may move at any moment, so that the mouse could miss it.
    /// </summary>
    private protected async Task Click(string part)
    {
        await Page.WaitForSelectorAsync(part, new() { Visible = true });
        await Page.EvaluateFunctionAsync("s => document.querySelector(s).click()", part);
    }

    private protected async Task Fill(string field, string text)
    {
        await Page.EvaluateFunctionAsync("s => document.querySelector(s).value = ''", field);
        await Page.TypeAsync(field, text);
    }

    private protected async Task Enter(string field, string text)
    {
        await Fill(field, text);
        await Page.Keyboard.PressAsync("Enter");
    }

    private protected async Task<string> Download(string format, string pattern)
    {
        var folder = Directory.CreateDirectory(Processes.Space["downloads"]).FullName;
        await Page.Client.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = folder });
        await Click($"#downloads a[href*='format={format}&']");
        await Workspace.Until(() => Task.FromResult(Directory.GetFiles(folder, pattern).Length > 0), "the download");
        return Directory.GetFiles(folder, pattern)[0];
    }

    private protected async Task Shoot(string name)
    {
        if (Environment.GetEnvironmentVariable("SCREENSHOTS") is not { } folder)
            return;
        await Task.Delay(TimeSpan.FromSeconds(1));
        await Page.ScreenshotAsync(Path.Combine(folder, $"{name}.png"));
    }

    private protected async Task<Child> Serve()
    {
        var serve = Processes.Start(
            $"AGOPEC_HTTP_TOKEN={Token}",
            Child.Agopec,
            "serve",
            "--http",
            Address,
            "--workers",
            "1",
            "--store",
            Processes.Space["store"]
        );
        await serve.UntilItSays("http://");
        return serve;
    }
}
