using System.Text.RegularExpressions;
using System.Xml.Linq;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Reads the shapes of an SVG drawing at its real size, with y turned to point up from its lower edge.
/// </summary>
internal sealed partial class SvgOutline
{
    /// <summary>The size of each unit in CSS pixels, of which an inch has 96.</summary>
    private static readonly Dictionary<string, double> Pixels = new()
    {
        [""] = 1,
        ["px"] = 1,
        ["in"] = 96,
        ["cm"] = 96 / 2.54,
        ["mm"] = 96 / 25.4,
        ["pt"] = 96.0 / 72,
        ["pc"] = 16,
    };

    private readonly Sketch sketch = new();
    private readonly ILookup<string?, XElement> byId;
    private readonly SortedSet<string> warnings = new(StringComparer.Ordinal);
    private readonly string? layer;

    private SvgOutline(XElement svg, string? layer)
    {
        byId = svg.Descendants().ToLookup(element => element.Attribute("id")?.Value);
        this.layer = layer is null
            ? null
            : Layers.Choose([.. svg.Below("g").Select(LayerName).OfType<string>()], layer);
    }

    [GeneratedRegex(@"^\s*(?<number>.*?)\s*(?<unit>[a-z]{2}|%|)\s*$")]
    private static partial Regex Measure { get; }

    [GeneratedRegex(@"(?<kind>\w+)\s*\((?<numbers>[^)]*)\)")]
    private static partial Regex Step { get; }

    [GeneratedRegex(@"display\s*:\s*none")]
    private static partial Regex Hidden { get; }

    public static Outline Read(XElement svg, string? layer)
    {
        var reader = new SvgOutline(svg, layer);
        var unit = Measure
            .Match(svg.Attribute("width")?.Value ?? svg.Attribute("height")?.Value ?? "")
            .Groups["unit"]
            .Value switch
        {
            "in" => LengthUnit.Inch,
            "cm" => LengthUnit.Centimetre,
            "mm" or "pt" or "pc" => LengthUnit.Millimetre,
            _ => null,
        };
        var (viewport, height) = InputException.Within(svg.Place(), () => Viewport(svg, Pixels[unit?.Symbol ?? ""]));
        reader.DrawAll(svg, Affine.Shift(new(0, height)) * Affine.Scaling(1, -1) * viewport, layer is null, depth: 0);
        var outline = reader.sketch.ToOutline() with { System = CoordinateSystem.Plane(unit) };
        outline.Warnings.AddRange(reader.warnings);
        if (unit is null)
            outline.Warnings.Add("the drawing has no real size, such as width=\"400mm\", so its lengths are pixels");
        return outline;
    }

    private static string? LayerName(XElement group) =>
        group.Attributes().FirstOrDefault(each => each.Name.LocalName == "label")?.Value
        ?? group.Attribute("id")?.Value;

    /// <summary>A length in units of so many pixels; null if it is absent or a percentage.</summary>
    private static double? Length(XElement element, string name, double pixels = 1)
    {
        if (
            element.Attribute(name)?.Value is not { } text
            || text.Trim() is "" or "auto"
            || text.Contains('%', StringComparison.Ordinal)
        )
            return null;
        var measure = Measure.Match(text);
        return
            Pixels.TryGetValue(measure.Groups["unit"].Value, out var size)
            && SvgPath.Numbers(measure.Groups["number"].Value) is [var number]
            ? number * (size / pixels)
            : throw new InputException($"'{InputFile.Excerpt(text)}' is not a length that can be read", name);
    }

    /// <summary>The map from an element's viewBox onto its width and height, and that height.</summary>
    private static (Affine Map, double Height) Viewport(XElement element, double pixels)
    {
        var width = Length(element, "width", pixels);
        var height = Length(element, "height", pixels);
        if (
            SvgPath.Numbers(element.Attribute("viewBox")?.Value ?? "")
            is not [var left, var top, > 0 and var across, > 0 and var down]
        )
            return (Affine.Scaling(1 / pixels, 1 / pixels), height ?? 0);
        var scale = new Point(width / across ?? height / down ?? 1, height / down ?? width / across ?? 1);
        var size = new Point(scale.X * across, scale.Y * down);
        var fit = element.Attribute("preserveAspectRatio")?.Value ?? "";
        bool Says(string word) => fit.Contains(word, StringComparison.Ordinal);
        double Alignment(string axis) =>
            Says($"{axis}Min") ? 0
            : Says($"{axis}Max") ? 1
            : 0.5;
        if (!Says("none"))
            scale = (Says("slice") ? Math.Max(scale.X, scale.Y) : Math.Min(scale.X, scale.Y)) * new Point(1, 1);
        var slack = new Point(Alignment("x") * (size.X - scale.X * across), Alignment("Y") * (size.Y - scale.Y * down));
        return (Affine.Shift(slack) * Affine.Scaling(scale.X, scale.Y) * Affine.Shift(new(-left, -top)), size.Y);
    }

    private static Affine Transform(XElement element) =>
        Step.Matches(element.Attribute("transform")?.Value ?? "")
            .Select(step =>
                (step.Groups["kind"].Value, SvgPath.Numbers(step.Groups["numbers"].Value)) switch
                {
                    ("matrix", [var a, var b, var c, var d, var e, var f]) => new(new(a, b), new(c, d), new(e, f)),
                    ("translate", [var x]) => Affine.Shift(new(x, 0)),
                    ("translate", [var x, var y]) => Affine.Shift(new(x, y)),
                    ("scale", [var both]) => Affine.Scaling(both, both),
                    ("scale", [var x, var y]) => Affine.Scaling(x, y),
                    ("rotate", [var angle]) => Affine.Turn(angle),
                    ("rotate", [var angle, var x, var y]) => Affine.Shift(new(x, y))
                        * Affine.Turn(angle)
                        * Affine.Shift(new(-x, -y)),
                    ("skewX", [var angle]) => Affine.Identity with { Up = new(double.TanPi(angle / 180), 1) },
                    ("skewY", [var angle]) => Affine.Identity with { Across = new(1, double.TanPi(angle / 180)) },
                    _ => throw new InputException($"'{InputFile.Excerpt(step.Value)}' is not a transform"),
                }
            )
            .Aggregate(Affine.Identity, (outer, inner) => outer * inner);

    /// <summary>
    /// A rectangle, which may have round corners, as path data. One sized in percent is a backdrop, and has none.
    /// </summary>
    private static string Rectangle(XElement rect)
    {
        if (Length(rect, "width") is not (> 0 and var width) || Length(rect, "height") is not (> 0 and var height))
            return "";
        var left = Length(rect, "x") ?? 0;
        var top = Length(rect, "y") ?? 0;
        var right = left + width;
        var bottom = top + height;
        var rx = Math.Min(Length(rect, "rx") ?? Length(rect, "ry") ?? 0, width / 2);
        var ry = Math.Min(Length(rect, "ry") ?? Length(rect, "rx") ?? 0, height / 2);
        var arc = Invariant($"A{rx} {ry} 0 0 1");
        return Invariant(
                $"M{left + rx} {top} H{right - rx} {arc} {right} {top + ry} V{bottom - ry} {arc} {right - rx} {bottom} "
            ) + Invariant($"H{left + rx} {arc} {left} {bottom - ry} V{top + ry} {arc} {left + rx} {top} Z");
    }

    private void DrawAll(XElement parent, Affine map, bool isChosen, int depth)
    {
        foreach (var child in parent.Elements())
            Draw(child, map, isChosen, depth + 1);
    }

    private void Draw(XElement element, Affine outer, bool isChosen, int depth)
    {
        Limits.Require(depth, Limits.Nesting, "nested elements", element.Place());
        sketch.Count(1);
        var style = element.Attribute("style")?.Value ?? "";
        if (element.Attribute("display")?.Value == "none" || Hidden.IsMatch(style))
            return;
        if (
            element.Attribute("clip-path") is not null
            || element.Attribute("mask") is not null
            || style.Contains("transform:", StringComparison.Ordinal)
        )
            warnings.Add("clipping, masks and transforms in styles are not applied");
        var map = outer * InputException.Within(element.Place(), () => Transform(element));
        var corner = () => Affine.Shift(new(Length(element, "x") ?? 0, Length(element, "y") ?? 0));
        switch (element.Name.LocalName)
        {
            case "g" or "a" or "switch":
                DrawAll(element, map, isChosen || LayerName(element) == layer, depth);
                break;
            case "svg":
                DrawAll(element, map * corner() * Viewport(element, 1).Map, isChosen, depth);
                break;
            case "use":
                var link = element.Attributes().FirstOrDefault(each => each.Name.LocalName == "href")?.Value ?? "";
                var target = (link is ['#', .. var id] ? byId[id].FirstOrDefault() : null)
                    ?? throw new InputException(
                        $"'{InputFile.Excerpt(link)}' is not an element of this file",
                        element.Place()
                    );
                if (target.Name.LocalName == "symbol")
                    DrawAll(
                        target,
                        map
                            * corner()
                            * Viewport(
                                new(
                                    "svg",
                                    element.Attribute("width"),
                                    element.Attribute("height"),
                                    target.Attribute("viewBox")
                                ),
                                1
                            ).Map,
                        isChosen,
                        depth
                    );
                else
                    Draw(target, map * corner(), isChosen, depth + 1);
                break;
            default:
                if (isChosen)
                    InputException.Within(element.Place(), () => DrawShape(element, map));
                break;
        }
    }

    private bool DrawShape(XElement shape, Affine map)
    {
        double Of(string name) => Length(shape, name) ?? 0;
        var kind = shape.Name.LocalName;
        if (kind is "circle" or "ellipse")
            sketch.AddEllipse(
                new(Of("cx"), Of("cy")),
                new(Of(kind == "circle" ? "r" : "rx"), 0),
                new(0, Of(kind == "circle" ? "r" : "ry")),
                map
            );
        var points = shape.Attribute("points")?.Value.Trim() ?? "";
        var data = kind switch
        {
            "path" => shape.Attribute("d")?.Value ?? "",
            "rect" => Rectangle(shape),
            "line" => Invariant($"M{Of("x1")} {Of("y1")} {Of("x2")} {Of("y2")}"),
            "polygon" when points != "" => $"M{points}Z",
            "polyline" when points != "" => $"M{points}",
            _ => "",
        };
        foreach (var (curves, closed) in new SvgPath(data).Subpaths())
            sketch.Add(curves, closed, map);
        return true;
    }
}
