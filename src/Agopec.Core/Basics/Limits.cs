namespace Agopec.Core.Basics;

/// <summary>The sizes past which input is refused. docs/formats.md lists them for users.</summary>
internal static class Limits
{
    /// <summary>The most circles in a packing.</summary>
    public const int Circles = 250_000;

    /// <summary>The most circles in a covering.</summary>
    public const int CoveringCircles = 20_000;

    /// <summary>The most circles in a list of sizes, or in a least container.</summary>
    public const int ListedCircles = 20_000;

    /// <summary>The most vertices in a problem's outlines.</summary>
    public const int Vertices = 1_000_000;

    /// <summary>The most counts in a sweep.</summary>
    public const int SweepCounts = 10_000;

    /// <summary>The greatest width of a study.</summary>
    public const int Width = 10_000;

    /// <summary>The most holes in a problem.</summary>
    public const int Holes = 10_000;

    /// <summary>The most cells in a raster.</summary>
    public const int RasterCells = 4_194_304;

    /// <summary>The most places of demand.</summary>
    public const int DemandPlaces = RasterCells;

    /// <summary>The largest file that is read.</summary>
    public const int FileBytes = 96 << 20;

    /// <summary>The most bytes that an archive may unpack to.</summary>
    public const int UnpackedBytes = 512 << 20;

    /// <summary>The most entries in an archive.</summary>
    public const int ArchiveEntries = 2000;

    /// <summary>The most characters in a formula.</summary>
    public const int FormulaLength = 10_000;

    /// <summary>The deepest nesting in a formula or a file.</summary>
    public const int Nesting = 100;

    /// <summary>The largest coordinate.</summary>
    public const double Magnitude = 1e15;

    /// <summary>The highest latitude, in degrees.</summary>
    public const double Latitude = 85;

    public static void Require(double amount, long limit, string what, string? place = null)
    {
        if (amount > limit)
            throw new InputException(Invariant($"{amount:N0} {what} are over the limit of {limit:N0}"), place);
    }

    public static void RequireCoordinate(double value)
    {
        if (!(Math.Abs(value) <= Magnitude))
        {
            throw new InputException(
                Invariant($"the coordinate {value} is not a number within the limit of ±{Magnitude:0e0}")
            );
        }
    }
}
