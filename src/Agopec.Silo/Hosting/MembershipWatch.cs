using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Checks that Redis answers, takes writes, and still lists this silo. Orleans goes on with the membership that it last
/// saw, so after Redis is emptied or restored this silo would be a cluster of its own. It stops instead, for its
/// supervisor to start anew.
/// </summary>
internal sealed partial class MembershipWatch(
    ClusterSettings cluster,
    IMembershipTable table,
    ILocalSiloDetails silo,
    IHostApplicationLifetime lifetime,
    TimeProvider clock,
    ILogger<MembershipWatch> log
) : BackgroundService
{
    /// <summary>How often the silo reads its own row of the membership table.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Past this, silos take each other's heartbeats for stale.</summary>
    private static readonly TimeSpan MostSkew = TimeSpan.FromSeconds(2);

    private int newestVersion;
    private bool warnedOfSkew;

    /// <summary>What is wrong; null if nothing is.</summary>
    public string? HealthProblem { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var options = RedisAccess.Options(cluster);
        options.BacklogPolicy = BacklogPolicy.FailFast;
        await using var redis = await ConnectionMultiplexer.ConnectAsync(options);
        using var timer = new PeriodicTimer(Period, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var found = await Examine(redis.GetDatabase());
            if (found is not null && found != HealthProblem)
                LogHealthProblem(log, found);
            HealthProblem = found;
        }
    }

    private async Task<string?> Examine(IDatabase redis)
    {
        try
        {
            if (!await redis.KeyExistsAsync(RedisAccess.FormatKey(cluster)) || !await IsListed())
            {
                lifetime.StopApplication();
                return "Redis was emptied or restored, and has lost this silo's membership; the silo stops, to be started again";
            }
            await WarnOfSkew(redis);
            return await RedisAccess.WhyFull(redis, cluster);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return "Redis does not answer";
        }
    }

    private async Task WarnOfSkew(IDatabase redis)
    {
        try
        {
            var skew =
                clock.GetUtcNow() - DateTimeOffset.FromUnixTimeSeconds((long)(await redis.ExecuteAsync("TIME"))[0]);
            if (skew.Duration() > MostSkew + Period && !warnedOfSkew)
            {
                warnedOfSkew = true;
                LogSkew(log, skew.TotalSeconds);
            }
        }
        catch (Exception withheld) when (RedisAccess.IsWithheld(withheld))
        {
            // A managed Redis may not tell the time.
        }
    }

    private async Task<bool> IsListed()
    {
        var members = await table.ReadAllAsync(CancellationToken.None);
        var wentBack = members.Version.Version < newestVersion;
        newestVersion = members.Version.Version;
        return !wentBack && members.Members.Any(row => row.Item1.SiloAddress.Equals(silo.SiloAddress));
    }

    [LoggerMessage(LogLevel.Error, "{HealthProblem}")]
    private static partial void LogHealthProblem(ILogger log, string healthProblem);

    [LoggerMessage(
        LogLevel.Warning,
        "This machine's clock is {Seconds:F0} s ahead of Redis's; keep clocks within 2 s of each other"
    )]
    private static partial void LogSkew(ILogger log, double seconds);
}
