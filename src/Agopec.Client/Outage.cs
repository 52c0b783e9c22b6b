using System.Data.Common;
using System.Net.Sockets;
using StackExchange.Redis;

namespace Agopec.Client;

/// <summary>
/// Tells a fault that may pass, such as a dead silo or an absent Redis, from an error in the program.
/// </summary>
internal static class Outage
{
    /// <summary>Whether a fault, or one behind it, comes from the network, a silo or the store.</summary>
    public static bool Explains(Exception? fault) =>
        fault switch
        {
            null => false,
            OrleansException or RedisException or DbException => true,
            TimeoutException or OperationCanceledException or SocketException or IOException => true,
            ClusterUnavailableException => true,

            // An exception whose type only the silo has. Silos of version 2 send their store's faults this way.
            Orleans.Serialization.UnavailableExceptionFallbackException => true,
            InvalidOperationException when IsFromEndedActivation(fault) => true,
            ArgumentException when IsOfUnknownGrain(fault) => true,
            AggregateException several => several.InnerExceptions.Any(Explains),
            _ => IsFromRedisProvider(fault) || IsPlacementTimeout(fault) || Explains(fault.InnerException),
        };

    /// <summary>
    /// A call that is still under way when Orleans ends its grain's activation is told so in words only.
    /// </summary>
    private static bool IsFromEndedActivation(Exception fault) =>
        fault.Message.StartsWith("Attempt to access an invalid activation", StringComparison.Ordinal);

    /// <summary>
    /// A silo that has just joined may not have heard yet which grains the others have. Orleans says so in words only.
    /// </summary>
    private static bool IsOfUnknownGrain(Exception fault) =>
        fault.Message.StartsWith("Could not find an implementation for interface", StringComparison.Ordinal);

    /// <summary>Orleans limits the time for placing a grain with Polly, and passes its exception on.</summary>
    private static bool IsPlacementTimeout(Exception fault) =>
        fault.GetType().FullName == "Polly.Timeout.TimeoutRejectedException";

    /// <summary>
    /// Orleans's Redis providers have exceptions of their own, which keep only the text of their cause.
    /// </summary>
    private static bool IsFromRedisProvider(Exception fault) =>
        fault.GetType() is { Namespace: { } space } type
        && space.StartsWith("Orleans.", StringComparison.Ordinal)
        && type.Name.StartsWith("Redis", StringComparison.Ordinal);
}
