using System.Xml.Linq;
using static Agopec.Formats.Pictures.SvgWriter;

namespace Agopec.Formats.Pictures;

/// <summary>
/// A plot of density against the number of circles, with the records' densities where they are known.
/// </summary>
internal static class DensityPlot
{
    /// <summary>The left edge of the axes, in pixels.</summary>
    private const double Left = 90;

    /// <summary>The right edge of the axes.</summary>
    private const double Right = 960;

    /// <summary>The top edge of the axes.</summary>
    private const double Top = 50;

    /// <summary>The bottom edge of the axes.</summary>
    private const double Bottom = 520;
    private const string Ours = "#1f4e79";
    private const string Theirs = "#c2571a";

    public static string Write(IReadOnlyList<(int Count, double Density, double? Record)> rows, string name)
    {
        var logarithmic = rows[^1].Count > 30 * rows[0].Count && rows[^1].Count > 10 * rows.Count;
        var densities = rows.SelectMany(row => new[] { row.Density, row.Record ?? row.Density }).ToList();
        var levels = Ticks(densities.Min() - 0.002, densities.Max() + 0.002, 0);
        var counts = logarithmic
            ? Decades(rows[0].Count, rows[^1].Count)
            : Ticks(rows[0].Count - 0.01, rows[^1].Count + 0.01, 1);
        List<XElement> parts =
        [
            Label("n", (Left + Right) / 2, Bottom + 62, 20, "middle"),
            Label(name, Left - 70, Top - 22, 20),
        ];
        foreach (var level in levels)
        {
            parts.AddRange(
                Rule(Left, Y(level), Right, Y(level)),
                Label(Invariant($"{level:0.####}"), Left - 10, Y(level) + 6, 17, "end")
            );
        }
        foreach (var count in counts)
        {
            parts.AddRange(
                Rule(X(count), Bottom, X(count), Bottom + 7),
                Label(Invariant($"{count}"), X(count), Bottom + 30, 17, "middle")
            );
        }
        parts.Add(
            Element(
                "polyline",
                ("points", string.Join(' ', rows.Select(row => Invariant($"{X(row.Count):F1},{Y(row.Density):F1}")))),
                ("fill", "none"),
                ("stroke", Ours),
                ("stroke-width", 1.6)
            )
        );
        parts.AddRange(rows.Select(row => Dot(X(row.Count), Y(row.Density))));
        parts.AddRange(
            rows.Where(row => row.Record is not null).Select(row => Ring(X(row.Count), Y(row.Record!.Value)))
        );
        if (rows.Any(row => row.Record is not null))
        {
            parts.AddRange(
                Dot(Right - 250, Top - 28),
                Label("this sweep", Right - 238, Top - 22, 17),
                Ring(Right - 110, Top - 28),
                Label("the table", Right - 96, Top - 22, 17)
            );
        }
        return Document(1000, 600, $"{name} against n", [.. parts]);

        double X(double count) =>
            Left
            + (Right - Left)
                * (
                    logarithmic
                        ? Math.Log(count / counts[0], counts[^1] / counts[0])
                        : (count - counts[0]) / (counts[^1] - counts[0])
                );

        double Y(double density) => Bottom - (Bottom - Top) * (density - levels[0]) / (levels[^1] - levels[0]);
    }

    private static XElement Rule(double x1, double y1, double x2, double y2) =>
        Element("line", ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", "#d5d9de"));

    private static XElement Dot(double x, double y) =>
        Element("circle", ("cx", x), ("cy", y), ("r", 3.5), ("fill", Ours));

    private static XElement Ring(double x, double y) =>
        Element(
            "circle",
            ("cx", x),
            ("cy", y),
            ("r", 6.5),
            ("fill", "none"),
            ("stroke", Theirs),
            ("stroke-width", 1.5)
        );

    /// <summary>Round values that cover a range in at most about eight steps.</summary>
    private static double[] Ticks(double low, double high, double leastStep)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 8)));
        var step = Math.Max(
            leastStep,
            new[] { decade, 2 * decade, 5 * decade, 10 * decade }.First(size => size >= (high - low) / 8)
        );
        return
        [
            .. Enumerable
                .Range((int)Math.Floor(low / step), (int)(Math.Ceiling(high / step) - Math.Floor(low / step)) + 1)
                .Select(k => k * step),
        ];
    }

    private static double[] Decades(double low, double high)
    {
        double[] round =
        [
            .. Enumerable
                .Range(0, 19)
                .Select(k =>
                    Math.Pow(10, k / 3)
                    * (
                        k % 3 == 0 ? 1
                        : k % 3 == 1 ? 2
                        : 5
                    )
                ),
        ];
        return round[
            Array.FindLastIndex(round, value => value <= low)..(Array.FindIndex(round, value => value >= high) + 1)
        ];
    }
}
