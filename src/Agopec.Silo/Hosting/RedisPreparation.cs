using StackExchange.Redis;

namespace Agopec.Silo.Hosting;

/// <summary>What a silo does with Redis before it joins a cluster.</summary>
internal static class RedisPreparation
{
    /// <summary>How long a Redis that is starting too is waited for.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>The pause between two attempts to reach Redis.</summary>
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    /// <summary>The settings under which Redis loses no write that it has acknowledged.</summary>
    private static readonly (string Key, string Wanted)[] DurableSettings =
    [
        ("appendonly", "yes"),
        ("appendfsync", "always"),
        ("maxmemory-policy", "noeviction"),
    ];

    /// <summary>Waits a little for Redis, marks the store's format, and warns of settings that can lose data.</summary>
    public static async Task Run(ClusterSettings cluster, Serilog.ILogger log, CancellationToken cancel)
    {
        for (var deadline = DateTime.UtcNow + Patience; ; await Task.Delay(RetryPause, cancel))
        {
            try
            {
                await using var redis = await RedisAccess.Connect(cluster, admin: true);
                if (await RedisAccess.WhyFull(redis.GetDatabase(), cluster) is { } full)
                    throw new ClusterUnavailableException($"the silo cannot join: {full}");
                await redis
                    .GetDatabase()
                    .StringSetAsync(RedisAccess.FormatKey(cluster), Product.FirstStoreFormat, when: When.NotExists);
                await WarnOfRisks(redis.GetServers()[0], log);
                return;
            }
            catch (ClusterUnavailableException) when (DateTime.UtcNow < deadline)
            {
                // Try again.
            }
            catch (Exception fault) when (fault is RedisException or RedisCommandException or TimeoutException)
            {
                throw new ClusterUnavailableException($"the silo cannot use Redis: {fault.Message}");
            }
        }
    }

    /// <inheritdoc cref="Storage.StoreMark"/>
    public static async Task Mark(ClusterSettings cluster, int format)
    {
        await using var redis = await RedisAccess.Connect(cluster);
        var key = RedisAccess.FormatKey(cluster);
        if ((long)await redis.GetDatabase().StringGetAsync(key) < format)
            await redis.GetDatabase().StringSetAsync(key, format);
    }

    private static async Task WarnOfRisks(IServer redis, Serilog.ILogger log)
    {
        try
        {
            foreach (var (key, wanted) in DurableSettings)
            {
                if (await redis.ConfigGetAsync(key) is [var setting] && setting.Value != wanted)
                    log.Warning(
                        "Redis has {Setting} {Value}; studies can be lost unless it is {Wanted}",
                        key,
                        setting.Value,
                        wanted
                    );
            }
        }
        catch (Exception withheld) when (RedisAccess.IsWithheld(withheld))
        {
            log.Warning(
                "Redis does not show its settings; make sure that it has appendonly yes and appendfsync always"
            );
        }
    }
}
