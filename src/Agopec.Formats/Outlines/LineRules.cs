namespace Agopec.Formats.Outlines;

/// <summary>What a user has said about lines that do not close.</summary>
/// <param name="Tolerance">The widest gap that is closed, in the coordinates' unit; null for the usual one.</param>
/// <param name="IgnoresOpen">Whether open lines are left out of a container even if they may be a cut-out.</param>
internal sealed record LineRules(double? Tolerance = null, bool IgnoresOpen = false)
{
    /// <summary>Words a gap in the unit of the tolerance.</summary>
    public Func<double, string> GapInWords { get; init; } = gap => Invariant($"{gap:G3}");
}
