using System.Collections.Concurrent;

namespace Agopec.Client;

/// <summary>
/// A dedicated thread for long computations, which on the thread pool or Orleans's scheduler would hold up every call.
/// </summary>
internal sealed class ComputeThread : IDisposable
{
    /// <summary>
    /// Linux's usual stack. Windows and macOS give a thread far less, which a long formula would overflow.
    /// </summary>
    public const int StackBytes = 8 << 20;

    private readonly BlockingCollection<Action> jobs = [];

    public ComputeThread(string name) =>
        new Thread(
            () =>
            {
                foreach (var job in jobs.GetConsumingEnumerable())
                    job();
            },
            StackBytes
        )
        {
            Name = name,
            IsBackground = true,
        }.Start();

    /// <summary>A computation as an action, and the task that the action completes.</summary>
    public static (Action Job, Task<T> Result) Job<T>(Func<T> compute)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        return (Compute, result.Task);

        void Compute()
        {
            try
            {
                result.SetResult(compute());
            }
            catch (Exception fault)
            {
                result.SetException(fault);
            }
        }
    }

    public Task<T> Run<T>(Func<T> compute)
    {
        var (job, result) = Job(compute);
        jobs.Add(job);
        return result;
    }

    public void Dispose() => jobs.CompleteAdding();
}
