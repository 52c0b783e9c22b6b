using Agopec.Core.Regions;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Joins loose lines into loops. Ends that coincide are joined first, and then ever wider gaps among what is left, so
/// that a wide tolerance does no harm to fine detail.
/// </summary>
internal static class LineJoiner
{
    /// <summary>The factor by which the reach grows from one pass to the next.</summary>
    private const double Growth = 3;

    /// <summary>A loop whose area is under this share of its squared length may be a line and its copy.</summary>
    private const double LeastRoundness = 0.005;

    /// <summary>The loops, and those of the given lines that do not lie on one.</summary>
    /// <param name="lines">Open and closed lines.</param>
    /// <param name="tolerances">How near ends must be.</param>
    /// <param name="throughJunctions">Whether a network of lines bounds an area, as roads do not.</param>
    /// <param name="warn">Told of the gaps that were closed.</param>
    public static (List<Trace> Loops, List<Trace> Strays) Join(
        List<Trace> lines,
        Tolerances tolerances,
        bool throughJunctions,
        Action<string> warn
    )
    {
        var loops = lines.FindAll(line => line.IsClosed);
        var loose = lines.FindAll(line => !line.IsClosed && line.Length > 0);
        if (loose.Count == 0)
            return (loops, []);

        // A plain loop may share a side with another, so it is taken before copies are looked for.
        var graph = new LineGraph(loose, tolerances.Rounding);
        loops.AddRange(graph.TakeLoops(throughJunctions: false));
        var left = graph.Chains();
        if (left.Count == 0)
            return (loops, []);
        foreach (var reach in Reaches(tolerances))
        {
            graph = new(LineCopies.Removed(left, reach), reach);
            loops.AddRange(graph.TakeLoops(throughJunctions));
            left = graph.Chains();
        }

        // Narrower passes may have chained a line to the wrong copy of its neighbour, so the widest starts afresh.
        graph = new(LineCopies.Removed(Off(loops, loose, tolerances.Gap), tolerances.Gap), tolerances.Gap);
        loops.AddRange(graph.TakeLoops(throughJunctions));

        if (tolerances.Rules.Tolerance is not null)
            loops.AddRange(WithWideGaps(Off(loops, loose, tolerances.Rounding), tolerances));

        var bridged = loops.Select(loop => loop.WidestGap).Where(gap => gap.Width > tolerances.Rounding).ToList();
        if (bridged.Count > 0)
        {
            var (width, place) = bridged.MaxBy(gap => gap.Width);
            warn(
                Invariant(
                    $"gaps in {bridged.Count} outline(s) are closed; the widest is {tolerances.Rules.GapInWords(width)}, at {place}"
                )
            );
        }
        return (loops, Off(loops, loose, tolerances.Rounding));
    }

    /// <summary>
    /// The loops that a tolerance closes which is not much smaller than they are. At such a reach their sides pass for
    /// copies of each other.
    /// </summary>
    private static IEnumerable<Trace> WithWideGaps(List<Trace> lines, Tolerances tolerances) =>
        NearestEnds
            .Joined(new LineGraph(LineCopies.Removed(lines, tolerances.Rounding), tolerances.Rounding).Chains(), _ =>
                tolerances.Gap
            )
            .Where(loop =>
                loop.IsClosed
                && loop.Length > 3 * loop.WidestGap.Width
                && Math.Abs(Polygons.SignedArea(loop.Points)) > LeastRoundness * loop.Length * loop.Length
            );

    private static List<Trace> Off(List<Trace> loops, List<Trace> lines, double reach)
    {
        var index = new LineIndex(loops);
        return lines.FindAll(line => !index.Covers(line, reach));
    }

    private static IEnumerable<double> Reaches(Tolerances tolerances)
    {
        for (var reach = tolerances.Rounding; reach < tolerances.Gap; reach *= Growth)
            yield return reach;
        yield return tolerances.Gap;
    }
}
