namespace Agopec.Core.Search.Stages;

/// <summary>The state of a search that goes through numbered levels, such as temperatures.</summary>
internal sealed record LevelledState(int Count, ulong RandomState) : SearchState(Count, RandomState)
{
    /// <summary>The levels that it has passed.</summary>
    public int Level { get; init; }
}
