namespace Agopec.Contracts;

/// <summary>What a row of a sweep has left to do, in the order that it does it. The names are stored.</summary>
internal enum RowStage
{
    /// <summary>Its own study has runs left.</summary>
    OwnRuns,

    /// <summary>It has yet to submit a study that starts from its neighbours' packings.</summary>
    ReadNeighbours,

    /// <summary>That study has runs left.</summary>
    SeededRuns,

    /// <summary>It has yet to take that study's best packing.</summary>
    TakeSeeded,

    /// <summary>It has yet to be compared with the next larger count, whose radius it must not be below.</summary>
    CompareWithAbove,

    Finished,
}
