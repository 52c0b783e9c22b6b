using Agopec.Core.Questions;
using Agopec.Silo.Runs;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace Agopec.Silo.Hosting;

/// <summary>A silo that runs in this process, embedded or as a member of a cluster, with a client for it.</summary>
internal sealed class SiloHost(IHost host, string store, IDisposable[] owned) : Connection
{
    /// <summary>How long Orleans may take to leave its cluster in good order.</summary>
    private static readonly TimeSpan Leaving = TimeSpan.FromSeconds(10);

    /// <summary>How long it is waited for in all, since it does not always heed that limit.</summary>
    private static readonly TimeSpan LongestLeaving = TimeSpan.FromSeconds(12);

    private bool isDisposed;

    /// <summary>A client for this silo. Disposing of it stops the silo.</summary>
    public AgopecClient Client => field ??= new(this);

    public override IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public override string Store => store;

    public override bool IsInProcess => host.Services.GetRequiredService<SiloSetup>().Store is not null;

    /// <summary>How long none of its threads has had a run.</summary>
    public TimeSpan Idle => host.Services.GetRequiredService<FairShare>().Idle;

    /// <summary>Signalled if the silo stops of its own accord.</summary>
    public CancellationToken Stopping =>
        host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    /// <summary>Why it is not healthy; null if it is.</summary>
    public string? HealthProblem =>
        host.Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus != SiloStatus.Active
            ? "the silo is not active"
            : host.Services.GetService<MembershipWatch>()?.HealthProblem ?? Health.Cause;

    public StoreHealth Health => host.Services.GetRequiredService<StoreHealth>();

    /// <inheritdoc cref="StudyChecker.Expect"/>
    public void Expect(Instance instance, DateTimeOffset since) =>
        host.Services.GetRequiredService<StudyChecker>().Expect(instance, since);

    /// <summary>Adds what Agopec's grains need to a silo that has grain storage.</summary>
    public static void AddAgopec(IServiceCollection services, Func<IServiceProvider, SiloSetup> setup)
    {
        services.TryAddSingleton(TimeProvider.System);
        services
            .AddSingleton(setup)
            .AddSingleton<IIncomingGrainCallFilter, FaultFilter>()
            .AddSingleton<StoreHealth>()
            .AddSingleton<Records>()
            .AddSingleton<OwnWork>()
            .AddSingleton<InstanceCache>()
            .AddSingleton<StudyChecker>()
            .AddSingleton<ThreadLoans>()
            .AddSingleton<FairShare>()
            .AddSingleton<RunMetrics>()
            .AddHostedService<Dispatcher>();
    }

    /// <summary>Starts a silo. It takes ownership of <paramref name="owned"/>, also if it fails.</summary>
    public static async Task<SiloHost> Start(
        SiloSetup setup,
        string store,
        Serilog.ILogger? log,
        Action<ISiloBuilder> configure,
        IDisposable[] owned,
        CancellationToken cancel
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        if (log is not null)
            builder.Services.AddSerilog(log);
        builder.UseOrleans(configure);

        // Added after Orleans, so that the dispatcher starts after the silo and hands its runs back before the silo
        // stops.
        AddAgopec(builder.Services, _ => setup);
        if (builder.Services.Any(service => service.ServiceType == typeof(MembershipWatch)))
            builder
                .Services.AddHostedService(services => services.GetRequiredService<MembershipWatch>())
                .AddHostedService<PeerLog>();
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancel);
            host.Services.GetRequiredService<RunMetrics>();
            return new(host, store, owned);
        }
        catch
        {
            Array.ForEach([host, .. owned], each => each.Dispose());
            throw;
        }
    }

    /// <summary>
    /// Only hands the runs back. That is all a process needs to do before it exits, if no other silo depends on it.
    /// </summary>
    public Task Drain() =>
        host.Services.GetServices<IHostedService>().OfType<Dispatcher>().Single().StopAsync(CancellationToken.None);

    public override async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isDisposed, true))
            return;
        await Drain();
        using var hurry = new CancellationTokenSource(Leaving);
        await Signal.Within(host.StopAsync(hurry.Token), LongestLeaving);
        Array.ForEach([host, .. owned], each => each.Dispose());
    }
}
