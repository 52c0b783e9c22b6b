using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How large can this many circles be, or how far apart this many points?</summary>
internal sealed record LargestRadius : Question
{
    public override string Title => "largest radius";

    public override Figure Measured => Figure.PackingRadius;

    public override bool HasContacts => true;

    public override bool IsAnsweredBy(double measured) => measured > 0;

    public override Verifier Verifier(Instance instance) => new PackingVerifier(instance.Metric, wantedRadius: null);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new LargestRadiusStrategy(instance, plan, Count!.Value);

    public override double DrawnRadius(double radius) => Math.Max(0, radius);

    public override Problem AnsweredBy(Problem problem, int count) => problem with { Count = count };

    public override string Asked(Wording words) =>
        $"the largest {words.MeasuredName} for {Counted.Of(Count, words.Thing)}";

    public override Answer Answer(Wording words, double? bound)
    {
        if (IsAnsweredBy(words.Packing.Radius))
            return new($"{words.Measured} for {words.Things}", words.Accuracy, words.Yield);

        var count = words.Packing.Centers.Count;
        return new(
            count == 1 ? Wording.NoRoom : $"found no way to fit {count} circles of any radius with this gap and margin",
            Fits: false
        );
    }
}
