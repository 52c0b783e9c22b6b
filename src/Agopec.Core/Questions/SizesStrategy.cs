using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;
using Agopec.Core.Sizes;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run for a list of sizes. It is one search.</summary>
internal sealed class SizesStrategy(Instance instance, RunPlan plan) : RunStrategy<SizesState>(instance, plan)
{
    private readonly SizesSearch search = new(instance.SizesModel, plan.Effort)
    {
        RivalExtent = plan.Inheritance.IsFresh ? 0 : instance.SizesModel.Extent(plan.Inheritance.Best),
    };

    protected override Verifier Verifier { get; } = instance.NewVerifier();

    private SizesModel SizesModel => Instance.SizesModel;

    public override RunState Begin(CancellationToken stop)
    {
        // A start is an answer already, unless its circles overlap, and the run must never end worse.
        var given = Plan.Inheritance.Parents.FirstOrDefault() ?? Plan.Start;
        var best = Plan.Inheritance.Parents.Length == 0 && given is not null ? Measure(given, stop) : null;
        var regular = given is null && Plan.Index % 2 == 0 ? SizesModel.Regular() : null;
        if (regular is not null)
            best = Better(best, Measure(SizesModel.ToAnswer(regular.Centres), stop));

        var random = SeededRandom.For(Plan.Seed, Plan.Index);
        var first = search.Begin(given is null ? regular : LayoutOf(given, stop), random, stop);
        return new(first, Better(best, Plan.Index == 0 ? Measure(search.Conclude(first, stop), stop) : null));
    }

    protected override RunState Step(SizesState state, Verified? best, CancellationToken stop)
    {
        var next = search.Step(state, stop);
        var found = next.Candidate is null ? null : Measure(next.Candidate, stop);
        return new(next with { Candidate = null }, Better(best, found), Done: next.Stage == Stage.Done);
    }

    protected override Verified? Conclude(SizesState state, bool needsAnswer) =>
        Measure(search.Conclude(state, default), default);

    private Layout LayoutOf(Point[] centres, CancellationToken stop) =>
        SizesModel.ToLayout(centres, Measure(centres, stop)?.Measured ?? SizesModel.TightFigure);
}
