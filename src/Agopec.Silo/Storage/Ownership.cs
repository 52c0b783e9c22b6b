namespace Agopec.Silo.Storage;

/// <summary>The right to change a study or a sweep, one change at a time.</summary>
internal abstract class Ownership(HeadStore copy) : IDisposable
{
    private readonly SemaphoreSlim gate = new(1);

    public abstract bool IsHeld { get; }

    /// <summary>Whether another process has asked the holder to cancel.</summary>
    public virtual bool IsCancelRequested => false;

    protected HeadStore Copy => copy;

    /// <summary>Whether another process may have changed what is stored.</summary>
    protected abstract bool MayBeStale { get; }

    /// <summary>Ownership that suits a silo's store.</summary>
    public static Ownership For(SiloSetup setup, string name, HeadStore copy) =>
        setup.Store is { } folder ? new FileOwnership(folder, name, copy) : new ClusterOwnership(copy);

    /// <summary>Brings the copy in memory up to date.</summary>
    public Task Refresh() =>
        MayBeStale ? InTurn(() => MayBeStale ? copy.Load() : Task.CompletedTask) : Task.CompletedTask;

    /// <summary>
    /// Makes a change, and keeps ownership. False if another process holds it; the copy is then refreshed.
    /// </summary>
    public async Task<bool> TryChange(Func<Task> change)
    {
        var held = false;
        await InTurn(async () =>
        {
            if (MayBeStale)
                await TakeAndLoad();
            held = IsHeld;
            if (held)
                await change();
        });
        return held;
    }

    /// <summary>Asks the process that holds ownership to cancel.</summary>
    public virtual void RequestCancel() { }

    public virtual void ForgetCancelRequest() { }

    /// <summary>Gives ownership up; it can be taken again.</summary>
    public virtual void Release() { }

    public void Dispose() => Release();

    /// <summary>Takes ownership if it is free, and reads what its last holder stored.</summary>
    protected abstract Task TakeAndLoad();

    private async Task InTurn(Func<Task> act)
    {
        await gate.WaitAsync();
        try
        {
            await act();
        }
        finally
        {
            gate.Release();
        }
    }
}

/// <summary>
/// In a cluster Orleans gives ownership to one activation. A command that finds no silo writes to Redis by itself,
/// though, and a silo may start meanwhile. So a copy that is not confirmed is read again, and of two writes that cross,
/// the later fails on its version.
/// </summary>
internal sealed class ClusterOwnership(HeadStore copy) : Ownership(copy)
{
    public override bool IsHeld => true;

    protected override bool MayBeStale => !Copy.IsConfirmed;

    protected override Task TakeAndLoad() => Copy.Load();
}
