namespace Agopec.Core.Questions;

/// <summary>A question about circles that all have given sizes. What is measured of an answer is its figure.</summary>
internal abstract record ListQuestion : Question
{
    public override bool HasContacts => true;

    public override int Format => 2;

    public override void RequireCount(int count)
    {
        if (count != Count)
            throw new InputException(
                $"the list has {Counted.Of(Count, "circle")}, but {Counted.ThereAre(count, "centre")}"
            );
    }

    /// <summary>Each centre belongs to one circle of the list.</summary>
    public override void RequireStart(int count) => RequireCount(count);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        instance.EqualCircles is { } equal
            ? new EqualSizesStrategy(instance, plan, equal)
            : new SizesStrategy(instance, plan);
}
