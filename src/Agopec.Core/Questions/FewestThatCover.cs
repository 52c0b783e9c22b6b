using Agopec.Core.Covering;
using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How few circles of this radius cover the region?</summary>
internal sealed record FewestThatCover(WantedRadius Wanted) : Question
{
    /// <summary>
    /// Centres that leave some land out count as this many more than they are, so that any covering beats them.
    /// </summary>
    private const int Uncovered = 1 << 24;

    /// <summary>The area that each circle of a fair covering has to itself, in squared radii.</summary>
    private const double AreaPerCircle = 2.4;

    private double Radius => Wanted.Value;

    public override string Title => "fewest that cover";

    public override Figure Measured => Figure.CoveringRadius;

    public override Figure Optimised => Figure.CoveringCount;

    public override bool GainsByMoreCentres => true;

    public override int Format => 2;

    /// <summary>About how many circles of a radius cover a wide region.</summary>
    public static double Estimate(Domain domain, double radius) =>
        Math.Ceiling(domain.TimeArea / (AreaPerCircle * radius * radius));

    public override Score Score(int count, double measured) =>
        new(IsAnsweredBy(measured) ? -count : count - Uncovered, Measured.Merit(measured));

    public override bool IsAnsweredBy(double measured) => Wanted.IsMetByCovering(measured);

    public override double ValueOf(Score score) => CountOf(score);

    public override int CountOf(Score? best) =>
        best is not { } score ? 0
        : IsAnsweredBy(score) ? -score.Rank
        : score.Rank + Uncovered;

    public override void RequireAnswerable(Instance instance)
    {
        var estimate = Estimate(instance.Domain, Radius);
        Limits.Require(estimate, Limits.CoveringCircles, "circles, which is about how many are needed,", "radius");
        var reachability = new Reachability(instance.CoverModel);
        reachability.RequireJoined(Limits.CoveringCircles);
        reachability.RequireWithin(Wanted, (int)estimate);
    }

    public override double? Bound(Instance instance) =>
        Estimate(instance.Domain, Radius) is <= Limits.CoveringCircles and var estimate
            ? new FewestBound(instance.CoverModel, Radius).Least((int)estimate)
            : null;

    public override bool ReachesBound(Score score, double? bound) => IsAnsweredBy(score) && CountOf(score) <= bound;

    public override Verifier Verifier(Instance instance) => new CoverVerifier(instance.Metric, Wanted);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new FewestThatCoverStrategy(instance, plan, Wanted);

    public override double DrawnRadius(double radius) => Radius;

    public override string Brief(Score score) => IsAnsweredBy(score) ? $"{CountOf(score)} cover" : "no covering yet";

    public override string Asked(Wording words) => $"the fewest sites that reach every place {words.Size}";

    public override Answer Answer(Wording words, double? bound)
    {
        if (!IsAnsweredBy(words.Packing.Radius))
            return new(
                $"found no covering {words.Size}: the land at {words.Packing.Farthest} is {words.MeasuredValue} from the nearest site",
                Fits: false
            );

        var limit =
            bound >= words.Packing.Centers.Count
                ? "no fewer sites can do that"
                : $"at least {bound} {(bound == 1 ? "is" : "are")} needed";
        return new($"{words.Things} {words.Verb} every place {words.Size}", bound is null ? null : limit);
    }
}
