namespace Agopec.Silo.Runs;

/// <summary>The loan of one compute thread to one run.</summary>
internal sealed class ThreadLoan(ComputeThread thread) : IDisposable
{
    private readonly TaskCompletionSource freed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource abandon = new();

    public ComputeThread Thread => thread;

    public CancellationToken Stopping => stop.Token;

    /// <summary>Signalled when even a verification that is under way is not worth waiting for.</summary>
    public CancellationToken Abandoning => abandon.Token;

    /// <summary>Completes when the thread can take another run.</summary>
    public Task Freed => freed.Task;

    /// <summary>Completes when the run's result or checkpoint is stored too.</summary>
    public Task Settled => settled.Task;

    /// <summary>Asks for the thread back.</summary>
    public void Stop()
    {
        stop.Cancel();
        abandon.Cancel();
    }

    /// <summary>Asks for it back once the run has verified what it has.</summary>
    public void Conclude() => stop.Cancel();

    public void Free() => freed.TrySetResult();

    /// <summary>
    /// Ends the loan. The token sources have no timer and no handle to release, and may still be told to stop.
    /// </summary>
    public void Dispose()
    {
        Free();
        settled.TrySetResult();
    }
}
