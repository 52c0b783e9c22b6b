using System.Globalization;
using System.Text.RegularExpressions;

namespace Agopec.Contracts;

/// <summary>
/// The names of a sweep's studies. A row's is <c>SWEEP/n=N</c>. A seeded study, which starts from other rows' packings
/// and is deleted once the row has its result, is <c>SWEEP/n=N/seeded-WORD</c>.
/// </summary>
internal static partial class SweepName
{
    /// <summary>Refuses a name that would be too long for the sweep's studies.</summary>
    public static string Checked(string sweep, int largestCount)
    {
        StudyName.Checked(SeededFromAbove(StudyName.Checked(sweep), largestCount));
        return sweep;
    }

    public static string Row(string sweep, int count) => $"{sweep}/n={count}";

    public static string SeededByNeighbours(string sweep, int count) => $"{Row(sweep, count)}/seeded-near";

    public static string SeededFromAbove(string sweep, int count) => $"{Row(sweep, count)}/seeded-above";

    /// <summary>The sweep and the count that a study belongs to; null if it stands alone.</summary>
    public static SweepPart? PartOf(string study) =>
        Part.Match(study) is { Success: true, Groups: var groups }
            ? new(
                study,
                groups["sweep"].Value,
                int.Parse(groups["count"].Value, CultureInfo.InvariantCulture),
                IsRow: !groups["seeded"].Success
            )
            : null;

    /// <summary>Those of these studies that belong to a sweep.</summary>
    public static List<SweepPart> Parts(string sweep, IEnumerable<string> studies) =>
        [.. studies.Select(PartOf).OfType<SweepPart>().Where(part => part.Sweep == sweep)];

    [GeneratedRegex("^(?<sweep>.+)/n=(?<count>[1-9][0-9]{0,5})(?<seeded>/seeded-[a-z0-9]+)?$")]
    private static partial Regex Part { get; }
}

/// <summary>A study of a sweep: a row, or a seeded study.</summary>
internal sealed record SweepPart(string Study, string Sweep, int Count, bool IsRow);
