using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How many circles of this radius fit, or how many points at the spacing that goes with it?</summary>
internal record MostThatFit(WantedRadius Wanted) : Question
{
    private double Radius => Wanted.Value;

    public override string Title => "most that fit";

    public override Figure Measured => Figure.PackingRadius;

    public override Figure Optimised => Figure.PackingCount;

    public override bool MergesParcels => true;

    /// <summary>Of packings that fall short of the radius, the one with fewer circles is nearer to an answer.</summary>
    public override Score Score(int count, double measured) => new(IsAnsweredBy(measured) ? count : -count, measured);

    public override bool IsAnsweredBy(double measured) => Wanted.IsMetByPacking(measured);

    public override double ValueOf(Score score) => score.Rank;

    public override int CountOf(Score? best) => Math.Max(0, best?.Rank ?? 0);

    public override void RequireAnswerable(Instance instance)
    {
        var domain = instance.Domain;
        var hexagon = 2 * Math.Sqrt(3) * Math.Pow(domain.Outer(Radius), 2);
        var key = domain.Problem.Spacing is null ? "radius" : "spacing";
        Limits.Require(
            Math.Floor(domain.TimeArea / hexagon),
            Limits.Circles,
            "circles, which is about how many fit,",
            key
        );
    }

    public override double? Bound(Instance instance) => instance.Metric.MostThatFit(Radius - Wanted.Rounding);

    public override bool ReachesBound(Score score, double? bound) => CountOf(score) >= bound;

    public override Parcels Parcels(Domain domain) => new(domain, Radius);

    public override Verifier Verifier(Instance instance) => new PackingVerifier(instance.Metric, Wanted);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new MostThatFitStrategy(instance, plan, Wanted);

    public override double DrawnRadius(double radius) => PackingVerifier.DrawnRadius(radius, Wanted);

    public override string Brief(Score score) => $"{CountOf(score)} fit";

    public override string Asked(Wording words) => $"the most {words.Thing}s {words.Size}";

    public override Answer Answer(Wording words, double? bound)
    {
        var count = words.Packing.Centers.Count;
        if (!IsAnsweredBy(words.Packing.Radius))
            return new(
                count == 1
                    ? words.NoneFits(isProved: bound == 0)
                    : $"no packing {words.Size} was found before the study ended",
                Fits: false
            );

        var limit = bound <= count ? "no more can fit" : $"no more than {bound} can fit";
        return new($"{words.Things} {words.Size}", bound is null ? null : limit, words.Yield);
    }
}
