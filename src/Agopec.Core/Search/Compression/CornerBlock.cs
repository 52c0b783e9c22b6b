namespace Agopec.Core.Search.Compression;

/// <summary>
/// A square block of circles in a right-angled corner, from whose two free sides hexagonal rows grow with no fault.
/// Square rows are deeper than hexagonal ones, so the block's size lets both grains end flush with the far walls.
/// </summary>
/// <param name="First">The centre of the circle in the corner.</param>
/// <param name="Step">From one centre to the next along one wall. The other wall lies to the left.</param>
/// <param name="Rows">The block's side, in steps.</param>
internal readonly record struct CornerBlock(Point First, Point Step, int Rows)
{
    /// <summary>The block's centre that is farthest from the corner. The two grains meet beyond it.</summary>
    public Point Tip => First + Rows * (Step + Step.Left);

    public IEnumerable<Point> Sites()
    {
        for (var row = 0; row <= Rows; row++)
        {
            for (var column = 0; column <= Rows; column++)
                yield return First + column * Step + row * Step.Left;
        }
    }

    /// <summary>The grain that grows along the first wall, or along the other, up to so many steps.</summary>
    public IEnumerable<Point> Grain(bool alongFirstWall, int steps)
    {
        var onward = alongFirstWall ? Step : Step.Left;
        var sideways = alongFirstWall ? Step.Left : Step;
        for (var row = 1; row * Lattice.RowHeight / 2 <= steps; row++)
        {
            var start = First + (Rows + row * Lattice.RowHeight / 2) * onward + row % 2 / 2.0 * sideways;
            for (var column = 0; column <= steps; column++)
                yield return start + column * sideways;
        }
    }
}
