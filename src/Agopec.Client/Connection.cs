namespace Agopec.Client;

/// <summary>A client's way to the grains: a cluster's gateways, or a silo in its own process.</summary>
internal abstract class Connection : IAsyncDisposable
{
    /// <summary>Where the next call goes. It can change between two attempts at a call.</summary>
    public abstract IGrainFactory Grains { get; }

    /// <summary>How messages name the store, such as "the store /data/agopec".</summary>
    public abstract string Store { get; }

    /// <summary>Whether the grains are in this process, so that a call with no answer is only slow.</summary>
    public virtual bool IsInProcess => false;

    public abstract ValueTask DisposeAsync();
}
