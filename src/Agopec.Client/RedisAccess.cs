using Agopec.Contracts;
using StackExchange.Redis;

namespace Agopec.Client;

/// <summary>
/// Connects to a cluster's Redis. Its messages name the address and never the options, which may hold a password.
/// </summary>
internal static class RedisAccess
{
    /// <summary>The pause between two attempts to reconnect.</summary>
    private const int ReconnectMilliseconds = 500;

    /// <summary>The user's options, over defaults that notice an outage sooner than the library's.</summary>
    public static ConfigurationOptions Options(ClusterSettings settings)
    {
        ConfigurationOptions options;
        try
        {
            options = ConfigurationOptions.Parse($"{Defaults(settings.Redis)},{settings.Redis}");
        }
        catch (ArgumentException)
        {
            options = new();
        }

        if (
            options.EndPoints.Count == 0
            || options.EndPoints.Any(address => address.ToString()!.Contains('@', StringComparison.Ordinal))
            || settings.Redis.Contains("://", StringComparison.Ordinal)
        )
        {
            throw new InputException(
                "expected host:port, perhaps followed by options such as ,ssl=true; a password goes in redisPassword",
                "redis"
            );
        }
        options.AbortOnConnectFail = false;
        options.ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds);
        options.Password = settings.RedisPassword ?? options.Password;
        if (settings.RedisAuthority is { } authority)
        {
            options.Ssl = true;
            options.CertificateValidation += MutualTls.Trusting(authority);
        }

        return options;
    }

    /// <summary>How messages name a cluster's store.</summary>
    public static string Describe(ClusterSettings settings) =>
        $"the cluster '{settings.ClusterId}' at {Address(Options(settings))}";

    public static string Address(ConfigurationOptions options) => EndPointCollection.ToString(options.EndPoints[0]);

    public static RedisKey FormatKey(ClusterSettings settings) => $"{settings.ClusterId}/format";

    /// <summary>
    /// What to tell a user if a fault, or one behind it, means that Redis takes no writes; else null.
    /// </summary>
    public static string? WhyFull(Exception fault) =>
        fault.ToString() switch
        {
            var text when text.Contains("OOM command", StringComparison.Ordinal) =>
                "Redis is out of memory; raise its maxmemory, or export and delete some studies. Nothing that is stored is lost",
            var text when text.Contains("MISCONF", StringComparison.Ordinal) =>
                "Redis cannot write to its disk, which may be full. Nothing that is stored is lost",
            _ => null,
        };

    /// <summary>Whether a command was turned off, by the server or by an option such as <c>$CONFIG=</c>.</summary>
    public static bool IsWithheld(Exception fault) => fault is RedisServerException or RedisCommandException;

    /// <summary>Why Redis takes no writes; null if it does. The write that is tried changes nothing.</summary>
    public static async Task<string?> WhyFull(IDatabase redis, ClusterSettings settings)
    {
        try
        {
            await redis.StringSetAsync($"{settings.ClusterId}/probe", "", when: When.Exists);
            return null;
        }
        catch (RedisServerException fault) when (WhyFull(fault) is { } cause)
        {
            return cause;
        }
    }

    /// <summary>A working connection to a store whose format this version can read.</summary>
    /// <exception cref="ClusterUnavailableException">
    /// Redis does not answer, or refuses the password or the handshake.
    /// </exception>
    public static async Task<ConnectionMultiplexer> Connect(ClusterSettings settings, bool admin = false)
    {
        var options = Options(settings);
        options.AbortOnConnectFail = true;
        options.AllowAdmin |= admin;
        ConnectionMultiplexer? redis = null;
        try
        {
            redis = await ConnectionMultiplexer.ConnectAsync(options);
            var format = await redis.GetDatabase().StringGetAsync(FormatKey(settings));
            Product.RequireStoreFormat(
                format.IsNull ? 0
                    : format.TryParse(out long number) ? number
                    : long.MaxValue,
                $"Redis at {Address(options)}"
            );
            var connected = redis;
            redis = null;
            return connected;
        }
        catch (Exception fault) when (fault is RedisException or TimeoutException)
        {
            var refused =
                fault is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
                || fault.Message.Contains("auth", StringComparison.OrdinalIgnoreCase);
            throw new ClusterUnavailableException(
                refused
                    ? $"Redis at {Address(options)} refused the password or the TLS handshake; check redisPassword and redisAuthority"
                    : $"cannot reach Redis at {Address(options)}; is it running, and is that its address?"
            );
        }
        finally
        {
            redis?.Dispose();
        }
    }

    /// <summary>
    /// Of two values for an option the later counts. With no asyncTimeout, a syncTimeout stands for it.
    /// </summary>
    private static string Defaults(string given) =>
        given.Contains("syncTimeout", StringComparison.OrdinalIgnoreCase)
            ? "connectTimeout=3000,connectRetry=1"
            : "connectTimeout=3000,connectRetry=1,asyncTimeout=10000";
}
