namespace Agopec.Formats.Outlines;

/// <summary>A packing's numbers with all their digits, which doubles may not hold.</summary>
/// <param name="X">Each centre's x.</param>
/// <param name="Y">Each centre's y.</param>
/// <param name="Radii">The radii that are claimed.</param>
/// <param name="Spacing">The spacing that is claimed.</param>
/// <param name="Problem">The text of the problem, if the file holds one.</param>
internal sealed record WrittenDigits(
    string[] X,
    string[] Y,
    string[] Radii,
    string? Spacing = null,
    string? Problem = null
);
