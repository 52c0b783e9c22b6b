using Agopec.Client;

namespace Agopec;

/// <summary>How to reach a cluster.</summary>
/// <param name="clusterId">
/// The cluster's name: letters, digits, '-', '_' and '.'. One Redis can hold several clusters.
/// </param>
/// <param name="redis">
/// Redis's <c>host:port</c>, followed by any StackExchange.Redis options, such as <c>,ssl=true</c>.
/// </param>
public sealed class ClusterSettings(string clusterId, string redis)
{
    /// <summary>The cluster's name.</summary>
    public string ClusterId { get; } =
        clusterId.Length is > 0 and <= 100 && clusterId.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.')
            ? clusterId
            : throw new InputException("a cluster's name is 1 to 100 letters, digits, '-', '_' or '.'", "clusterId");

    /// <summary>Redis's address and options.</summary>
    public string Redis { get; } = redis;

    /// <summary>Redis's password.</summary>
    public string? RedisPassword { get; init; }

    /// <summary>
    /// The PEM file of the authority that signed Redis's certificate. Setting it turns TLS on for Redis.
    /// </summary>
    public string? RedisAuthority { get; init; }

    /// <summary>The PEM file of this client's certificate, for a cluster with mutual TLS.</summary>
    public string? Certificate { get; init; }

    /// <summary>The PEM file of the certificate's private key.</summary>
    public string? Key { get; init; }

    /// <summary>The PEM file of the authority that signs all the cluster's certificates.</summary>
    public string? Authority { get; init; }

    /// <summary>Reads a cluster file. AGOPEC_* environment variables override it.</summary>
    /// <exception cref="InputException">The file is missing or malformed.</exception>
    public static ClusterSettings Load(string path) => From(new(path));

    internal static ClusterSettings From(Settings settings) =>
        new(settings.Required("clusterId"), settings.Required("redis"))
        {
            RedisPassword = settings.Secret("redisPassword"),
            RedisAuthority = settings.Path("redisAuthority"),
            Certificate = settings.Path("certificate"),
            Key = settings.Path("key"),
            Authority = settings.Path("authority"),
        };
}
