using Agopec.Core.Basics;
using Agopec.Formats.Exports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using Serilog;

namespace Agopec.Web;

/// <summary>The web page, the HTTP API and the metrics. Everything that it serves is built into the program.</summary>
internal sealed class WebServer(WebApplication app) : IAsyncDisposable
{
    private static readonly System.Reflection.Assembly Resources = typeof(WebServer).Assembly;

    public string Url => app.Urls.Single();

    public static async Task<WebServer> Start(
        WebSettings settings,
        AgopecClient client,
        Func<string?> healthProblem,
        IReadOnlyList<ExportFormat> formats,
        Serilog.ILogger log
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.FileBytes;
                kestrel.Listen(settings.EndPoint);
            });
        AddServices(builder.Services, client, log);

        var app = builder.Build();
        var guard = new AccessGuard(settings.Token);
        app.UseExceptionHandler().UseStatusCodePages().Use(guard.Guard).UseRouting();
        app.MapGet("/", () => Resource("assets/index.html")).ExcludeFromDescription();
        app.MapGet("/assets/{file}", (string file) => Resource($"assets/{file}")).ExcludeFromDescription();
        app.MapGet("/healthz", () =>
                healthProblem() is { } cause ? Results.Problem(cause, statusCode: 503) : Results.Text("ok\n")
            )
            .WithSummary("Whether this silo is a member of its cluster, and its store takes writes");
        app.MapPrometheusScrapingEndpoint();
        app.MapOpenApi("/openapi.json");

        var api = app.MapGroup("/api");
        api.MapPost("/session", guard.SignIn).ExcludeFromDescription();
        api.MapGet("/examples", () =>
                Resources
                    .GetManifestResourceNames()
                    .Where(name => name.StartsWith("examples/", StringComparison.Ordinal))
                    .Select(name => name["examples/".Length..])
                    .Order()
            )
            .WithSummary("The names of the example problems");
        api.MapGet("/examples/{example}", (string example) => Resource($"examples/{example}"))
            .WithSummary("An example's problem file");
        new StudyApi(
            client,
            app.Services.GetRequiredService<Renderer>(),
            new(client),
            formats,
            app.Lifetime.ApplicationStopping
        ).Map(api);
        new SweepApi(client, app.Services.GetRequiredService<Renderer>(), app.Lifetime.ApplicationStopping).Map(api);
        try
        {
            await app.StartAsync();
            return new(app);
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            await app.DisposeAsync();
            throw new InputException(
                $"cannot listen on {settings.EndPoint}: {fault.GetBaseException().Message}",
                "--http"
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var hurry = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await app.StopAsync(hurry.Token);
        await app.DisposeAsync();
    }

    private static void AddServices(IServiceCollection services, AgopecClient client, Serilog.ILogger log)
    {
        services.AddSingleton<IHostLifetime, CallerLifetime>();
        services.AddSingleton(_ => new Renderer(client));
        services.AddSerilog(log).AddRouting().AddProblemDetails();
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => Views.Configured(json.SerializerOptions));
        services.AddOpenApi(openApi =>
            openApi.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new() { Title = "Agopec", Version = Product.Version };
                    return Task.CompletedTask;
                }
            )
        );
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(Product.MeterName, "System.Runtime").AddPrometheusExporter());
    }

    private static IResult Resource(string name) =>
        Resources.GetManifestResourceStream(name) is not { } content
            ? Results.NotFound()
            : Results.Stream(
                content,
                Path.GetExtension(name) switch
                {
                    ".html" => "text/html; charset=utf-8",
                    ".js" => "text/javascript; charset=utf-8",
                    ".css" => "text/css; charset=utf-8",
                    ".svg" => "image/svg+xml",
                    _ => "text/plain; charset=utf-8",
                }
            );
}
