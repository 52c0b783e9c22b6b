using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Agopec.Formats.Drawings;

/// <summary>The properties of painting that an element inherits, with SVG's defaults.</summary>
internal sealed partial record SvgPaint
{
    public string Fill { get; init; } = "black";
    public string FillRule { get; init; } = "nonzero";
    public string ClipRule { get; init; } = "nonzero";
    public string StrokeWidth { get; init; } = "1";
    public string Visibility { get; init; } = "visible";

    public bool IsVisible => Visibility is not ("hidden" or "collapse");
    public bool IsFilled => Shows(Fill, FillOpacity);
    public bool IsStroked => Shows(Stroke, StrokeOpacity);
    public bool IsWhite => White.IsMatch(Fill);

    private string Stroke { get; init; } = "none";
    private string FillOpacity { get; init; } = "1";
    private string StrokeOpacity { get; init; } = "1";

    [GeneratedRegex(@"^(?:white|#fff|#ffffff|rgb\((?:\s*(?:255|100%)\s*,?){3}\))$")]
    private static partial Regex White { get; }

    public static bool IsZero(string? opacity) => Text.Numbers.Parse(opacity?.TrimEnd('%')) <= 0;

    /// <summary>Those of a child.</summary>
    public SvgPaint For(XElement element, SvgStyles styles) =>
        new()
        {
            Fill = styles.Keyword(element, "fill") ?? Fill,
            FillRule = styles.Keyword(element, "fill-rule") ?? FillRule,
            ClipRule = styles.Keyword(element, "clip-rule") ?? ClipRule,
            FillOpacity = styles.Keyword(element, "fill-opacity") ?? FillOpacity,
            Stroke = styles.Keyword(element, "stroke") ?? Stroke,
            StrokeWidth = styles.Keyword(element, "stroke-width") ?? StrokeWidth,
            StrokeOpacity = styles.Keyword(element, "stroke-opacity") ?? StrokeOpacity,
            Visibility = styles.Keyword(element, "visibility") ?? Visibility,
        };

    private static bool Shows(string paint, string opacity) =>
        paint is not ("none" or "transparent") && !IsZero(opacity);
}
