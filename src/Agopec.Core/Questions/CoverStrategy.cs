using Agopec.Core.Covering;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run of a covering: it drives searches for a fixed number of circles.</summary>
internal abstract class CoverStrategy(Instance instance, RunPlan plan) : RunStrategy(instance, plan)
{
    /// <summary>
    /// The most centres that are moved to land which the samples missed, and no path from a centre reaches.
    /// </summary>
    private const int MostRescues = 20;

    private (int Count, CoverSearch Search)? current;

    protected override CoverVerifier Verifier { get; } = new(instance.Metric, instance.Problem.WantedRadius);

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

    public override RunState Conclude(RunState state, bool mustAnswer)
    {
        var search = state.Search!;
        var isWorthWaiting = Instance.Metric.VerifiesQuickly(search.Count) || (state.Best is null && mustAnswer);
        if (!isWorthWaiting)
            return state;

        var method = Search(search.Count);
        var centres = (HasBegun(search) ? method.Conclude(search) : null)
            ?? method.Plain(new(search.RandomState), default);
        return KeepBetter(state, Verify(centres, default));
    }

    /// <summary>One step of a search, and what it put forward.</summary>
    protected (SearchState Search, Verified? Found) Advance(
        SearchState search,
        Inheritance inheritance,
        CancellationToken stop
    )
    {
        var method = Search(search.Count);
        var next = HasBegun(search) ? method.Step(search, stop) : method.Begin(search, inheritance, stop);
        return (next with { Candidate = null }, next.Candidate is null ? null : Verify(next.Candidate, stop));
    }

    /// <summary>
    /// Measures centres that are on the chart, once those that must have moved to land which none reaches.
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
            current = (count, new(Instance.CoverModel, count, Effort) { Cutoff = Cutoff });
        return current!.Value.Search;
    }

    private static bool HasBegun(SearchState search) => search.Stage != Stage.Start || search.LengthScale > 0;
}
