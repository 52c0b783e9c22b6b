using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Questions.Methods;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// How one run answers its question: it drives searches for a fixed number of circles, has what they find verified, and
/// keeps the best. Each method is a pure function of its arguments.
/// </summary>
internal abstract class RunStrategy(Instance instance, RunPlan plan)
{
    /// <summary>The straight pieces of the line on which a plain row is laid.</summary>
    private const int RowPieces = 64;

    private (int Count, FixedCountSearch Search)? current;

    protected Instance Instance => instance;

    protected RunPlan Plan => plan;

    /// <summary>Where the search works. The paper's method always has the problem's own metric.</summary>
    protected SearchSpace Space { get; } =
        plan.Method == Method.Paper ? instance.Metric.OwnSpace : instance.Metric.SpaceFor(plan.Index, plan.Inheritance);

    /// <summary>The search's metric, which may only stand in for the verifier's.</summary>
    protected Metric Metric => Space.Metric;
    protected Domain Domain => Space.Domain;

    protected Verifier Verifier { get; } = instance.NewVerifier();

    /// <summary>Whether the refined method chooses among sites in this run, in place of compressing soft circles.</summary>
    protected abstract bool ChoosesSites { get; }

    /// <summary>The centres of the run's first parent on the chart; null if it has none.</summary>
    protected Point[]? Parent => plan.Inheritance.Parents.Select(OnChart).FirstOrDefault();

    /// <summary>The centres that it was told to start from, on the chart; null if there are none.</summary>
    protected Point[]? Start => plan.Start is null ? null : OnChart(plan.Start);

    /// <summary>The first state, with a packing to fall back on if one is to be had quickly.</summary>
    public abstract RunState Begin(CancellationToken stop);

    /// <summary>The state after one step of the search.</summary>
    public abstract RunState Step(RunState state, CancellationToken stop);

    /// <summary>The state of a run that is cut short, after what a fraction of a second can make of its search.</summary>
    /// <param name="state">Its state.</param>
    /// <param name="mustAnswer">False if its study has a packing already, and should not wait for a poor one.</param>
    public RunState Conclude(RunState state, bool mustAnswer)
    {
        var search = state.Search!;
        if (!Metric.VerifiesQuickly(search.Count) && (state.Best is not null || !mustAnswer) && !MayGainMuch(search))
            return state;
        return KeepBetter(state, Verify(Search(search.Count).Conclude(search), default));
    }

    /// <summary>Whether concluding this search is likely to beat the run's best by much.</summary>
    protected abstract bool MayGainMuch(SearchState search);

    protected abstract SiteStage Sites(int count);

    /// <summary>What a search with soft circles takes from the elite, on the chart.</summary>
    protected abstract Inheritance SoftInheritance();

    /// <summary>Keeps the better packing or, where the land falls into separate parcels, the better in each.</summary>
    protected RunState KeepBetter(RunState state, Verified? found)
    {
        if (found is null)
            return state;
        if (instance.MergeParcels(state.Best, found, Verifier) is { } merged)
            return state with { Best = merged };

        var isBetter = state.Best is null || instance.Score(found) > instance.Score(state.Best);
        return isBetter ? state with { Best = found } : state;
    }

    /// <summary>Measures centres that are on the chart; null if one is outside the region.</summary>
    protected Verified? Verify(Point[] charted, CancellationToken stop) => Measure(InWorld(charted), stop);

    protected Verified? Measure(Point[] centres, CancellationToken stop)
    {
        var radius = Verifier.Radius(centres, stop);
        return double.IsFinite(radius) ? new(centres, radius) : null;
    }

    /// <summary>Centres in the problem's coordinates, with any point that is a hair beyond its place put back.</summary>
    protected Point[] AsGiven(Point[] centres) =>
        instance.Metric.OwnSpace.InWorld(instance.Metric.OwnSpace.OnChart(centres));

    protected Point[] OnChart(Point[] centres) => Space.OnChart(centres);

    protected Point[] InWorld(Point[] charted) => Space.InWorld(charted);

    /// <summary>
    /// In the first run of the refined method, a plain layout in the problem's coordinates; null in other runs, and
    /// where there is none.
    /// </summary>
    protected Point[]? PlainLayout(Func<PlainLayouts, Point[]?> choose)
    {
        if (plan is not { Index: 0, Method: Method.Refined } || instance.Metric.FlatSpace is not { } flat)
            return null;

        // The row is straight in the problem's coordinates, as its edges are.
        var own = instance.Domain;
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
        if (plan.Method == Method.Paper || isInscribedCircle)
            return new AgopecMcd(Domain, Metric.PaperIteration(count, quick: false), count);
        return ChoosesSites
            ? new SiteSearch(Metric, Sites(count), count, plan.Effort)
            : new RefinedSearch(Metric, count, plan.Effort, SoftInheritance());
    }
}
