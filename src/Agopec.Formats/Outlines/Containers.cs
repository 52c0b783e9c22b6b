using Agopec.Core.Regions;

namespace Agopec.Formats.Outlines;

/// <summary>Makes a container of what a file holds.</summary>
internal static class Containers
{
    /// <summary>The container, and the holes in it that are true circles or lines.</summary>
    public static (Shape Container, Shape[] Holes) Of(Outline outline, LineRules rules, Action<string> warn)
    {
        if (outline.Circle is { } disc)
            return (Shape.Circle(disc.Centre.X, disc.Centre.Y, disc.Radius), []);
        var tolerances = Tolerances.For(outline.Traces, rules);
        var (closed, strays) = LineJoiner.Join(outline.Traces, tolerances, throughJunctions: true, warn);
        var loops = new Loops(closed, tolerances, areObstacles: false, warn);
        var (looped, holes) = loops.AsContainer();
        var filled = outline.Polygons.Count > 0 ? PolygonRepair.Build(outline.Polygons, warn) : null;

        var (copies, open) = Sort(strays, closed, tolerances);
        if (filled is null && (looped is null || !rules.IgnoresOpen))
            BrokenLoops.RequireNone(open, looped is null ? null : () => loops.Area!, tolerances);
        if (open.Count > 0)
            warn(
                $"{open.Count} open line(s), such as the one from {open[0].Points[0]} to {open[0].Points[^1]}, bound no area and are left out; to keep clear of lines, give them as holes"
            );

        var container =
            filled is not null && looped is not null
                ? new(Polygons.Union([filled.Polygons!, looped.Polygons ?? loops.Area!]))
                : filled
                    ?? looped
                    ?? throw new InputException("found no polygon and no closed line, so there is no area to pack");
        if (copies.Count == 0)
            return (container, holes);
        warn(
            $"{copies.Count} line(s) are drawn twice, a hair apart, and both are kept clear of (the first is at {copies[0].Points[0]})"
        );
        return (
            container,
            [.. holes, .. new Obstacles(container, Crs.Plane, setback: 0, warn).Of(new() { Traces = copies }, rules)]
        );
    }

    /// <summary>The lines that run beside a loop, and the others joined end to end.</summary>
    private static (List<Trace> Copies, List<Trace> Open) Sort(
        List<Trace> strays,
        List<Trace> loops,
        Tolerances tolerances
    )
    {
        if (strays.Count == 0)
            return ([], []);
        var index = new LineIndex(loops);
        var isCopy = strays.ToLookup(line => index.Covers(line, tolerances.Gap));
        var open = new LineGraph(LineCopies.Removed(isCopy[false], tolerances.Gap), tolerances.Rounding).Chains();
        return ([.. isCopy[true]], open);
    }
}
