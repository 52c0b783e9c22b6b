using Agopec.Core.Questions;

namespace Agopec.Cli.Sessions;

/// <summary>A command's client, with the cluster or the silos of its own that are behind it.</summary>
internal abstract class Session : IAsyncDisposable
{
    public abstract AgopecClient Client { get; }

    /// <summary>Whether studies run only while this process does.</summary>
    public abstract bool OwnsSilos { get; }

    /// <summary>Why a running study makes no progress after this command; null if it does.</summary>
    public abstract string? WhyWaiting { get; }

    /// <summary>Signalled when no more work can be done, for the reason in <see cref="WhyHalted"/>.</summary>
    public virtual CancellationToken Halted => default;

    public virtual string? WhyHalted => null;

    /// <summary>Hands over a problem that is prepared already and about to be submitted, if that saves work.</summary>
    public virtual void Expect(Instance instance) { }

    /// <summary>Mentions the silos that come and go, until it is stopped.</summary>
    public virtual Task ReportSilos(CancellationToken stop) => Task.CompletedTask;

    public abstract ValueTask DisposeAsync();
}
