using Agopec.Core.Covering;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How few circles of this radius cover the region?</summary>
internal sealed record FewestThatCover(double Radius) : Question
{
    /// <summary>
    /// Centres that leave some land out count as this many more than they are, so that any covering beats them.
    /// </summary>
    private const int Uncovered = 1 << 24;

    /// <summary>The area that each circle of a fair covering has to itself, in squared radii.</summary>
    private const double AreaPerCircle = 2.4;

    public override string FigureName => "count";

    public override bool HasContacts => false;

    public override bool SeeksLeast => true;

    public override int Format => 2;

    /// <summary>About how many circles of a radius cover a wide region.</summary>
    public static double Estimate(Domain domain, double radius) =>
        Math.Ceiling(domain.TimeArea / (AreaPerCircle * radius * radius));

    public override Score Score(int count, double radius) =>
        new(IsAnsweredBy(radius) ? -count : count - Uncovered, -radius);

    public override bool IsAnsweredBy(double radius) => CoverVerifier.Meets(radius, Radius);

    public override double Figure(Score score) => CountOf(score);

    public override int CountOf(Score? best) =>
        best is not { } score ? 0
        : IsAnsweredBy(-score.Radius) ? -score.Fitted
        : score.Fitted + Uncovered;

    public override void RequireSuitsTarget() =>
        throw new InputException("a target radius needs a fixed n; this problem fixes the radius", "target");

    public override bool MeetsTarget(Score score, double target) => false;

    public override void RequireAnswerable(Instance instance)
    {
        var estimate = Estimate(instance.Domain, Radius);
        Limits.Require(estimate, Limits.CoveringCircles, "circles, which is about how many are needed,", "radius");
        var reachability = new Reachability(instance.CoverModel);
        reachability.RequireJoined(Limits.CoveringCircles);
        reachability.RequireWithin(Radius, (int)estimate);
    }

    public override int? Bound(Instance instance) =>
        Estimate(instance.Domain, Radius) is <= Limits.CoveringCircles and var estimate
            ? new FewestBound(instance.CoverModel, Radius).Least((int)estimate)
            : null;

    public override bool ReachesBound(Score score, int? bound) =>
        IsAnsweredBy(-score.Radius) && CountOf(score) <= bound;

    public override Verifier Verifier(Metric metric) => new CoverVerifier(metric, Radius);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new FewestThatCoverStrategy(instance, plan, Radius);

    public override double DrawnRadius(double radius) => Radius;

    public override Problem AnsweredBy(Problem problem, int count) => problem;

    public override string Brief(Score score) =>
        IsAnsweredBy(-score.Radius) ? $"{CountOf(score)} cover" : "no covering yet";

    public override string Asked(Wording words) => $"the fewest centres that reach every place {words.Size}";

    public override Answer Answer(Wording words, int? bound)
    {
        if (!IsAnsweredBy(words.Packing.Radius))
            return new(
                $"found no covering {words.Size}: the land at {words.Packing.Farthest} is {words.MeasuredValue} from the nearest centre",
                Fits: false
            );

        var limit = bound >= words.Packing.Centers.Count ? "no fewer can" : $"no fewer than {bound} can";
        return new($"{words.Things} {words.Verb} every place {words.Size}", bound is null ? null : limit);
    }
}
