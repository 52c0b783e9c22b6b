using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Sizes.Soft;
using Agopec.Core.Verification;

namespace Agopec.Core.Sizes;

/// <summary>
/// A strip of least height. Its width is given, so overlaps cannot be scaled away: the soft circles swell a little as
/// they harden, and any that still overlap are lifted.
/// </summary>
internal sealed class OpenStrip(Domain domain, double width) : SizesModel(domain, growth: domain.Gap / 2)
{
    /// <summary>The density at which the search begins.</summary>
    private const double FirstDensity = 0.8;

    /// <summary>Circles end this many roundings apart, so that they are also apart in exact arithmetic.</summary>
    private const double SpareRoundings = 2;

    /// <summary>A row that is too wide by this share still counts as fitting; its circles are lifted a hair.</summary>
    private const double RowRounding = 1e-12;

    public override double Unit => TypicalRadius;

    public override double LastPressure => 1e-9;

    public override double SwellingPerPressure => 0.5 * Sizes[0];

    private double HalfWidth => (width / 2 - Domain.OuterMargin) / Unit;

    public override SoftWalls NewWalls() =>
        new StripWalls(HalfWidth)
        {
            FirstExtent = Math.Max(Sizes[0], Sizes.Length * Math.PI / FirstDensity / (4 * HalfWidth)),
        };

    /// <summary>For equal circles, the lowest of the layouts in staggered rows.</summary>
    public override Layout? Regular()
    {
        if (Sizes[0] != Sizes[^1])
            return null;

        // Every row is full and shifted by what is left of the width, or the rows are spread from wall to wall.
        var across = (int)Math.Min(HalfWidth * (1 + RowRounding), Sizes.Length);
        var span = Math.Max(0, 2 * HalfWidth - 2);
        var shifted = Rows(across, across, 2, Math.Clamp(span - 2 * (across - 1), 0, across == 1 ? 2 : 1));
        var spread = Enumerable
            .Range(2 * across - 2, 3)
            .Where(columns => columns > 2 && span / (columns - 1) >= 1 - RowRounding)
            .Select(columns => Rows((columns + 1) / 2, columns / 2, 2 * span / (columns - 1), span / (columns - 1)));
        return spread.Prepend(shifted).MinBy(layout => layout.Extent);
    }

    public override double Extent(double measured) => (measured / 2 - Domain.OuterMargin) / Unit;

    protected override Point InUnits(Point centre, double measured) =>
        1 / Unit * (centre - 0.5 * new Point(width, measured));

    protected override Point[] Hard(Point[] centres)
    {
        var floor = centres.Select((centre, circle) => Unit * centre.Y - Radii[circle]).Min();
        var spare =
            SpareRoundings
            * ListVerifier.RoundingShare
            * (width + Unit * Box.Around(centres).Height + 2 * Radii[0] + Domain.Gap);

        // Each circle that is in place, with the highest top of all up to it.
        List<(int Circle, double Skyline)> settled = [];
        var hard = new Point[centres.Length];
        foreach (var circle in Enumerable.Range(0, centres.Length).OrderBy(circle => centres[circle].Y))
        {
            var side = Math.Min(width / 2, Radii[circle] + Domain.Margin + spare);
            var x = Math.Clamp(Unit * centres[circle].X + width / 2, side, width - side);
            var y = Unit * centres[circle].Y - floor + Domain.Margin + spare;
            for (
                var rank = settled.Count - 1;
                rank >= 0 && settled[rank].Skyline + Domain.Gap + spare > y - Radii[circle];
                rank--
            )
            {
                var other = settled[rank].Circle;
                var apart = Radii[circle] + Radii[other] + Domain.Gap + spare;
                if ((new Point(x, y) - hard[other]).Length >= apart)
                    continue;
                y =
                    Math.Max(y, hard[other].Y + Math.Sqrt(apart * apart - (x - hard[other].X) * (x - hard[other].X)))
                    + spare;
                rank = settled.Count;
            }
            hard[circle] = new(x, y);
            settled.Add((circle, Math.Max(y + Radii[circle], settled is [.., var last] ? last.Skyline : 0)));
        }
        return hard;
    }

    /// <summary>Rows that take turns to have so many circles, at a pitch, and every other one shifted.</summary>
    private Layout Rows(int even, int odd, double pitch, double shift)
    {
        var rise = Math.Max(1, Math.Sqrt(Math.Max(0, 4 - shift * shift)));
        var rows = Enumerable
            .Range(0, Sizes.Length)
            .SelectMany(row =>
                Enumerable
                    .Range(0, row % 2 == 0 ? even : odd)
                    .Select(column => new Point(1 - HalfWidth + column * pitch + row % 2 * shift, row * rise))
            );
        Point[] centres = [.. rows.Take(Sizes.Length)];
        var half = centres[^1].Y / 2;
        return new(Array.ConvertAll(centres, centre => centre - new Point(0, half)), half + 1, 0);
    }
}
