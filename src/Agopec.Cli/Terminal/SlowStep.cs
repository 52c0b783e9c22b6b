using Agopec.Client;

namespace Agopec.Cli.Terminal;

/// <summary>A step that may take long before anything else is printed.</summary>
internal static class SlowStep
{
    /// <summary>A step that takes longer than this is announced.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    /// <summary>Waits for a step, and says what it is doing if it takes long.</summary>
    public static async Task<T> Await<T>(Task<T> step, string doing, CancellationToken interrupt)
    {
        if (!await Signal.Within(step, Silence, interrupt) && !interrupt.IsCancellationRequested)
            Messages.Note($"{doing}...");

        return await step.WaitAsync(interrupt);
    }

    /// <summary>Computes a step on a thread of its own, so that an interrupt need not wait for it.</summary>
    public static async Task<T> Run<T>(Func<T> step, string doing, CancellationToken interrupt)
    {
        using var thread = new ComputeThread("agopec preparation");
        return await Await(thread.Run(step), doing, interrupt);
    }
}
