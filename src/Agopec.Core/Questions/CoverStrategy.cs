using Agopec.Core.Covering;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run of a covering: it drives searches for a fixed number of circles.</summary>
internal abstract class CoverStrategy<TState>(Instance instance, RunPlan plan) : RunStrategy<TState>(instance, plan)
    where TState : StrategyState
{
    /// <summary>
    /// The samples can miss a piece of land that no path from a centre reaches. At most this many centres are moved
    /// onto such pieces.
    /// </summary>
    private const int MostRescues = 20;

    private (int Count, CoverSearch Search)? current;

    protected override CoverVerifier Verifier { get; } = new(instance.Metric, instance.Ask.Wanted);

    protected Domain Domain => Instance.Domain;

    /// <summary>The run's first parent, or else the centres that it was told to start from, on the chart.</summary>
    protected Point[]? Given =>
        (Plan.Inheritance.Parents.FirstOrDefault() ?? Plan.Start)
            ?.Select(Domain.Chart.ToPlane)
            .Where(Domain.Sites.Allows)
            .ToArray()
            is [_, ..] centres
            ? centres
            : null;

    /// <summary>Each search's effort.</summary>
    protected abstract double Effort { get; }

    /// <summary>The radius that a layout must get below to be of use.</summary>
    protected abstract double Cutoff { get; }

    /// <inheritdoc cref="CoverSearch.OffersUnpolished"/>
    protected virtual bool OffersUnpolished => false;

    /// <inheritdoc cref="RunStrategy{TState}.Conclude(TState, bool)"/>
    protected Verified? ConcludeSearch(CoverState search, bool needsAnswer)
    {
        var mayGainMuch = Plan.Index < FirstRuns && search.Stage >= Stage.Hop && search.HasBegun;
        if (!needsAnswer && !mayGainMuch && !Instance.Metric.VerifiesQuickly(search.Count))
            return null;

        var method = Search(search.Count);
        var centres = (search.HasBegun ? method.Conclude(search) : null)
            ?? method.Plain(new(search.RandomState), Abandon);
        return Verify(centres, Abandon);
    }

    /// <summary>Whether a search that has ended is of no use by its own measure, and need not be verified.</summary>
    protected abstract bool IsHopeless(CoverState ended);

    /// <summary>One step of a search, and what it put forward.</summary>
    protected (CoverState Search, Verified? Found) Advance(
        CoverState search,
        Inheritance inheritance,
        CancellationToken stop
    )
    {
        var method = Search(search.Count);
        var next = search.HasBegun ? method.Step(search, stop) : method.Begin(search, inheritance, stop);
        var isWorthVerifying = next.Candidate is not null && !(next.Stage == Stage.Done && IsHopeless(next));
        return (next with { Candidate = null }, isWorthVerifying ? Verify(next.Candidate!, Abandon) : null);
    }

    /// <summary>
    /// Measures centres that are on the chart. While some land is cut off from all of them, the last centre is first
    /// moved onto that land.
    /// </summary>
    protected Verified Verify(Point[] charted, CancellationToken stop)
    {
        var centres = Array.ConvertAll(charted, Domain.Sites.InWorld);
        for (var moved = 0; ; moved++)
        {
            var farthest = Verifier.Farthest(centres, stop);
            if (double.IsFinite(farthest.Time))
                return new(centres, farthest.Time);
            if (moved == Math.Min(MostRescues, centres.Length))
                throw new InputException(
                    $"found no centres from which a path leads to the land at {Domain.Chart.ToWorld(farthest.Place)}"
                );
            centres = [Domain.Sites.InWorld(farthest.Place), .. centres[..^1]];
        }
    }

    protected CoverSearch Search(int count)
    {
        if (current?.Count != count)
            current = (
                count,
                new(Instance.CoverModel, count, Effort) { Cutoff = Cutoff, OffersUnpolished = OffersUnpolished }
            );
        return current!.Value.Search;
    }
}
