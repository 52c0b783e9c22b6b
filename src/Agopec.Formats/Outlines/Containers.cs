using Agopec.Core.Regions;

namespace Agopec.Formats.Outlines;

/// <summary>Makes a container of what a file holds.</summary>
internal static class Containers
{
    /// <summary>A line whose ends are closer than this share of its length was meant to be a loop.</summary>
    private const double NearlyClosed = 0.05;

    /// <summary>The container, and any holes in it that are true circles.</summary>
    public static (Shape Container, Shape[] Holes) Of(Outline outline, Action<string> warn)
    {
        if (outline.Circle is { } disc)
            return (Shape.Circle(disc.Centre.X, disc.Centre.Y, disc.Radius), []);
        var lines = LineJoiner.Joined(outline.Traces);
        var open = lines.FindAll(line => !line.IsClosed);
        var (looped, holes) = new Loops(lines.Except(open), warn).AsContainer();
        var filled = outline.Polygons.Count > 0 ? PolygonRepair.Build(outline.Polygons, warn) : null;
        if (filled is null)
            RequireNoBrokenLoop(open, looped);
        if (open.Count > 0)
            warn(
                $"{open.Count} open line(s), such as the one from {open[0].Points[0]} to {open[0].Points[^1]}, bound no area and are left out; to keep clear of lines, give them as holes"
            );
        if (filled is null || looped is null)
            return (
                filled
                    ?? looped
                    ?? throw new InputException("found no polygon and no closed line, so there is no area to pack"),
                holes
            );
        var flattened = looped.Polygons
            ?? PolygonRepair
                .Build(
                    [
                        [lines.First(line => line.Circle == looped.Disc).Ring(inside: true)],
                    ],
                    warn
                )
                .Polygons!;
        return (new(Polygons.Union([filled.Polygons!, flattened])), holes);
    }

    /// <summary>
    /// Leaving out a broken outline would pack its holes, and leaving out a broken hole would pack over it.
    /// </summary>
    private static void RequireNoBrokenLoop(List<Trace> open, Shape? looped)
    {
        var broken = looped is null
            ? open.MaxBy(line => line.Length)
            : open.Find(line => (line.Points[0] - line.Points[^1]).Length < NearlyClosed * line.Length);
        var surround =
            looped is not null
            && open.Count > 1
            && Box.Around(open.SelectMany(line => line.Points)).Covers(looped.Bounds.Grown(looped.Bounds.Size / 2));
        broken ??= surround ? open.MaxBy(line => line.Length) : null;
        if (broken is not null)
            throw new InputException(
                $"a line does not close, so it bounds no area: it ends, or meets several others, at {broken.Points[0]} and at {broken.Points[^1]}"
            );
    }
}
