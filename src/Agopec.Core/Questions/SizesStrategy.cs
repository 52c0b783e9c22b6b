using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;
using Agopec.Core.Sizes;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run for a list of sizes. It is one search.</summary>
internal sealed class SizesStrategy(Instance instance, RunPlan plan) : RunStrategy(instance, plan)
{
    private readonly SizesSearch search = new(instance.SizesModel, plan.Effort)
    {
        RivalExtent = plan.Inheritance.IsFresh
            ? 0
            : instance.SizesModel.Extent(instance.Question.Figure(new(0, plan.Inheritance.BestRadius))),
    };

    protected override Verifier Verifier { get; } = instance.NewVerifier();

    private SizesModel SizesModel => Instance.SizesModel;

    public override RunState Begin(CancellationToken stop)
    {
        // A start is an answer already, unless its circles overlap, and the run must never end worse.
        var given = Plan.Inheritance.Parents.FirstOrDefault() ?? Plan.Start;
        var state = KeepBetter(
            new(),
            Plan.Inheritance.Parents.Length == 0 && given is not null ? Measure(given, stop) : null
        );
        var regular = given is null && Plan.Index % 2 == 0 ? SizesModel.Regular() : null;
        if (regular is not null)
            state = KeepBetter(state, Measure(SizesModel.ToAnswer(regular.Centres), stop));

        var first = search.Begin(
            given is null ? regular : LayoutOf(given, stop),
            SeededRandom.For(Plan.Seed, Plan.Index),
            stop
        );
        return KeepBetter(
            state with
            {
                Search = first,
            },
            Plan.Index == 0 ? Measure(search.Conclude(first, stop), stop) : null
        );
    }

    public override RunState Step(RunState state, CancellationToken stop)
    {
        var next = search.Step(state.Search!, stop);
        var found = next.Candidate is null ? null : Measure(next.Candidate, stop);
        return KeepBetter(
            state with
            {
                Search = next with { Candidate = null },
                Done = next.Stage == Stage.Done,
            },
            found
        );
    }

    public override RunState Conclude(RunState state, bool mustAnswer) =>
        KeepBetter(state, Measure(search.Conclude(state.Search!, default), default));

    /// <summary>Centres that are no answer are taken to be in a container of the size that is just too small.</summary>
    private Layout LayoutOf(Point[] centres, CancellationToken stop) =>
        SizesModel.ToLayout(centres, Measure(centres, stop)?.Radius ?? Instance.Problem.LeastSize ?? 1);
}
