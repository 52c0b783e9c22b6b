using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions.Methods;

/// <summary>
/// A search for the largest radius of a fixed number of circles, in steps that are each a pure function of the state.
/// </summary>
internal abstract class FixedCountSearch : StagedSearch<PackingState>
{
    /// <summary>
    /// Whether the search finds by itself how many circles fit, and ignores its state's count.
    /// </summary>
    public virtual bool FindsCount => false;

    /// <summary>
    /// The first state of a run whose given centres are a packing of the full count, with this outer radius.
    /// </summary>
    public virtual PackingState FromParent(PackingState first, double outerRadius) => first;

    /// <summary>The best centres that a fraction of a second can make of a search that is cut short.</summary>
    public abstract Point[] Conclude(PackingState state);

    /// <summary>A first layout of a search that has taken no step, if that is far better than its conclusion.</summary>
    public virtual Point[]? FirstLayout(PackingState state, CancellationToken stop) => null;
}
