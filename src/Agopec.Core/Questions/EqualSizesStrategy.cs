using Agopec.Core.Sizes;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>A run for a list whose sizes are all equal. It is the run for the largest radius, in other terms.</summary>
/// <param name="instance">The problem.</param>
/// <param name="plan">The run.</param>
/// <param name="equal">The problem of the largest radius that has the same best layouts.</param>
internal sealed class EqualSizesStrategy(Instance instance, RunPlan plan, Instance equal) : RunStrategy(instance, plan)
{
    protected override Verifier Verifier { get; } = instance.NewVerifier();

    private SizesModel SizesModel => Instance.SizesModel;

    private RunStrategy Inner => field ??= equal.Question.Strategy(equal, InnerPlan());

    public override RunState Begin(CancellationToken stop)
    {
        var started = Plan.Inheritance.Parents.Length == 0 && Plan.Start is { } start ? Measure(start, stop) : null;
        return Merged(started, Inner.Begin(stop), stop);
    }

    public override RunState Step(RunState state, CancellationToken stop) =>
        Merged(state.Best, Inner.Step(state with { Best = null }, stop), stop);

    public override RunState Conclude(RunState state, bool mustAnswer) =>
        Merged(state.Best, Inner.Conclude(state with { Best = null }, mustAnswer && state.Best is null), default);

    /// <summary>The inner run is never told of its best, so any that it has is new.</summary>
    private RunState Merged(Verified? best, RunState inner, CancellationToken stop)
    {
        var centres = inner.Best?.Centres.Select(centre => 1 / SizesModel.Unit * equal.Domain.Chart.ToPlane(centre));
        var found = centres is null ? null : Measure(SizesModel.ToAnswer([.. centres]), stop);
        return inner with { Best = Better(best, found) };
    }

    private RunPlan InnerPlan()
    {
        var (_, parents, cutoff, best) = Plan.Inheritance;
        return Plan with
        {
            Start = Plan.Start is null ? null : InnerCentres(Plan.Start),
            Inheritance = Plan.Inheritance with
            {
                Parents = Array.ConvertAll(parents, InnerCentres),
                Cutoff = InnerRadius(cutoff),
                Best = InnerRadius(best),
            },
        };
    }

    /// <summary>The equal circles' radius that goes with a size or a scale; 0 stays 0, which stands for none.</summary>
    private double InnerRadius(double measured) => measured == 0 ? 0 : SizesModel.Unit * SizesModel.Extent(measured);

    private Point[] InnerCentres(Point[] centres)
    {
        var layout = SizesModel.ToLayout(centres, Measure(centres, default)?.Measured ?? SizesModel.TightFigure);
        return Array.ConvertAll(layout.Centres, centre => equal.Domain.Chart.ToWorld(SizesModel.Unit * centre));
    }
}
