using System.Collections.Concurrent;

namespace Agopec.Silo.Runs;

/// <summary>Where this silo's dispatcher leaves a thread for a run grain to pick up.</summary>
internal sealed class Stints
{
    private readonly ConcurrentDictionary<Guid, Stint> offered = new();

    public Guid Offer(Stint stint) =>
        Guid.NewGuid() is var ticket && offered.TryAdd(ticket, stint) ? ticket : Offer(stint);

    /// <summary>The stint, to the first who asks: the grain, or the dispatcher taking it back.</summary>
    public Stint? Take(Guid ticket) => offered.TryRemove(ticket, out var stint) ? stint : null;
}
