using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Problems;

/// <summary>Gives drawings in pixels their real size, once it is known whether the problem needs one.</summary>
internal static class PixelSizes
{
    /// <summary>The pixels in an inch in CSS, and so in browsers and in Inkscape since 0.92.</summary>
    private const double UsualDpi = 96;

    /// <summary>The fewest pixels in an inch that are taken.</summary>
    private const double LeastDpi = 1e-3;

    /// <summary>The most pixels in an inch that are taken.</summary>
    private const double MostDpi = 1e6;

    public static void Settle(ProblemDraft draft, Action<string> warn)
    {
        if (draft.Dpi is not (null or (>= LeastDpi and <= MostDpi)))
            throw new InputException(
                Invariant($"expected the pixels in an inch, such as 96, but found {draft.Dpi}"),
                "dpi"
            );
        List<Part> parts = [.. draft.Holes.Prepend(draft.Container).OfType<Part>()];
        if (!parts.Exists(part => part.Outline.IsInPixels))
        {
            if (draft.Dpi is not null)
                warn("dpi: no file is in pixels, so it is not used");
            return;
        }

        // A unit that is stated for a container in pixels says what they are, and so what those of its holes are.
        var isStated =
            draft.Container?.Outline.IsInPixels == true && (draft.Unit is not null || draft.System is not null);
        var hasUnits =
            draft.Unit is not null
            || draft.Quantities.Any(quantity => quantity.LengthUnit is not null)
            || parts.Exists(part => part.Outline.System is { IsOnEarth: false });
        var dpi = draft.Dpi ?? (hasUnits && !isStated ? UsualDpi : null);
        var unit = (draft.Container?.Outline.IsInPixels == true ? draft.Unit : null) ?? LengthUnit.Millimetre;

        draft.Container = draft.Container is { } container ? Sized(container) : null;
        for (var hole = 0; hole < draft.Holes.Count; hole++)
            draft.Holes[hole] = Sized(draft.Holes[hole]);

        Part Sized(Part part)
        {
            if (!part.Outline.IsInPixels)
                return part;
            var outline = dpi is { } known ? InUnit(part.Outline, known, unit) : part.Outline;
            if (draft.Dpi is not null)
                return part with { Outline = outline };
            var assumption = dpi is null
                ? "so its lengths are pixels; --dpi gives their size"
                : Invariant(
                    $"so it is taken at {dpi} pixels to the inch; Illustrator's have 72, and old Inkscape's 90: say so with --dpi"
                );
            return part with
            {
                Outline = outline with
                {
                    Warnings =
                    [
                        .. outline.Warnings,
                        $"the drawing has no real size, such as width=\"400mm\", {assumption}",
                    ],
                },
            };
        }
    }

    private static Outline InUnit(Outline outline, double dpi, LengthUnit unit)
    {
        var pixels = CoordinateSystem.Plane(new("px", LengthUnit.Inch.Metres / dpi));
        var real = CoordinateSystem.Plane(unit);
        return outline.Converted(new(pixels, real)) with { System = real, IsInPixels = false };
    }
}
