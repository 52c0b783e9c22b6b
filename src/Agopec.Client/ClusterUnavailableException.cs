namespace Agopec;

/// <summary>The cluster does not answer. Nothing that it had stored is lost, and the call can be made again.</summary>
public sealed class ClusterUnavailableException : Exception
{
    internal ClusterUnavailableException(string message, Exception? cause = null)
        : base(message, cause) { }
}
