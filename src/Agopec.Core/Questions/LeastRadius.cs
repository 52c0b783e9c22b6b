using Agopec.Core.Covering;
using Agopec.Core.Metrics;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How small can this many circles be, and still cover the region?</summary>
/// <param name="Count">How many; null for a problem that only has centres to be measured.</param>
internal sealed record LeastRadius(int? Count) : Question
{
    public override string FigureName => "radius";

    public override bool HasContacts => false;

    public override bool SeeksLeast => true;

    public override int Format => 2;

    public override Score Score(int count, double radius) => new(count, -radius);

    public override bool IsAnsweredBy(double radius) => double.IsFinite(radius);

    public override double Figure(Score score) => -score.Radius;

    public override int CountOf(Score? best) => Count ?? 0;

    public override void RequireSuitsTarget() { }

    public override bool MeetsTarget(Score score, double target) => Figure(score) <= target;

    public override void RequireCount(int count)
    {
        if (Count is { } asked && count != asked)
            throw new InputException($"the problem asks for {asked} circles, but there are {count}");
    }

    public override void RequireAnswerable(Instance instance)
    {
        var sites = instance.Domain.Sites;
        if (sites.Area is null && sites.Points.Length < Count)
            throw new InputException($"{Count} centres cannot stand at only {sites.Points.Length} sites", "n");
        new Reachability(instance.CoverModel).RequireJoined(Count ?? int.MaxValue);
    }

    public override Verifier Verifier(Metric metric) => new CoverVerifier(metric, wantedRadius: null);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new LeastRadiusStrategy(instance, plan, Count!.Value);

    public override double DrawnRadius(double radius) => radius;

    public override Problem AnsweredBy(Problem problem, int count) => problem with { Count = count };

    public override string Brief(Score score) => Invariant($"radius {Figure(score):G12}");

    public override string Asked(Wording words) => $"the least radius within which {Count} centres reach every place";

    public override Answer Answer(Wording words, int? bound) =>
        new($"{words.Things} {words.Verb} every place within {words.MeasuredValue}", words.Accuracy);
}
