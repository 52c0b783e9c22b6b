using Agopec.Core.Search.Stages;

namespace Agopec.Core.Covering.Samples;

/// <summary>The state of a search for the least covering radius.</summary>
internal sealed record CoverState(int Count, ulong RandomState) : SearchState(Count, RandomState)
{
    /// <summary>About the covering radius, by which lengths are scaled; 0 until the search has one.</summary>
    public double LengthScale { get; init; }

    /// <summary>Whether the starts are honeycombs, and not random centres.</summary>
    public bool StartsOnLattices { get; init; }

    /// <summary>Places that were found to be reached last, and that the samples of the land miss.</summary>
    public Point[]? Witnesses { get; init; }

    public bool HasBegun => Stage != Stage.Start || LengthScale > 0;
}
