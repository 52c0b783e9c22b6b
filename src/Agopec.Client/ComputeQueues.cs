namespace Agopec.Client;

/// <summary>
/// Long computations in one queue for each key, so that a heavy study holds up only its own. A queue has a dedicated
/// thread for as long as it has work.
/// </summary>
/// <param name="name">The threads' name.</param>
/// <param name="mostThreads">The most queues that compute at one time.</param>
internal sealed class ComputeQueues(string name, int mostThreads)
{
    private readonly Dictionary<object, Queue<Action>> queues = [];

    /// <summary>The keys whose queues have work and no thread.</summary>
    private readonly Queue<object> waiting = [];

    private int threads;

    public Task<T> Run<T>(object key, Func<T> compute)
    {
        var (job, result) = ComputeThread.Job(compute);
        lock (queues)
        {
            if (queues.TryAdd(key, []))
                waiting.Enqueue(key);

            queues[key].Enqueue(job);
            if (waiting.Count > 0 && threads < mostThreads)
            {
                threads++;
                new Thread(Work, ComputeThread.StackBytes) { Name = name, IsBackground = true }.Start();
            }
        }

        return result;
    }

    private void Work()
    {
        for (object? key = null; Next(ref key) is { } job; )
            job();
    }

    /// <summary>The next job of the queue that has waited longest; null if the thread is to end.</summary>
    /// <param name="key">The key of the queue that the thread has just served, and then of the next.</param>
    private Action? Next(ref object? key)
    {
        lock (queues)
        {
            if (key is not null && queues[key].Count > 0)
                waiting.Enqueue(key);
            else if (key is not null)
                queues.Remove(key);

            if (waiting.TryDequeue(out key))
                return queues[key].Dequeue();

            threads--;
            return null;
        }
    }
}
