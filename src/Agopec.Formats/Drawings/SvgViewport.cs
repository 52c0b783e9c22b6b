using System.Xml.Linq;

namespace Agopec.Formats.Drawings;

/// <summary>How an svg or a symbol element fits its viewBox into a width and a height.</summary>
/// <param name="Map">From the coordinates inside to those outside.</param>
/// <param name="Size">Its size outside.</param>
/// <param name="Inner">Its size inside, which percentages are of.</param>
internal sealed record SvgViewport(Affine Map, Point Size, Point Inner)
{
    /// <param name="element">The element.</param>
    /// <param name="width">Null if it follows from the viewBox.</param>
    /// <param name="height">The same.</param>
    /// <param name="pixels">The pixels in a unit outside.</param>
    public static SvgViewport Of(XElement element, double? width, double? height, double pixels = 1)
    {
        if (
            SvgPath.Numbers(element.Attribute("viewBox")?.Value ?? "")
            is not [var left, var top, > 0 and var across, > 0 and var down]
        )
        {
            var plain = new Point(width ?? 0, height ?? 0);
            return new(Affine.Scaling(1 / pixels, 1 / pixels), plain, pixels * plain);
        }

        var scale = new Point(width / across ?? height / down ?? 1, height / down ?? width / across ?? 1);
        var size = new Point(scale.X * across, scale.Y * down);
        var fit = element.Attribute("preserveAspectRatio")?.Value ?? "";
        if (!Says("none"))
            scale = (Says("slice") ? Math.Max(scale.X, scale.Y) : Math.Min(scale.X, scale.Y)) * new Point(1, 1);
        var slack = new Point(Alignment("x") * (size.X - scale.X * across), Alignment("Y") * (size.Y - scale.Y * down));
        var map = Affine.Shift(slack) * Affine.Scaling(scale.X, scale.Y) * Affine.Shift(new(-left, -top));
        return new(map, size, new(across, down));

        bool Says(string word) => fit.Contains(word, StringComparison.Ordinal);

        double Alignment(string axis) =>
            Says($"{axis}Min") ? 0
            : Says($"{axis}Max") ? 1
            : 0.5;
    }
}
