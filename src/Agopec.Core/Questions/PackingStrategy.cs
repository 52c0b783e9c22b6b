using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Questions.Methods;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// A run of a packing: it drives searches for a fixed number of circles.
/// </summary>
internal abstract class PackingStrategy<TState>(Instance instance, RunPlan plan) : RunStrategy<TState>(instance, plan)
    where TState : StrategyState
{
    /// <summary>The straight pieces of the line on which a plain row is laid.</summary>
    private const int RowPieces = 64;

    private (int Count, FixedCountSearch Search)? current;

    /// <summary>Where the search works. The paper's method always has the problem's own metric.</summary>
    protected SearchSpace Space { get; } =
        plan.Method == Method.Paper ? instance.Metric.OwnSpace : instance.Metric.SpaceFor(plan.Index, plan.Inheritance);

    /// <summary>The search's metric, which may only stand in for the verifier's.</summary>
    protected Metric Metric => Space.Metric;
    protected Domain Domain => Space.Domain;

    protected override PackingVerifier Verifier { get; } = new(instance.Metric, instance.Ask.Wanted);

    /// <summary>
    /// Whether the refined method chooses among sites in this run, in place of compressing soft circles.
    /// </summary>
    protected abstract bool ChoosesSites { get; }

    /// <summary>The centres of the run's first parent on the chart; null if it has none.</summary>
    protected Point[]? Parent => Plan.Inheritance.Parents.Select(OnChart).FirstOrDefault();

    /// <summary>The centres that it was told to start from, on the chart; null if there are none.</summary>
    protected Point[]? Start => Plan.Start is null ? null : OnChart(Plan.Start);

    /// <inheritdoc cref="RunStrategy{TState}.Conclude(TState, bool)"/>
    protected Verified? ConcludeSearch(PackingState search, bool needsAnswer) =>
        needsAnswer || Instance.Metric.VerifiesQuickly(search.Count) || MayGainMuch(search)
            ? Verify(Search(search.Count).Conclude(search), Abandon)
            : null;

    /// <summary>
    /// About the radius of a search's candidate, where that is far quicker to tell than to verify: by the polish's own
    /// routes, or in the plane that stands in for the problem. Else null.
    /// </summary>
    protected double? Estimate(PackingState search, CancellationToken stop) =>
        Metric == Instance.Metric
            ? (search.Stage == Stage.Done ? search.Polish?.Radius : null)
            : EstimateInPlane(search.Candidate!, stop);

    protected double EstimateInPlane(Point[] charted, CancellationToken stop) =>
        new PackingVerifier(Metric, Instance.Ask.Wanted).Value(Metric.OwnSpace.InWorld(charted), stop);

    /// <summary>Whether concluding this search is likely to beat the run's best by much.</summary>
    protected abstract bool MayGainMuch(PackingState search);

    protected abstract SiteStage Sites(int count);

    /// <summary>What a search with soft circles takes from the elite, on the chart.</summary>
    protected abstract Inheritance SoftInheritance();

    /// <summary>Measures centres that are on the chart; null if one is outside the region.</summary>
    protected Verified? Verify(Point[] charted, CancellationToken stop) => Measure(InWorld(charted), stop);

    /// <summary>
    /// Centres in the problem's coordinates, with any point that is a hair beyond its place put back.
    /// </summary>
    protected Point[] AsGiven(Point[] centres) =>
        Instance.Metric.OwnSpace.InWorld(Instance.Metric.OwnSpace.OnChart(centres));

    protected Point[] OnChart(Point[] centres) => Space.OnChart(centres);

    protected Point[] InWorld(Point[] charted) => Space.InWorld(charted);

    /// <summary>
    /// In the first run of the refined method, a plain layout in the problem's coordinates; null in other runs, and
    /// where there is none.
    /// </summary>
    protected Point[]? PlainLayout(Func<PlainLayouts, Point[]?> choose)
    {
        if (Plan is not { Index: 0, Method: Method.Refined } || Instance.Metric.FlatSpace is not { } flat)
            return null;

        // The row is straight in the problem's coordinates, as its edges are.
        var own = Instance.Domain;
        var (from, to) = Hull.MiddleLine(Array.ConvertAll(own.Region.Hull.Corners, own.Chart.ToUnwrappedWorld));
        Point[] line =
        [
            .. Enumerable.Range(0, RowPieces + 1).Select(k => flat.ToChart(from + (double)k / RowPieces * (to - from))),
        ];
        return choose(new(flat.Domain, line)) is [_, ..] centres ? flat.InWorld(centres) : null;
    }

    protected FixedCountSearch Search(int count)
    {
        if (current?.Count != count)
            current = (count, NewSearch(count));
        return current!.Value.Search;
    }

    private FixedCountSearch NewSearch(int count)
    {
        // One round circle needs no search: the paper's step finds the largest inscribed circle exactly.
        var isInscribedCircle = count == 1 && Metric.RoundSpeed is not null && Domain.Fixed.Length == 0;
        if (Plan.Method == Method.Paper || isInscribedCircle)
            return new AgopecMcd(Domain, Metric.PaperIteration(count, quick: false), count);
        return ChoosesSites
            ? new SiteSearch(Metric, Sites(count), count, Plan.Effort)
            : new RefinedSearch(Metric, count, Plan.Effort, SoftInheritance());
    }
}
