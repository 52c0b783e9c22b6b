namespace Agopec.Client;

/// <summary>
/// Wakes all who wait for something to change. Take <see cref="Next"/> before looking, so that no change is missed.
/// </summary>
internal sealed class Signal
{
    private TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Next => Volatile.Read(ref next).Task;

    /// <summary>
    /// Waits for a task, but no longer than this. It never throws, and says whether the task has ended.
    /// </summary>
    public static async Task<bool> Within(Task task, TimeSpan longest, CancellationToken cancel = default)
    {
        await task.WaitAsync(longest, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    public void Raise() =>
        Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
