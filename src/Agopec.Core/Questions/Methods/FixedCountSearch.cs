using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions.Methods;

/// <summary>
/// A search for the largest radius of a fixed number of circles, in steps that are each a pure function of the state.
/// </summary>
internal abstract class FixedCountSearch
{
    /// <summary>
    /// Whether, asked how many fit, it finds the count by itself and pays no heed to the one that it is given.
    /// </summary>
    public virtual bool FindsCount => false;

    /// <summary>
    /// The first state of a run whose given centres are a packing of the full count, with this outer radius.
    /// </summary>
    public virtual SearchState FromParent(SearchState first, double outerRadius) => first;

    public abstract SearchState Step(SearchState state, CancellationToken stop);

    /// <summary>The best centres that a fraction of a second can make of a search that is cut short.</summary>
    public abstract Point[] Conclude(SearchState state);
}
