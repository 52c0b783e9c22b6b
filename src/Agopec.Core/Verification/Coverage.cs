namespace Agopec.Core.Verification;

/// <summary>Finds the point of a region that is reached last from some centres. One thread at a time.</summary>
internal abstract class Coverage
{
    /// <summary>The centres are on the chart, and may lie anywhere that paths go.</summary>
    public abstract FarthestPoint Farthest(Point[] centres, CancellationToken stop = default);

    /// <summary>The least time from some centres to one place, and the most by which that may be too long.</summary>
    public abstract (double Time, double Error) TimeTo(Point[] centres, Point place);
}

/// <summary>The point of a region that is reached last.</summary>
/// <param name="Place">Where it is, on the chart.</param>
/// <param name="Time">A time within which every point is reached; infinite if no path leads to this one.</param>
/// <param name="Error">The most by which that may exceed the time to this point.</param>
internal readonly record struct FarthestPoint(Point Place, double Time, double Error = 0)
{
    /// <summary>The way there from the nearest centre; empty where ways are straight.</summary>
    public Point[] Path { get; init; } = [];
}
