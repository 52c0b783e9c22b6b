using System.Xml.Linq;

namespace Agopec.Formats.Drawings;

/// <summary>The geometry of a path or a basic shape.</summary>
/// <param name="element">The element.</param>
/// <param name="styles">Its styles, which may give its sizes.</param>
/// <param name="viewport">The size that percentages are of.</param>
internal sealed class SvgShape(XElement element, SvgStyles styles, Point viewport)
{
    public static bool IsOne(XElement element) =>
        element.Name.LocalName is "path" or "rect" or "circle" or "ellipse" or "line" or "polygon" or "polyline";

    /// <summary>Whether it is a rectangle that is as large as its viewport, whatever size that has.</summary>
    public bool FillsViewport =>
        element.Name.LocalName == "rect"
        && styles.Of(element, "width") == "100%"
        && styles.Of(element, "height") == "100%";

    public void Draw(Sketch sketch, Affine map, Look look)
    {
        var kind = element.Name.LocalName;
        if (kind is "circle" or "ellipse")
        {
            var radius = kind == "circle" ? Length("r", viewport.Length / Math.Sqrt(2)) ?? 0 : (double?)null;
            var across = Math.Max(0, radius ?? Across("rx") ?? Down("ry") ?? 0);
            var down = Math.Max(0, radius ?? Down("ry") ?? Across("rx") ?? 0);
            sketch.AddEllipse(new(Across("cx") ?? 0, Down("cy") ?? 0), new(across, 0), new(0, down), map, look);
            return;
        }

        var points = element.Attribute("points")?.Value.Trim() ?? "";
        var data = kind switch
        {
            "path" => PathData(),
            "rect" => Rectangle(),
            "line" => Invariant($"M{Across("x1") ?? 0} {Down("y1") ?? 0} {Across("x2") ?? 0} {Down("y2") ?? 0}"),
            "polygon" when points != "" => $"M{points}Z",
            "polyline" when points != "" => $"M{points}",
            _ => "",
        };
        foreach (var (curves, closed) in new SvgPath(data).Subpaths())
            sketch.Add(curves, closed, map, look);
    }

    /// <summary>CSS writes it as path("…").</summary>
    private string PathData() =>
        styles.Styled(element, "d") is { } styled
            ? styled.Split('"', '\'').ElementAtOrDefault(1) ?? ""
            : element.Attribute("d")?.Value.Replace("none", "", StringComparison.Ordinal) ?? "";

    /// <summary>A rectangle, which may have round corners, as path data.</summary>
    private string Rectangle()
    {
        if (Across("width") is not (> 0 and var width) || Down("height") is not (> 0 and var height))
            return "";
        var left = Across("x") ?? 0;
        var top = Down("y") ?? 0;
        var right = left + width;
        var bottom = top + height;
        var rx = Math.Clamp(Across("rx") ?? Down("ry") ?? 0, 0, width / 2);
        var ry = Math.Clamp(Down("ry") ?? Across("rx") ?? 0, 0, height / 2);
        if (rx == 0 || ry == 0)
            return Invariant($"M{left} {top} H{right} V{bottom} H{left} Z");
        var arc = Invariant($"A{rx} {ry} 0 0 1");
        return Invariant(
                $"M{left + rx} {top} H{right - rx} {arc} {right} {top + ry} V{bottom - ry} {arc} {right - rx} {bottom} "
            ) + Invariant($"H{left + rx} {arc} {left} {bottom - ry} V{top + ry} {arc} {left + rx} {top} Z");
    }

    private double? Across(string name) => Length(name, viewport.X);

    private double? Down(string name) => Length(name, viewport.Y);

    private double? Length(string name, double whole) =>
        InputException.Within(name, () => SvgLength.Parse(styles.Of(element, name)) switch
            {
                { IsShare: true } when whole == 0 => throw new InputException(
                    "a percentage needs a viewBox, or a width and a height, on the svg element"
                ),
                var length => length?.Of(whole),
            });
}
