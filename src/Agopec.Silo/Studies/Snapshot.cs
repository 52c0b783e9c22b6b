using Agopec.Core.Questions;
using Agopec.Core.Verification;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// A study as it is in the store. Clients are only ever shown this, so nothing they have seen can be lost.
/// </summary>
internal sealed record Snapshot(StudyHead Head, BestSoFar? Best)
{
    public Found? Incumbent => Best?.Incumbent is { } best ? new(best.Centres.Length / 2, best.Measured) : null;

    private Score? BestScore =>
        Best?.Incumbent is { } best ? Head.Question.Score(best.Centres.Length / 2, best.Measured) : null;

    private double? Bound => Head.HasOutdatedBound ? null : Head.Question.Credible(Head.Bound, BestScore);

    private Gain? LastGain => Best is null ? null : BestHistory.LastGain(Best, Head.Question);

    /// <summary>
    /// The silos as last stored. Their runs count as under way only while a lease could still be alive.
    /// </summary>
    public SiloTally[] StoredSilos(DateTimeOffset now) =>
        Head.State == StudyState.Running && now - Head.Changed < Ledger.LeaseLife
            ? Head.Silos ?? []
            : Array.ConvertAll(Head.Silos ?? [], silo => silo with { Active = [] });

    public StudyStatus ToStatus(SiloTally[] silos, int active, string? note) =>
        new()
        {
            Id = Head.Id,
            Version = Best?.Incumbent.Version ?? 0,
            Name = Head.Name,
            State = Head.State,
            RunsFinished = Head.Finished,
            RunsFailed = Head.Failed,
            Changed = Head.Changed ?? Head.Created + TimeSpan.FromSeconds(Head.Seconds),
            RunsActive = active,
            Radius = Incumbent?.Measured,
            Count = Head.Question.CountOf(
                Incumbent is { } best ? Head.Question.Score(best.Count, best.Measured) : null
            ),
            BestHits = Head.BestHits,
            Elapsed = TimeSpan.FromSeconds(Head.Seconds),
            RunLimit = Head.Limits.Runs,
            TimeLimit = Head.Limits.Seconds is { } limit ? TimeSpan.FromSeconds(limit) : null,
            Target = Head.Limits.Target,
            Method = Head.Method,
            Seed = Head.Seed,
            Created = Head.Created,
            CountBound = Head.Question.Optimised == Figure.Reached ? null : (int?)Bound,
            ReachedBound = Head.Question.Optimised == Figure.Reached ? Bound : null,
            NeededDemand = Head.NeededDemand,
            Width = Head.Cooperation?.Width is > 0 and var width ? width : null,
            Seeded = (Head.Seeded?.Sum(study => study.Runs.Length) ?? 0, Head.Seeded?.Sum(study => study.Seconds) ?? 0),
            RunsBegun = Head.HasStart ? null : Math.Max(Head.Issued, Head.FreshIssued),
            Goal = Head.Goal,
            Note = note ?? FailureNote ?? RefutationNote,
            ImprovedAt = LastGain is { } gain ? TimeSpan.FromSeconds(Math.Min(gain.To.Seconds, Head.Seconds)) : null,
            ImprovedBy = LastGain?.Share,
            ImprovedByRun = LastGain?.Run,
            Work = new([.. silos.Select(ToWork).OrderBy(silo => silo.Name, StringComparer.Ordinal)]),
            Density = Best?.Incumbent.Density,
            WantedRadius = Head.WantedRadius,
            RadiusRounding = Head.RadiusRounding,
            Independent = Head.Cooperation is null,
        };

    private static SiloWork ToWork(SiloTally silo) =>
        new()
        {
            Name = silo.Name,
            Runs = silo.Runs,
            Seconds = silo.Seconds,
            Active = silo.Active,
        };

    private string? RefutationNote =>
        !Head.HasOutdatedBound && Head.Question.Refutes(BestScore, Head.Bound)
            ? $"the bound of {Head.Bound} was false, which is an error in agopec; the answer itself is verified"
            : null;

    private string? FailureNote =>
        (Head.Failure, Head.Failed) switch
        {
            (null, _) => null,
            (var cause, 0) => $"no silo could compute a run: {cause}; resuming tries it again",
            (var cause, 1) => $"1 run failed: {cause}; resuming tries it again",
            (var cause, var runs) => $"{runs} runs failed: {cause}; resuming tries them again",
        };
}
