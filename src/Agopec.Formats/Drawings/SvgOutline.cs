using System.Xml.Linq;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>
/// Reads the shapes that a browser shows of an SVG drawing, at its real size, with y turned to point up from its lower
/// edge.
/// </summary>
internal static class SvgOutline
{
    /// <summary>A stroke that is wider than this share of the drawing's size is more than a line.</summary>
    private const double WideStroke = 0.03;

    /// <summary>Shapes that reach beyond the page by less than this share of its size do so by rounding.</summary>
    private const double Overhang = 1e-3;

    /// <summary>What changes a drawing after it has been loaded.</summary>
    private static readonly string[] Active = ["script", "animate", "animateTransform", "animateMotion", "set"];

    public static Outline Read(XElement svg, string? layer)
    {
        SortedSet<string> warnings = new(StringComparer.Ordinal);
        var styles = new SvgStyles(svg, warning => warnings.Add(warning));
        var (viewport, unit) = InputException.Within(svg.Place(), () => Page(svg, styles));
        if (svg.Descendants().Any(element => Active.Contains(element.Name.LocalName)))
            warnings.Add("scripts and animations are not run");
        if (styles.Keyword(svg, "transform") is not (null or "none"))
            warnings.Add("the transform of the outermost svg element is not applied");

        var chosen = layer is null
            ? null
            : Layers.Choose([.. svg.Below("g").Select(SvgWalk.LayerName).OfType<string>()], layer);
        var walk = new SvgWalk(svg, styles, chosen, warning => warnings.Add(warning));
        var upright = Affine.Shift(new(0, viewport.Size.Y)) * Affine.Scaling(1, -1) * viewport.Map;
        var outline = walk.Draw(upright, viewport.Inner).ToOutline();
        if (outline.Vertices.Any())
        {
            var bounds = Box.Around(outline.Vertices);
            var page = Box.Around(default, viewport.Size);
            if (page is { Width: > 0, Height: > 0 } && !page.Grown(Overhang * page.Size).Covers(bounds))
                warnings.Add("shapes reach beyond the page, where a browser cuts them off; they are read whole");
            if (walk.WidestStroke > WideStroke * Math.Max(page.Size, bounds.Size))
                warnings.Add(
                    "wide strokes are read as their middle lines; a margin or a setback keeps clear of the rest"
                );
        }
        return outline with
        {
            System = CoordinateSystem.Plane(unit),
            IsInPixels = unit is null,
            Warnings = [.. warnings],
        };
    }

    /// <summary>The outermost viewport, and the unit of its size; null if that is in pixels.</summary>
    private static (SvgViewport Viewport, LengthUnit? Unit) Page(XElement svg, SvgStyles styles)
    {
        var width = Side("width");
        var height = Side("height");
        var unit = (width ?? height)?.Unit switch
        {
            "in" => LengthUnit.Inch,
            "cm" => LengthUnit.Centimetre,
            "mm" or "q" or "pt" or "pc" => LengthUnit.Millimetre,
            _ => null,
        };
        var pixels = SvgLength.PixelsIn(unit?.Symbol ?? "");
        return (SvgViewport.Of(svg, width?.Of(0, pixels), height?.Of(0, pixels), pixels), unit);

        // A percentage is of a window, and says nothing of the drawing's size.
        SvgLength? Side(string name) =>
            new[] { styles.Styled(svg, name), svg.Attribute(name)?.Value }
                .Select(SvgLength.Parse)
                .FirstOrDefault(length => length is { IsShare: false });
    }
}
