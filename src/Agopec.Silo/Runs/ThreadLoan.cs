namespace Agopec.Silo.Runs;

/// <summary>The loan of one compute thread to one run.</summary>
internal sealed class ThreadLoan(ComputeThread thread) : IDisposable
{
    private readonly TaskCompletionSource freed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource stop = new();

    public ComputeThread Thread => thread;

    public CancellationToken Stopping => stop.Token;

    /// <summary>Completes when the thread can take another run.</summary>
    public Task Freed => freed.Task;

    /// <summary>Completes when the run's result or checkpoint is stored too.</summary>
    public Task Settled => settled.Task;

    /// <summary>Asks for the thread back.</summary>
    public void Stop() => stop.Cancel();

    public void Free() => freed.TrySetResult();

    /// <summary>
    /// Ends the loan. The token source has no timer and no handle to release, and may still be told to stop.
    /// </summary>
    public void Dispose()
    {
        Free();
        settled.TrySetResult();
    }
}
