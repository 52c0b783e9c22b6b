using Agopec.Core.Covering;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How small can this many circles be, and still cover the region?</summary>
internal sealed record LeastRadius : Question
{
    public override string Title => "least covering radius";

    public override Figure Measured => Figure.CoveringRadius;

    public override bool GainsByMoreCentres => true;

    public override int Format => 2;

    public override bool IsAnsweredBy(double measured) => double.IsFinite(measured);

    public override void RequireAnswerable(Instance instance)
    {
        instance.Domain.Sites.RequireRoomFor(Count ?? 0);
        new Reachability(instance.CoverModel).RequireJoined(Count ?? int.MaxValue);
    }

    public override Verifier Verifier(Instance instance) => new CoverVerifier(instance.Metric, wantedRadius: null);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new LeastRadiusStrategy(instance, plan, Count!.Value);

    public override Problem AnsweredBy(Problem problem, int count) => problem with { Count = count };

    public override string Asked(Wording words) =>
        $"the least radius within which {Counted.Of(Count, "site reaches", "sites reach")} every place";

    public override Answer Answer(Wording words, double? bound) =>
        new($"{words.Things} {words.Verb} every place within {words.MeasuredValue}", words.Accuracy);
}
