using Agopec.Core.Problems;
using Agopec.Core.Reaching;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification.Reach;

namespace Agopec.Core.Questions;

/// <summary>
/// A run that reaches demand: a greedy choice of sites, annealing, and then moves between the table's sites.
/// </summary>
internal abstract class ReachStrategy(Instance instance, RunPlan plan) : RunStrategy<LevelledState>(instance, plan)
{
    protected override ReachVerifier Verifier => field ??= new(Instance.Metric, Model.Catchments);

    protected ReachModel Model => Instance.ReachModel;

    protected Domain Domain => Instance.Domain;

    protected ReachSearch Search => field ??= new(Model.Table, Plan.Effort);

    public override RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(Plan.Seed, Plan.Index);
        Point[][] given =
            Plan.Inheritance.Parents is [] && Plan.Start is { } start ? [start] : Plan.Inheritance.Parents;
        var choice = Search.Inherited(
            Array.ConvertAll(given, sites => Array.ConvertAll(sites, Domain.StartOf)),
            random
        );
        Resize(choice);
        var state = Search.Begin(choice, isInherited: given.Length > 0, random);
        var best = VerifiedParent;
        if (best is null && Plan.Start is { } own && Verifier.Outside(own) is [])
            best = Better(best, Verify(own));
        best = Better(best, VerifyCharted(state.Leader!.Centres));
        return new(Next(state), best);
    }

    protected override RunState Step(LevelledState state, Verified? best, CancellationToken stop)
    {
        if (state.Stage == Stage.Polish)
        {
            var sites = state.Leader!.Centres;
            var moved = Domain.Sites.Area is null
                ? sites
                : new SiteMover(Model).Moved(sites, new(state.RandomState), stop);
            return new(state with { Stage = Stage.Done }, Better(best, VerifyCharted(moved)), Done: true);
        }

        var next = Search.Step(state, stop);
        var isWorthVerifying = next.Leader != state.Leader && IsWorthVerifying(next);
        return new(Next(next), isWorthVerifying ? Better(best, VerifyCharted(next.Leader!.Centres)) : best);
    }

    /// <summary>Every gain has been verified already.</summary>
    protected override Verified? Conclude(LevelledState state, bool needsAnswer) => null;

    /// <summary>Adds or removes sites, so that there are as many as the search is to begin with.</summary>
    protected abstract void Resize(SiteChoice choice);

    /// <summary>The state from which the search goes on, once its leader has been verified.</summary>
    protected virtual LevelledState Next(LevelledState state) => state;

    protected virtual bool IsWorthVerifying(LevelledState state) => true;

    /// <summary>Adds or removes centres, so that by the verifier's own times they answer the question.</summary>
    protected abstract void Mend(List<Point> centres);

    private Verified? VerifyCharted(Point[] sites) => Verify(Array.ConvertAll(sites, Domain.Sites.InWorld));

    /// <summary>An answer has its centres ranked by what each adds.</summary>
    private Verified? Verify(Point[] found)
    {
        List<Point> centres = [.. found.Distinct()];
        Mend(centres);
        var counts = Verifier.Counts(centres, Abandon);
        return Measure([.. centres.OrderByDescending(centre => Verifier.WeightWithCount(centre, counts, 1))], Abandon);
    }

    /// <summary>The centre without which the least is lost, and that loss.</summary>
    protected (Point Centre, double Loss) LeastUseful(List<Point> centres, int[] counts) =>
        centres.Select(centre => (centre, Loss: Verifier.WeightWithCount(centre, counts, 1))).MinBy(each => each.Loss);
}
