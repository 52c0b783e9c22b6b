using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run for points with two spacings. It is the run for one spacing, on the stretched chart.</summary>
internal sealed class StretchedStrategy(Instance instance, RunPlan plan) : RunStrategy(instance, plan)
{
    protected override Verifier Verifier { get; } = instance.NewVerifier();

    private StretchedProblem Stretched => Instance.Stretched;

    private RunStrategy Inner => field ??= Stretched.Inner.Question.Strategy(Stretched.Inner, InnerPlan());

    public override RunState Begin(CancellationToken stop) =>
        Through(new(Best: VerifiedParent), _ => Inner.Begin(stop));

    public override RunState Step(RunState state, CancellationToken stop) =>
        Through(state, inner => Inner.Step(inner, stop));

    public override RunState Conclude(RunState state, bool mustAnswer) =>
        Through(state, inner => Inner.Conclude(inner, mustAnswer));

    private RunState Through(RunState state, Func<RunState, RunState> step)
    {
        var before = state.Best is { } best
            ? new Verified(Stretched.ToInner(best.Centres), best.Measured * Stretched.Unit)
            : null;
        var after = step(state with { Best = before });
        var found =
            after.Best is null || after.Best == before ? null : Measure(Stretched.ToWorld(after.Best.Centres), Abandon);
        return after with { Best = Better(state.Best, found) };
    }

    private RunPlan InnerPlan()
    {
        var (kind, parents, cutoff, best) = Plan.Inheritance;
        return Plan with
        {
            Start = Plan.Start is null ? null : Stretched.ToInner(Plan.Start),
            Inheritance = new(
                kind,
                Array.ConvertAll(parents, Stretched.ToInner),
                cutoff * Stretched.Unit,
                best * Stretched.Unit
            ),
        };
    }
}
