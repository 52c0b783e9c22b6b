using System.Xml.Linq;

namespace Agopec.Formats.Pictures;

/// <summary>Writes SVG through an XML library, so that text in it stays text.</summary>
internal static class SvgWriter
{
    /// <summary>The blank border round a picture, in pixels.</summary>
    private const double Pad = 24;

    /// <summary>The height of the key below it, in pixels.</summary>
    private const double KeyHeight = 70;

    /// <summary>The legend under several drawings is this many times its usual size.</summary>
    private const double SheetLegendScale = 1.6;

    /// <summary>A font's size over the mean width of its letters.</summary>
    private const double LetterAspect = 1.9;

    /// <summary>A caption may be this wide, however narrow its drawing is.</summary>
    private const double LeastCaptionWidth = 660;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>A drawing, at its real size if it has one.</summary>
    public static string Write(Drawing drawing, params string[] stamp)
    {
        var (width, height) = Size(drawing);
        var metadata = Element("metadata").With(new XText(string.Join('\n', stamp)));
        var page = Page(width, height, drawing.Caption, metadata, Group(drawing, "region"));
        if (drawing.Millimetres is { } scale)
        {
            page.SetAttributeValue("width", Invariant($"{Math.Round(width, 2) * scale:G12}mm"));
            page.SetAttributeValue("height", Invariant($"{Math.Round(height, 2) * scale:G12}mm"));
        }
        return page + "\n";
    }

    /// <summary>Several drawings on one page, in rows, with the legend once.</summary>
    public static string Sheet(IReadOnlyList<Drawing> drawings)
    {
        var columns = (int)Math.Ceiling(Math.Sqrt(drawings.Count));
        var (width, height) = Size(drawings[0] with { Legend = [] });
        var rows = (drawings.Count + columns - 1) / columns;
        var panels = drawings.Select(
            (drawing, k) =>
                Element("g", ("transform", Invariant($"translate({k % columns * width} {k / columns * height})")))
                    .With(Group(drawing with { Legend = [] }, $"region{k}", captionSize: 36))
        );
        var legend = Element(
                "g",
                ("transform", Invariant($"translate({Pad} {rows * height}) scale({SheetLegendScale})"))
            )
            .With(Legend(drawings[0], 0));
        return Document(
            columns * width,
            rows * height + (drawings[0].Legend.Count > 0 ? 130 : 0),
            "Packings",
            [.. panels, legend]
        );
    }

    public static string Document(double width, double height, string title, params XElement[] content) =>
        Page(width, height, title, content) + "\n";

    private static XElement Page(double width, double height, string title, params XElement[] content) =>
        Element(
                "svg",
                ("viewBox", Invariant($"0 0 {width:0.##} {height:0.##}")),
                ("width", Math.Ceiling(width)),
                ("height", Math.Ceiling(height)),
                ("font-family", "Helvetica, Arial, 'DejaVu Sans', sans-serif")
            )
            .With([
                new XElement(Namespace + "title", title),
                Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#ffffff")),
                .. content,
            ]);

    public static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(
            Namespace + name,
            attributes
                .Where(each => each.Value is not null)
                .Select(each => new XAttribute(
                    each.Name,
                    each.Value is double number ? Math.Round(number, 3) : each.Value!
                ))
        );

    public static XElement Label(string text, double x, double y, double size, string anchor = "start", string colour = Palette.Ink) =>
        Element("text", ("x", x), ("y", y), ("font-size", size), ("text-anchor", anchor), ("fill", colour))
            .With([new XText(text)]);

    public static XElement With(this XElement parent, params IEnumerable<XNode> children)
    {
        parent.Add(children);
        return parent;
    }

    private static (double Width, double Height) Size(Drawing drawing) =>
        (
            Math.Max(drawing.Width, 660) + 2 * Pad,
            drawing.Height + 2 * Pad + 44 + KeyHeight + (drawing.Legend.Count > 0 ? 76 : 0)
        );

    private static XElement Group(Drawing drawing, string clip, double captionSize = 22)
    {
        var map = Element(
                "g",
                ("transform", Invariant($"translate({(Math.Max(drawing.Width, 660) - drawing.Width) / 2:0.##} 0)")),
                ("fill-rule", "evenodd"),
                ("stroke-linejoin", "round")
            )
            .With([
                Element("clipPath", ("id", clip)).With(Element("path", ("d", drawing.Clip), ("clip-rule", "evenodd"))),
                .. drawing
                    .Layers.Where(layer => layer.Paths.Count + layer.Circles.Count > 0)
                    .Select(layer => Shapes(layer, clip)),
                .. drawing.Labels.Select(label =>
                    Label(label.Text, label.X, label.Y + label.Height / 3, label.Height, "middle", label.Colour)
                ),
            ]);
        return Element("g", ("transform", $"translate({Pad} {Pad})"))
            .With([
                map,
                Label(
                    drawing.Caption,
                    0,
                    drawing.Height + 18 + captionSize,
                    Math.Min(
                        captionSize,
                        LetterAspect * Math.Max(drawing.Width, LeastCaptionWidth) / Math.Max(1, drawing.Caption.Length)
                    )
                ),
                .. Key(drawing.Key, drawing.Height + 72),
                .. ScaleBar(drawing, drawing.Height + 104),
                .. Legend(drawing, drawing.Height + 60 + KeyHeight),
            ]);
    }

    private static XElement Shapes(Layer layer, string clip) =>
        Element(
                "g",
                ("class", layer.Name),
                ("fill", layer.Fill ?? "none"),
                ("fill-opacity", layer.FillOpacity < 1 ? layer.FillOpacity : null),
                ("stroke", layer.Stroke),
                ("stroke-width", layer.Stroke is null ? null : layer.StrokeWidth),
                ("clip-path", layer.Clipped ? $"url(#{clip})" : null)
            )
            .With([
                .. layer.Paths.Select(path => Element("path", ("d", path))),
                .. layer.Circles.Select(c => Element("circle", ("cx", c[0]), ("cy", c[1]), ("r", c[2]))),
            ]);

    private static IEnumerable<XElement> Key(IReadOnlyList<KeyEntry> entries, double middle)
    {
        var left = 0.0;
        foreach (var (fill, stroke, meaning) in entries)
        {
            yield return Element(
                "circle",
                ("cx", left + 9),
                ("cy", middle),
                ("r", 8),
                ("fill", fill),
                ("stroke", stroke)
            );
            yield return Label(meaning, left + 24, middle + 6, 17);
            left += 44 + 8.5 * meaning.Length;
        }
    }

    /// <summary>A bar of a round length, up to a quarter of the picture.</summary>
    private static IEnumerable<XElement> ScaleBar(Drawing drawing, double middle)
    {
        var longest = 250 * drawing.UnitLength;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        var length = new[] { 5 * decade, 2 * decade, decade }.First(round => round <= longest * (1 + 1e-9));
        var label =
            drawing.Unit == "m" && length >= 1000
                ? Invariant($"{length / 1000:G6} km")
                : Invariant($"{length:G6} {drawing.Unit}");
        var width = length / drawing.UnitLength;
        yield return Element(
            "path",
            ("class", "scale"),
            ("d", Invariant($"M0 {middle - 6:0.##}v6h{width:0.##}v-6")),
            ("fill", "none"),
            ("stroke", "#1d2b3a"),
            ("stroke-width", 2)
        );
        yield return Label(label.TrimEnd(), width + 10, middle + 3, 17);
    }

    private static IEnumerable<XElement> Legend(Drawing drawing, double top)
    {
        const double left = 14;
        const double width = 600;
        var swatches = drawing.Legend;
        if (swatches.Count == 0)
            yield break;

        var step = width / swatches.Count;
        yield return Label(drawing.LegendTitle, 0, top + 10, 17);
        foreach (var (band, swatch) in swatches.Index())
        {
            yield return Element("rect", ("x", left + band * step), ("y", top + 20), ("width", step + 0.5), ("height", 16), ("fill", swatch.Colour));
            yield return Label(Rounded(swatch.From), left + band * step, top + 55, 15, "middle");
        }

        if (swatches[^1].To is { } end)
            yield return Label(Rounded(end), left + width, top + 55, 15, "middle");

        static string Rounded(double value) => value is >= 1000 and < 1e7 ? Invariant($"{value:F0}") : Invariant($"{value:G3}");
    }
}
