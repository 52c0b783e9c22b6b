using System.Diagnostics;
using Agopec.Contracts;
using Agopec.Formats.Text;

namespace Agopec.Client;

/// <summary>
/// Repeats a grain call through an <see cref="Outage"/>. A refusal is final, and so is an error in the program.
/// </summary>
internal static class Retry
{
    /// <summary>How long a call to a silo that has died silently is waited for.</summary>
    public static readonly TimeSpan Quick = TimeSpan.FromSeconds(5);

    /// <summary>For calls that carry megabytes, or wait for the verifier.</summary>
    public static readonly TimeSpan Slow = TimeSpan.FromSeconds(30);

    /// <summary>
    /// A caller with this much patience waits for a full store to be given room. Others are told at once.
    /// </summary>
    private static readonly TimeSpan Lasting = TimeSpan.FromMinutes(5);

    /// <summary>The pause between two attempts.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <param name="call">Must be harmless to repeat.</param>
    /// <param name="attempt">How long each attempt may take.</param>
    /// <param name="patience">How long to go on trying; null is for ever.</param>
    /// <param name="cancel">Gives up.</param>
    /// <param name="faulted">Told of each attempt that fails.</param>
    /// <param name="waitsForSlow">Whether an attempt that only takes too long is repeated whatever the
    /// patience.</param>
    public static async Task<T> Call<T>(
        Func<Task<T>> call,
        TimeSpan attempt,
        TimeSpan? patience,
        CancellationToken cancel,
        Action<Exception>? faulted = null,
        bool waitsForSlow = false
    )
    {
        for (var began = Stopwatch.GetTimestamp(); ; await Task.Delay(Pause, cancel))
        {
            try
            {
                var pending = call();
                pending.Ignore();
                return await pending.WaitAsync(attempt, cancel);
            }
            catch (RefusalException refusal) when (refusal.ToInput().Kind != Refusal.StoreFull)
            {
                throw refusal.ToInput();
            }
            catch (RefusalException full) when (patience < Lasting)
            {
                throw new ClusterUnavailableException(full.Message, full.ToInput());
            }
            catch (TimeoutException) when (waitsForSlow)
            {
                began = Stopwatch.GetTimestamp();
            }
            catch (Exception fault) when (!cancel.IsCancellationRequested && MayPass(fault))
            {
                var cause = InputFile.Excerpt(fault.GetBaseException().Message, 160);
                if (Stopwatch.GetElapsedTime(began) >= patience)
                    throw new ClusterUnavailableException($"the silos or their store do not answer: {cause}", fault);
                faulted?.Invoke(fault);
            }
        }
    }

    /// <summary>Lets a call with no result be retried like one with.</summary>
    public static async Task<bool> Done(this Task call)
    {
        await call;
        return true;
    }

    /// <summary>
    /// A silo that has no memory for a message sends that fault back as it is. The caller must not take it for its own.
    /// </summary>
    private static bool MayPass(Exception fault) =>
        fault is RefusalException or OutOfMemoryException || Outage.Explains(fault);
}
