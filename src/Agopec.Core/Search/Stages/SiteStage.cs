using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// The stage that chooses a layout among candidate sites. It takes the place of starts, hops and hardening, on ground
/// where soft circles cannot find their way.
/// </summary>
internal abstract class SiteStage : SearchStage
{
    /// <summary>Whether it finds how many fit by itself. If not, it packs the count that it is given.</summary>
    public virtual bool FindsCount => false;

    /// <summary>
    /// The first state of a run whose given centres are a packing of the full count, with this outer radius.
    /// </summary>
    public virtual PackingState FromParent(PackingState first, double outerRadius) => first;

    /// <summary>Where the polish begins, if the search is cut short with a leader.</summary>
    public virtual Polish ForPolish(PackingState state) => new(state.Leader!.Centres);

    /// <summary>A quick packing of this outer radius: sites taken one after another.</summary>
    public abstract Point[] Greedy(double outerRadius);
}
