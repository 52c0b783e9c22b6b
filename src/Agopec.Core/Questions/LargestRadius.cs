using Agopec.Core.Metrics;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How large can this many circles be, or how far apart this many points?</summary>
/// <param name="Count">How many; null for a problem that only has centres to be measured.</param>
internal sealed record LargestRadius(int? Count) : Question
{
    public override string FigureName => "radius";

    public override bool HasContacts => true;

    public override Score Score(int count, double radius) => new(count, radius);

    public override bool IsAnsweredBy(double radius) => radius > 0;

    public override double Figure(Score score) => score.Radius;

    public override int CountOf(Score? best) => Count ?? 0;

    public override void RequireSuitsTarget() { }

    public override bool MeetsTarget(Score score, double target) => score.Radius >= target;

    public override void RequireCount(int count)
    {
        if (Count is { } asked && count != asked)
            throw new InputException($"the problem asks for {asked} circles, but there are {count}");
    }

    public override Verifier Verifier(Metric metric) => new PackingVerifier(metric, wantedRadius: null);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new LargestRadiusStrategy(instance, plan, Count!.Value);

    public override double DrawnRadius(double radius) => Math.Max(0, radius);

    public override Problem AnsweredBy(Problem problem, int count) => problem with { Count = count };

    public override string Brief(Score score) => Invariant($"radius {score.Radius:G12}");

    public override string Asked(Wording words) => $"the largest {words.MeasuredName} for {Count} {words.Thing}s";

    public override Answer Answer(Wording words, int? bound)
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
