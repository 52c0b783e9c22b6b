using System.Xml.Linq;

namespace Agopec.Formats.Pictures;

/// <summary>Writes SVG through an XML library, so that text in it stays text.</summary>
internal static class SvgWriter
{
    /// <summary>The blank border round a picture, in pixels.</summary>
    private const double Pad = 24;

    /// <summary>The height of a line of the key, in pixels.</summary>
    private const double KeyLine = 28;

    /// <summary>The height of the colour bar with its title and its numbers.</summary>
    private const double LegendHeight = 66;

    /// <summary>The size of a caption's letters.</summary>
    private const double CaptionSize = 22;

    /// <summary>The size of a caption's letters on a sheet of several drawings.</summary>
    private const double SheetCaptionSize = 36;

    /// <summary>The height that a title takes, of which its letters have three fifths.</summary>
    private const double TitleHeight = 50;

    /// <summary>A sheet's key grows by this much for each column of drawings.</summary>
    private const double SheetKeyShare = 0.7;

    /// <summary>A font's size over the mean width of its letters.</summary>
    private const double LetterAspect = 1.9;

    /// <summary>A caption may be this wide, however narrow its drawing is.</summary>
    private const double LeastCaptionWidth = 660;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>A drawing, at its real size if it has one.</summary>
    public static string Write(Drawing drawing, params string[] stamp)
    {
        var top = Pad + (drawing.Title is null ? 0 : TitleHeight);
        var keyTop = top + drawing.Height + 2 * CaptionSize + 6;
        var (key, keyHeight) = Explanation(drawing, MapWidth(drawing));
        var (width, height) = (MapWidth(drawing) + 2 * Pad, keyTop + keyHeight + Pad);
        var metadata = Element("metadata").With(new XText(string.Join('\n', stamp)));
        var page = Page(
            width,
            height,
            drawing.Title ?? drawing.Caption,
            metadata,
            At(Pad, Pad, Heading(drawing.Title, MapWidth(drawing))),
            At(Pad, top, Panel(drawing, "region", CaptionSize)),
            At(Pad, keyTop, key)
        );
        if (drawing.Millimetres is { } scale)
        {
            page.SetAttributeValue("width", Invariant($"{Math.Round(width, 2) * scale:G12}mm"));
            page.SetAttributeValue("height", Invariant($"{Math.Round(height, 2) * scale:G12}mm"));
        }
        return page + "\n";
    }

    /// <summary>Several drawings on one page, in rows, with one key for all.</summary>
    public static string Sheet(IReadOnlyList<Drawing> drawings, string? title)
    {
        var columns = (int)Math.Ceiling(Math.Sqrt(drawings.Count));
        var rows = (drawings.Count + columns - 1) / columns;
        var (width, height) = (MapWidth(drawings[0]) + 2 * Pad, drawings[0].Height + 2 * Pad + 2 * SheetCaptionSize);
        var scale = Math.Max(1, columns * SheetKeyShare);
        var top = title is null ? 0 : scale * TitleHeight;
        var panels = drawings.Select(
            (drawing, k) =>
                At(
                    k % columns * width + Pad,
                    top + k / columns * height + Pad,
                    Panel(drawing, $"region{k}", SheetCaptionSize)
                )
        );
        var common = drawings[0] with
        {
            Key = [.. drawings.SelectMany(drawing => drawing.Key).DistinctBy(entry => entry.Meaning)],
            UnitLength = drawings[0].UnitLength * scale,
        };
        var (key, keyHeight) = Explanation(common, (columns * width - 2 * Pad) / scale);
        return Document(
            columns * width,
            top + rows * height + scale * keyHeight + Pad,
            title ?? "A sweep",
            [
                At(Pad, Pad, Heading(title, columns * width / scale), scale),
                .. panels,
                At(Pad, top + rows * height, key, scale),
            ]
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

    public static XElement Label(
        string text,
        double x,
        double y,
        double size,
        string anchor = "start",
        string colour = Palette.Ink
    ) =>
        Element("text", ("x", x), ("y", y), ("font-size", size), ("text-anchor", anchor), ("fill", colour))
            .With([new XText(text)]);

    public static XElement With(this XElement parent, params IEnumerable<XNode> children)
    {
        parent.Add(children);
        return parent;
    }

    private static double MapWidth(Drawing drawing) => Math.Max(drawing.Width, LeastCaptionWidth);

    private static XElement At(double left, double top, IEnumerable<XElement> content, double scale = 1) =>
        Element(
                "g",
                (
                    "transform",
                    Invariant(
                        $"translate({left:0.##} {top:0.##}){(scale == 1 ? "" : Invariant($" scale({scale:0.###})"))}"
                    )
                )
            )
            .With(content);

    /// <summary>The size of letters, lowered as far as it takes for a text to fit a width.</summary>
    private static double Fitting(double size, string text, double width) =>
        Math.Min(size, LetterAspect * width / Math.Max(1, text.Length));

    private static XElement[] Heading(string? title, double width) =>
        title is null ? [] : [Label(title, 0, 0.55 * TitleHeight, Fitting(0.6 * TitleHeight, title, 0.92 * width))];

    /// <summary>The key, the scale bar and the colour bar, and the height that they take.</summary>
    private static (List<XElement> Parts, double Height) Explanation(Drawing drawing, double width)
    {
        var (parts, height) = Key(drawing.Key, width);
        parts.AddRange(ScaleBar(drawing, height + KeyLine * 0.7));
        parts.AddRange(Legend(drawing, height + KeyLine + 10));
        return (parts, height + KeyLine + (drawing.Legend.Count > 0 ? LegendHeight : 0));
    }

    /// <summary>The map and its caption.</summary>
    private static XElement[] Panel(Drawing drawing, string clip, double captionSize)
    {
        var map = Element(
                "g",
                ("transform", Invariant($"translate({(MapWidth(drawing) - drawing.Width) / 2:0.##} 0)")),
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
        return
        [
            map,
            Label(
                drawing.Caption,
                0,
                drawing.Height + 14 + captionSize,
                Fitting(captionSize, drawing.Caption, MapWidth(drawing))
            ),
        ];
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

    private static (List<XElement> Parts, double Height) Key(IReadOnlyList<KeyEntry> entries, double width)
    {
        const double letters = 17;
        List<XElement> parts = [];
        var (left, top) = (0.0, 0.0);
        foreach (var (fill, stroke, meaning) in entries)
        {
            var own = 2.4 * letters + 1.08 * letters / LetterAspect * meaning.Length;
            (left, top) = left > 0 && left + own > width + letters ? (0, top + KeyLine) : (left, top);
            parts.Add(
                Element(
                    "circle",
                    ("cx", left + 9),
                    ("cy", top + KeyLine / 2),
                    ("r", 8),
                    ("fill", fill),
                    ("stroke", stroke)
                )
            );
            parts.Add(Label(meaning, left + 24, top + KeyLine / 2 + 6, letters));
            left += own;
        }

        return (parts, entries.Count > 0 ? top + KeyLine : 0);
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
            yield return Element(
                "rect",
                ("x", left + band * step),
                ("y", top + 20),
                ("width", step + 0.5),
                ("height", 16),
                ("fill", swatch.Colour)
            );
            yield return Label(Rounded(swatch.From), left + band * step, top + 55, 15, "middle");
        }

        if (swatches[^1].To is { } end)
            yield return Label(Rounded(end), left + width, top + 55, 15, "middle");

        static string Rounded(double value) =>
            value is >= 1000 and < 1e7 ? Invariant($"{value:F0}") : Invariant($"{value:G3}");
    }
}
