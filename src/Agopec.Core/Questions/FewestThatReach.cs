using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How few centres reach this much demand?</summary>
internal sealed record FewestThatReach(double Needed) : ReachQuestion
{
    /// <summary>Centres that reach too little rank this far below their count, so that any answer beats them.</summary>
    private const int Short = 1 << 24;

    public override string Title => "fewest for a share";

    public override Figure Optimised => Figure.CoveringCount;

    public override Score Score(int count, double measured) =>
        new(IsAnsweredBy(measured) ? -count : count - Short, measured);

    public override bool IsAnsweredBy(double measured) => measured >= Needed;

    public override double ValueOf(Score score) => CountOf(score);

    public override int CountOf(Score? best) =>
        best is not { } score ? 0
        : IsAnsweredBy(score) ? -score.Rank
        : score.Rank + Short;

    public override void RequireAnswerable(Instance instance)
    {
        if (instance.ReachModel.Reachable is var most && most < Needed)
            throw new InputException(
                $"only {instance.Problem.Demand!.ShareInWords(most)} of the demand can be reached, however many sites are chosen",
                "share"
            );
    }

    public override double? Bound(Instance instance) => instance.ReachModel.LeastCount(Needed);

    public override bool ReachesBound(Score score, double? bound) => IsAnsweredBy(score) && CountOf(score) <= bound;

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new FewestThatReachStrategy(instance, plan, Needed);

    public override string Brief(Score score) =>
        IsAnsweredBy(score) ? Counted.Of(CountOf(score), "site") : "the share is not reached yet";

    public override string Asked(Wording words) =>
        Invariant($"the fewest sites that reach {100 * words.Problem.Share:G6}% of the demand {words.Size}");

    public override Answer Answer(Wording words, double? bound)
    {
        if (!IsAnsweredBy(words.Packing.Measured.Value))
            return new(
                Invariant($"found no sites that reach {100 * words.Problem.Share:G6}%: {Shares(words)}"),
                Fits: false
            );
        var limit =
            bound >= words.Packing.Centers.Count ? ", and no fewer sites do"
            : bound > 0 ? $"; at least {Counted.Of((long)bound, "site is", "sites are")} needed"
            : "";
        return new(Shares(words), $"{words.MeasuredValue} are reached{limit}");
    }
}
