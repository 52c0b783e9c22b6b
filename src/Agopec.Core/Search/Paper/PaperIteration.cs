namespace Agopec.Core.Search.Paper;

/// <summary>
/// Steps 2 to 4 of AGOPEC-MCD: split the region into Dirichlet cells, and move each centre to that of its cell's
/// largest circle.
/// </summary>
internal abstract class PaperIteration
{
    /// <summary>What an iteration costs, in the units of <c>Springs.Work</c>.</summary>
    public abstract long Cost { get; }

    /// <summary>
    /// The method ends after this many iterations in a row that raise R by less than this share of itself.
    /// </summary>
    public abstract (int Iterations, double Gain) Patience { get; }

    /// <summary>Moves the centres, and returns R: the least radius of the cells' circles.</summary>
    public abstract double Apply(Point[] centres, CancellationToken stop);
}
