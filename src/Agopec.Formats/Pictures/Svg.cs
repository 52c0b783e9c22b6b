using System.Xml.Linq;

namespace Agopec.Formats.Pictures;

/// <summary>Writes SVG through an XML library, so that text in it stays text.</summary>
internal static class Svg
{
    private const double Pad = 24;
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static string Write(Drawing drawing)
    {
        var (width, height) = Size(drawing);
        return Document(width, height, drawing.Caption, Group(drawing, "region"));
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
        var legend = Element("g", ("transform", Invariant($"translate({Pad} {rows * height}) scale(1.6)")))
            .With(Legend(drawings[0].Legend, 0));
        return Document(
            columns * width,
            rows * height + (drawings[0].Legend.Count > 0 ? 110 : 0),
            "Packings",
            [.. panels, legend]
        );
    }

    public static string Document(double width, double height, string title, params XElement[] content) =>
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
            ]) + "\n";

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

    public static XElement Label(string text, double x, double y, double size, string anchor = "start") =>
        Element("text", ("x", x), ("y", y), ("font-size", size), ("text-anchor", anchor), ("fill", "#1d2b3a"))
            .With([new XText(text)]);

    public static XElement With(this XElement parent, params IEnumerable<XNode> children)
    {
        parent.Add(children);
        return parent;
    }

    private static (double Width, double Height) Size(Drawing drawing) =>
        (Math.Max(drawing.Width, 660) + 2 * Pad, drawing.Height + 2 * Pad + 44 + (drawing.Legend.Count > 0 ? 62 : 0));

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
            ]);
        return Element("g", ("transform", $"translate({Pad} {Pad})"))
            .With([
                map,
                Label(drawing.Caption, 0, drawing.Height + 18 + captionSize, captionSize),
                .. Legend(drawing.Legend, drawing.Height + 60),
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

    private static IEnumerable<XElement> Legend(IReadOnlyList<Swatch> swatches, double top)
    {
        const double left = 90;
        const double step = 54;
        if (swatches.Count == 0)
            yield break;
        yield return Label("speed", 0, top + 17, 20);
        for (var k = 0; k < swatches.Count; k++)
        {
            yield return Element(
                "rect",
                ("x", left + k * step),
                ("y", top),
                ("width", step + 0.5),
                ("height", 20),
                ("fill", swatches[k].Colour)
            );
            if (k % 2 == 0)
                yield return Label(Invariant($"{swatches[k].From:G3}"), left + k * step, top + 42, 17, "middle");
        }

        yield return Label(Invariant($"{swatches[^1].To:G3}"), left + swatches.Count * step, top + 42, 17, "middle");
    }
}
