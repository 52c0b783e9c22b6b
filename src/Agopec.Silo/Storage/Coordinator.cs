namespace Agopec.Silo.Storage;

/// <summary>
/// What the coordinators of studies and of sweeps share. Each keeps a copy of what is stored, changes it only while it
/// has the ownership, and keeps the catalog in step with it.
/// </summary>
/// <param name="kind">"study" or "sweep", for messages.</param>
internal abstract class Coordinator<TStore>(string kind) : Grain, IIncomingGrainCallFilter, IDisposable
    where TStore : HeadStore
{
    /// <summary>The longest that a call waits for news before it returns with none.</summary>
    protected static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    protected TStore Store { get; private set; } = null!;

    protected Ownership Ownership { get; private set; } = null!;

    /// <summary>Whether this activation has seen to it that the catalog has it as running.</summary>
    protected bool IsListedAsRunning { get; set; }

    protected string Name => this.GetPrimaryKeyString();

    protected ICatalogGrain Catalog => GrainFactory.GetGrain<ICatalogGrain>(0);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (Store, Ownership) = Open();
        return Task.CompletedTask;
    }

    /// <summary>
    /// Brings the copy up to date before each call, and replaces an activation whose last write failed.
    /// </summary>
    public virtual async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            if (Store.IsBroken)
                throw new OrleansException($"the {kind}'s coordinator is starting afresh after a failed write");
            await Ownership.Refresh();
            await context.Invoke();
        }
        finally
        {
            if (Store.IsBroken)
                DeactivateOnIdle();
        }
    }

    public virtual void Dispose() => Ownership?.Dispose();

    protected abstract (TStore, Ownership) Open();

    /// <summary>
    /// Brings the catalog, the ownership and the work in the background into line with the stored state.
    /// </summary>
    protected abstract Task Follow();

    /// <summary>Enters it in the catalog as running or as ended, or with null takes it out.</summary>
    protected abstract Task List(bool? running);

    /// <summary>Makes a change, and then follows it. False if another process holds the ownership.</summary>
    protected Task<bool> Change(Func<Task> change) =>
        Ownership.TryChange(async () =>
        {
            try
            {
                await change();
            }
            finally
            {
                await Follow();
            }
        });

    /// <summary>Follows the stored state with no change to it. False if another process holds the ownership.</summary>
    protected Task<bool> Align() => Change(() => Task.CompletedTask);

    /// <summary>
    /// Lists it as it is stored. False if its state changed meanwhile, so that it must be followed again.
    /// </summary>
    protected async Task<bool> TryListAsStored()
    {
        var running = Store.IsRunning;
        if (running && IsListedAsRunning)
            return true;
        try
        {
            await List(Store.State is null ? null : running);
        }
        catch (RefusalException) when (!running)
        {
            // The store is full. A name that is left behind is passed over, and deleting is the way to make room.
        }
        IsListedAsRunning = running;

        // A command with no silo may have resumed it, and listed it, just before it was listed here as ended.
        if (!running)
            await Store.Load();
        return running == Store.IsRunning;
    }

    /// <summary>Lets other processes change it, once it has ended.</summary>
    protected void GiveUpOwnership()
    {
        Ownership.ForgetCancelRequest();
        Ownership.Release();
    }

    protected InputException Busy() =>
        new($"the {kind} '{Name}' is running in another process; cancel it first") { Kind = Refusal.Conflict };
}
