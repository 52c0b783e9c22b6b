using Agopec.Core.Search.Stages;

namespace Agopec.Core.Reaching;

/// <summary>
/// A search among sites between two temperatures. Its layouts hold sites on the chart, and as their extent the demand
/// that those reach by the table.
/// </summary>
internal sealed record ReachState(int Count, ulong RandomState) : SearchState(Count, RandomState)
{
    /// <summary>The temperatures that it has passed, of <see cref="ReachSearch.Levels"/>.</summary>
    public int Level { get; init; }
}
