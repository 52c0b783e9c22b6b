using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// Finds how many circles of a radius fit at constant speed, by adding to one packing until the work is spent.
/// </summary>
internal sealed class FillStage(SiteFilling filling, double outerRadius) : SiteStage
{
    public override bool FindsCount => true;

    public override Point[] Greedy(double outerRadius) => filling.Greedy(outerRadius);

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var (centres, work) = filling.Fill(state, outerRadius, int.MaxValue, random, stop);
        var done = state.Work + work >= filling.Budget(centres.Length);
        var layout = new Layout(centres, outerRadius, 0);
        return state with
        {
            Stage = done ? Stage.Done : Stage.Start,
            Given = null,
            Current = layout,
            Leader = layout,
            Work = state.Work + work,
            Candidate = centres.Length > (state.Current?.Centres.Length ?? 0) ? centres : null,
        };
    }
}
