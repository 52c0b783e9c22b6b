using Agopec.Core.Covering;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>The state of a run that finds how few circles cover.</summary>
/// <param name="Search">The search for the count that is being tried.</param>
/// <param name="TooFew">The greatest count that has failed to cover, or that the bound rules out.</param>
internal sealed record FewestThatCoverState(CoverState Search, int TooFew) : StrategyState;

/// <summary>
/// A run for the fewest circles that cover. It begins with a quick set cover, and then seeks the least radius of
/// smaller counts, until it fails at one less than its best.
/// </summary>
internal sealed class FewestThatCoverStrategy(Instance instance, RunPlan plan, WantedRadius wanted)
    : CoverStrategy<FewestThatCoverState>(instance, plan)
{
    /// <summary>A run has several searches, so each has this share of its effort.</summary>
    private const double EffortShare = 0.5;

    /// <summary>
    /// The first search tries this share of the first covering's count, or the estimate if that is less.
    /// </summary>
    private const double HopedShare = 0.88;

    /// <summary>
    /// Above this count in the plane, the table's samples are so few that a honeycomb is a better start.
    /// </summary>
    private const int HoneycombAbove = 150;

    /// <summary>
    /// The most times that the first covering is measured, each time with more to spare and a centre for the farthest
    /// point.
    /// </summary>
    private const int MostRepairs = 60;

    /// <summary>What it has to spare grows by this share of the radius each time, up to half of it.</summary>
    private const double MoreSpareShare = 0.05;

    private readonly double radius = wanted.Value;

    protected override double Effort => EffortShare * Plan.Effort;

    protected override double Cutoff => radius;

    private bool IsAtGivenSites => Domain.Sites.Area is null;

    private int Estimate => (int)FewestThatCover.Estimate(Domain, radius);

    /// <summary>The most circles that a covering may have.</summary>
    private int Most =>
        Domain.Sites.Area is null
            ? Math.Min(Domain.Sites.Points.Length, Limits.CoveringCircles)
            : Limits.CoveringCircles;

    public override RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(Plan.Seed, Plan.Index);
        var started = Given is { } given ? Verify(given, stop) : null;
        var best = Covers(started) ? Better(null, started) : Better(started, Greedy(random, stop));
        var fewer = Covers(best) ? best!.Centres.Length - 1 : Most;
        var count = Math.Max(
            1,
            Covers(started) || IsAtGivenSites ? fewer : Math.Min((int)(HopedShare * (fewer + 1)), Estimate)
        );
        var tooFew = (int)Instance.Bound!.Value - 1;
        count = Math.Max(count, Math.Min(tooFew + 1, fewer));
        var state = new FewestThatCoverState(new(count, random.State) { Given = Given }, tooFew);
        return new(state, best, Done: Covers(best) && fewer <= tooFew);
    }

    protected override RunState Step(FewestThatCoverState state, Verified? best, CancellationToken stop)
    {
        if (IsAtGivenSites && Covers(best))
            return WithOneSiteFewer(state, best!, stop);

        var (search, found) = Advance(state.Search, Inheritance.None, stop);
        state = state with { Search = search };
        best = Better(best, found);
        if (search.Stage != Stage.Done && !Covers(found))
            return new(state, best);

        var tooFew = Covers(found) ? state.TooFew : Math.Max(state.TooFew, search.Count);
        var enough = Covers(best) ? best!.Centres.Length : Most + 1;
        if (tooFew + 1 >= enough || (!Covers(best) && search.Count >= best!.Centres.Length))
            return new(state, best, Done: true);

        // At equal density the count goes as the inverse square of the radius.
        var measured = Instance.Metric.IsVast && search.Stage == Stage.Done ? null : found?.Measured;
        var ratio = (measured ?? search.Leader?.Radius ?? search.LengthScale) / radius;
        var next = (int)Math.Clamp(Math.Ceiling(search.Count * ratio * ratio), tooFew + 1, enough - 1);
        return new(new FewestThatCoverState(new(next, search.RandomState), tooFew), best);
    }

    protected override Verified? Conclude(FewestThatCoverState state, bool needsAnswer) =>
        needsAnswer ? ConcludeSearch(state.Search, needsAnswer) : null;

    protected override bool IsHopeless(CoverState ended) =>
        Instance.Metric.Ground is not null
        && Domain.Sites.Area is not null
        && ended.LengthScale > radius * (1 + Instance.Metric.PromisedAccuracy);

    /// <summary>Takes out the centres that are not needed.</summary>
    protected override Verified Completed(Verified found, Verified? best)
    {
        if (!Covers(found))
            return found;

        var inWorld = found.Centres.Distinct().ToDictionary(Domain.Chart.ToPlane);
        var needed = new NeedlessCentres(Instance.CoverModel, wanted).Removed([.. inWorld.Keys], MissedPlace, Abandon);
        var fewer = needed.Length < found.Centres.Length ? Measure(InWorld(needed), Abandon) : null;
        return Covers(fewer) ? fewer! : found;

        Point[] InWorld(Point[] centres) => Array.ConvertAll(centres, centre => inWorld[centre]);

        Point? MissedPlace(Point[] centres) =>
            Verifier.Farthest(InWorld(centres), Abandon) is var farthest && wanted.IsMetByCovering(farthest.Time)
                ? null
                : farthest.Place;
    }

    /// <summary>
    /// A step among given sites, where the count can be lowered directly, with no search for a radius.
    /// </summary>
    private RunState WithOneSiteFewer(FewestThatCoverState state, Verified best, CancellationToken stop)
    {
        var random = new SeededRandom(state.Search.RandomState);
        var sites = new SetCover(Instance.CoverModel, radius, Estimate, state.Search.Witnesses ?? []);
        var fewer = sites.OneFewer(Array.ConvertAll(best.Centres, Domain.Chart.ToPlane), Plan.Effort, random, stop);
        var next = Better(best, fewer is null ? null : Verify(fewer, stop))!;
        var search = state.Search with { RandomState = random.State, Witnesses = sites.Witnesses };
        var isDone = next.Centres.Length == best.Centres.Length || next.Centres.Length <= state.TooFew + 1;
        return new(state with { Search = search }, next, isDone);
    }

    /// <summary>
    /// Centres at which a honeycomb of the radius meets the region; none where that is no good start.
    /// </summary>
    private Point[] Honeycomb()
    {
        if (
            Estimate <= HoneycombAbove
            || Instance.Metric.RoundSpeed is not { } speed
            || Domain.Sites.Area?.Region != Domain.Region
        )
            return [];

        var reach = radius * speed * (1 - 1e-9);
        var (pitch, rise) = (Math.Sqrt(3) * reach, 1.5 * reach);
        var origin = new Point(Domain.Region.Bounds.Left, Domain.Region.Bounds.Bottom + reach / 2);
        HashSet<(long Column, long Row)> cells = [];
        var ground = Instance.CoverModel.Ground(Estimate);
        foreach (var offset in ground.Edge.Concat(ground.Inland).Select(place => ground.Places[place] - origin))
        {
            var row = (long)Math.Floor(offset.Y / rise);
            cells.Add(
                new[] { row, row + 1 }
                    .Select(each => ((long)Math.Round(offset.X / pitch - Stagger(each)), each))
                    .MinBy(cell => (At(cell) - offset).LengthSquared)
            );
        }

        return [.. cells.Order().Select(cell => Domain.Sites.Nearest(origin + At(cell)))];

        static double Stagger(long row) => (row & 1) / 2.0;

        Point At((long Column, long Row) cell) => new((cell.Column + Stagger(cell.Row)) * pitch, cell.Row * rise);
    }

    private bool Covers(Verified? found) => found is not null && wanted.IsMetByCovering(found.Measured);

    /// <summary>The first covering. It leaves land out only where no site helps, or where it would need too many
    /// centres.
    /// </summary>
    private Verified Greedy(SeededRandom random, CancellationToken stop)
    {
        var greedy = Instance.CoverModel.Greedy(Estimate, random);
        var start = Honeycomb() is [_, ..] honeycomb
            ? honeycomb
            : new SetCover(Instance.CoverModel, radius, Estimate, []).First(random, stop);
        Array.ForEach(start[..Math.Min(start.Length, Most)], greedy.Add);
        for (var repairs = 0; ; repairs++)
        {
            greedy.Grow(Most, radius * (1 - Math.Min(0.5, MoreSpareShare * (repairs - 1))), stop);
            greedy.Fill(Math.Max(1, greedy.Centres.Count));
            var found = Verify([.. greedy.Centres], stop);
            if (Covers(found) || repairs == MostRepairs || greedy.Centres.Count == Most)
                return found;

            var farthest = Verifier.Farthest(found.Centres, stop).Place;
            var site = Domain.Sites.Allows(farthest) ? farthest : greedy.NearestFreeSite(farthest, found.Measured);
            if (site is null)
                return found;
            greedy.Add(site.Value);
        }
    }
}
