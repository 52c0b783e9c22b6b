namespace Agopec.Core.Basics;

/// <summary>The sizes past which input is refused. docs/formats.md lists them for users.</summary>
internal static class Limits
{
    public const int Circles = 250_000;
    public const int Vertices = 1_000_000;
    public const int SweepCounts = 10_000;
    public const int Holes = 10_000;
    public const int RasterCells = 4_194_304;
    public const int FileBytes = 96 << 20;
    public const int UnpackedBytes = 512 << 20;
    public const int ArchiveEntries = 2000;
    public const int FormulaLength = 10_000;
    public const int Nesting = 100;
    public const double Magnitude = 1e15;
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
