using System.Collections.Concurrent;

namespace Agopec.Silo.Runs;

/// <summary>Where this silo's dispatcher leaves a thread for a run grain to pick up.</summary>
internal sealed class ThreadLoans
{
    private readonly ConcurrentDictionary<Guid, ThreadLoan> offered = new();

    public Guid Offer(ThreadLoan loan)
    {
        var ticket = Guid.NewGuid();
        offered[ticket] = loan;
        return ticket;
    }

    /// <summary>The loan, to the first who asks: the grain, or the dispatcher taking it back.</summary>
    public ThreadLoan? Take(Guid ticket) => offered.TryRemove(ticket, out var loan) ? loan : null;
}
