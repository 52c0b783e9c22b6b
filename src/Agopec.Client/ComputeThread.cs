using System.Collections.Concurrent;

namespace Agopec.Client;

/// <summary>
/// A dedicated thread for long computations, which on the thread pool or Orleans's scheduler would hold up every call.
/// </summary>
internal sealed class ComputeThread : IDisposable
{
    private readonly BlockingCollection<Action> jobs = [];

    public ComputeThread(string name) =>
        new Thread(() =>
        {
            foreach (var job in jobs.GetConsumingEnumerable())
                job();
        })
        {
            Name = name,
            IsBackground = true,
        }.Start();

    public Task<T> Run<T>(Func<T> compute)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Add(() =>
        {
            try
            {
                result.SetResult(compute());
            }
            catch (Exception fault)
            {
                result.SetException(fault);
            }
        });
        return result.Task;
    }

    public void Dispose() => jobs.CompleteAdding();
}
