namespace Agopec.Core.Questions;

/// <summary>A question about circles that all have given sizes. What is measured of an answer is its figure.</summary>
/// <param name="Count">How many there are.</param>
internal abstract record ListQuestion(int Count) : Question
{
    public override string MeasuredName => FigureName;

    public override bool HasContacts => true;

    public override int Format => 2;

    public override Score Score(int count, double radius) => new(count, SeeksLeast ? -radius : radius);

    public override double Figure(Score score) => SeeksLeast ? -score.Radius : score.Radius;

    public override int CountOf(Score? best) => Count;

    public override void RequireSuitsTarget() { }

    public override bool MeetsTarget(Score score, double target) => score >= Score(score.Fitted, target);

    public override void RequireCount(int count)
    {
        if (count != Count)
            throw new InputException($"the list has {Count} circles, but there are {count} centres");
    }

    /// <summary>Each centre belongs to one circle of the list.</summary>
    public override void RequireStart(int count) => RequireCount(count);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        instance.EqualCircles is { } equal
            ? new EqualSizesStrategy(instance, plan, equal)
            : new SizesStrategy(instance, plan);

    public override double DrawnRadius(double radius) => radius;

    public override Problem AnsweredBy(Problem problem, int count) => problem;

    public override string Brief(Score score) => Invariant($"{FigureName} {Figure(score):G12}");
}
