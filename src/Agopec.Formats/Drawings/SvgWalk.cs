using System.Text.RegularExpressions;
using System.Xml.Linq;
using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Drawings;

/// <summary>Goes through an SVG's elements as a browser does when it renders them, and sketches the shapes.</summary>
/// <param name="root">The outermost svg element.</param>
/// <param name="styles">The properties of its elements.</param>
/// <param name="layer">The name of the group that is wanted; null for all.</param>
/// <param name="warn">Told of all that is passed over.</param>
internal sealed partial class SvgWalk(XElement root, SvgStyles styles, string? layer, Action<string> warn)
{
    /// <summary>The elements that show nothing where they stand.</summary>
    private static readonly string[] Unrendered =
    [
        .. "defs symbol clipPath mask marker pattern linearGradient radialGradient filter font".Split(' '),
        .. "style link title desc metadata view script animate animateTransform animateMotion set".Split(' '),
    ];

    /// <summary>The properties that change what is shown, and are not applied.</summary>
    private static readonly string[] Unapplied =
        "mask mask-image filter marker marker-start marker-mid marker-end offset-path animation animation-name".Split(
            ' '
        );

    private readonly ILookup<string?, XElement> byId = root.Descendants()
        .ToLookup(element => element.Attribute("id")?.Value);
    private readonly Sketch painted = new();
    private readonly Sketch unpainted = new();
    private int figures;
    private Point page;

    /// <summary>In the drawing's unit.</summary>
    public double WidestStroke { get; private set; }

    [GeneratedRegex("""^url\(\s*["']?(?<link>#[^"')]+)["']?\s*\)$""")]
    private static partial Regex Url { get; }

    public static string? LayerName(XElement group) =>
        group.Attributes().FirstOrDefault(each => each.Name.LocalName == "label")?.Value
        ?? group.Attribute("id")?.Value;

    /// <summary>The painted shapes or, if there are none, all.</summary>
    public Sketch Draw(Affine map, Point viewport)
    {
        page = viewport;
        DrawChildren(root, new(map, viewport, new SvgPaint().For(root, styles), IsChosen: layer is null));
        if (!painted.IsEmpty && !unpainted.IsEmpty)
            warn("shapes with no fill and no stroke, or with an opacity of 0, are left out");
        return painted.IsEmpty ? unpainted : painted;
    }

    private static Geometry Overlap(Geometry? clip, Geometry other) => clip?.Overlap(other) ?? other;

    /// <summary>No extension is supported, and the reader's language is taken to be English.</summary>
    private static bool MeetsConditions(XElement element) =>
        element.Attribute("requiredExtensions") is null
        && element.Attribute("systemLanguage")?.Value.Split(',').Any(language => language.Trim().Split('-')[0] == "en")
            != false;

    private static double Offset(XElement element, string name, double whole) =>
        InputException.Within(name, () => SvgLength.Parse(element.Attribute(name)?.Value)?.Of(whole) ?? 0);

    private static Affine Corner(XElement element, Point viewport) =>
        Affine.Shift(new(Offset(element, "x", viewport.X), Offset(element, "y", viewport.Y)));

    private bool IsRendered(XElement element) =>
        element.Name.Namespace == root.Name.Namespace && !Unrendered.Contains(element.Name.LocalName);

    private void DrawChildren(XElement parent, Context context)
    {
        var children = parent.Elements().Where(IsRendered).ToList();
        if (children.Exists(child => child.Attribute("systemLanguage") is not null))
            warn("what depends on the reader's language is read for English");
        var shown = children.Where(MeetsConditions);
        foreach (var child in parent.Name.LocalName == "switch" ? shown.Take(1) : shown)
            Draw(child, context);
    }

    /// <param name="element">The element.</param>
    /// <param name="outer">What it inherits.</param>
    /// <param name="use">The use element that shows it, which may give it a size.</param>
    private void Draw(XElement element, Context outer, XElement? use = null)
    {
        Limits.Require(outer.Depth + 1, Limits.Nesting, "nested elements", element.Place());
        painted.Count(1);

        // A layer that is asked for by name is read even if it is hidden.
        var isLayer = layer is not null && element.Name.LocalName == "g" && LayerName(element) == layer;
        if (styles.Keyword(element, "display") == "none" && !isLayer)
            return;
        var context = outer with
        {
            Paint = outer.Paint.For(element, styles),
            IsChosen = outer.IsChosen || isLayer,
            IsTransparent = outer.IsTransparent || SvgPaint.IsZero(styles.Keyword(element, "opacity")),
            Depth = outer.Depth + 1,
        };
        foreach (var property in Unapplied.Where(name => styles.Keyword(element, name) is not (null or "none")))
            warn($"the property {property} is not applied");

        var bounds = new Lazy<Box>(() => Bounds(element, context, use));
        var transform = InputException.Within(element.Place(), () =>
            SvgTransform.Of(element, styles, context.Viewport, () => bounds.Value)
        );
        var placed = context with { Map = context.Map * transform };
        DrawContent(element, Clipped(element, placed, bounds), use);
    }

    private void DrawContent(XElement element, Context context, XElement? use)
    {
        switch (element.Name.LocalName)
        {
            case "g" or "a" or "switch":
                DrawChildren(element, context);
                break;
            case "svg" or "symbol":
                DrawChildren(element, InputException.Within(element.Place(), () => Inside(element, context, use)));
                break;
            case "use":
                var link = element.Attributes().LastOrDefault(each => each.Name.LocalName == "href")?.Value.Trim()
                    ?? "";
                var target = Linked(link, element);
                var corner = InputException.Within(element.Place(), () => Corner(element, context.Viewport));
                if (IsRendered(target) || target.Name.LocalName == "symbol")
                    Draw(target, context with { Map = context.Map * corner }, element);
                break;
            case var other when context.IsChosen && context.Paint.IsVisible:
                if (SvgShape.IsOne(element))
                    InputException.Within(element.Place(), () => DrawShape(element, context));
                else
                    warn($"<{InputFile.Excerpt(other)}> is left out; only paths and basic shapes are read");
                break;
        }
    }

    private XElement Linked(string link, XElement from) =>
        (link is ['#', .. var id] ? byId[id].FirstOrDefault() : null)
        ?? throw new InputException($"'{InputFile.Excerpt(link)}' is not an element of this file", from.Place());

    /// <summary>The context inside a nested viewport, which cuts off what overflows it.</summary>
    private Context Inside(XElement element, Context context, XElement? use)
    {
        var viewport = SvgViewport.Of(element, Side("width", context.Viewport.X), Side("height", context.Viewport.Y));
        var map = context.Map * Corner(element, context.Viewport);
        var inside = context with { Map = map * viewport.Map, Viewport = viewport.Inner };
        if (styles.Keyword(element, "overflow") is "visible" or "auto" || viewport.Size == default)
            return inside;
        var frame = Outline.Frame(Box.Around(default, viewport.Size)).Vertices.Select(map.Of);
        return inside with { Clip = Overlap(context.Clip, PolygonRepair.Enclosed([.. frame])) };

        double? Side(string name, double whole) =>
            (SvgLength.Parse(use?.Attribute(name)?.Value) ?? SvgLength.Parse(element.Attribute(name)?.Value))?.Of(whole)
            ?? (whole > 0 ? whole : null);
    }

    private Context Clipped(XElement element, Context context, Lazy<Box> bounds)
    {
        if (styles.Of(element, "clip-path") is null or "" or "none" || context.Target is not null)
            return context;
        var url = Url.Match(styles.Of(element, "clip-path")!);
        if (!url.Success)
        {
            warn("a clip-path that is not a clipPath element is not applied");
            return context;
        }

        var path = Linked(url.Groups["link"].Value, element);
        if (path.DescendantsAndSelf().Any(part => styles.Of(part, "clip-path") is not null))
            warn("the clipping of a clipPath is not applied");
        var map = context.Map;
        if (element.Name.LocalName == "use")
            map *= Corner(element, context.Viewport);
        map *= SvgTransform.Of(path, styles, context.Viewport, () => bounds.Value);
        if (path.Attribute("clipPathUnits")?.Value == "objectBoundingBox")
            map *= Affine.Scaling(bounds.Value.Width, bounds.Value.Height) with
            {
                Origin = new(bounds.Value.Left, bounds.Value.Bottom),
            };

        // Its percentages are of the viewport in which it is defined.
        var isNested = path.Ancestors().Any(each => each != root && each.Name.LocalName is "svg" or "symbol");
        var sketch = new Sketch();
        DrawChildren(
            path,
            new(map, isNested ? context.Viewport : page, new SvgPaint().For(path, styles), IsChosen: true)
            {
                Target = sketch,
                Depth = context.Depth,
            }
        );
        var loops = sketch.ToOutline().Traces.FindAll(line => line.IsClosed);
        return context with { Clip = Overlap(context.Clip, Loops.Painted(loops)) };
    }

    /// <summary>The box round an element, in its own coordinates.</summary>
    private Box Bounds(XElement element, Context context, XElement? use)
    {
        var sketch = new Sketch();
        DrawContent(
            element,
            context with
            {
                Map = Affine.Identity,
                Clip = null,
                IsChosen = true,
                Target = sketch,
            },
            use
        );
        return sketch.IsEmpty ? default : Box.Around(sketch.ToOutline().Vertices.DefaultIfEmpty());
    }

    private void DrawShape(XElement element, Context context)
    {
        var shape = new SvgShape(element, styles, context.Viewport);
        var paint = context.Paint;
        if (context.Target is { } target)
        {
            shape.Draw(target, context.Map, new(new(++figures, Rule(paint.ClipRule), "", IsOutlined: false)));
            return;
        }
        if (shape.FillsViewport && paint is { IsStroked: false, IsFilled: true } && element.Parent == root)
        {
            warn(
                $"a rectangle fills the page, and is taken for {(paint.IsWhite ? "a backdrop since it is white" : "the sheet since it is not white")}"
            );
            if (paint.IsWhite)
                return;
        }
        if (
            paint.IsStroked
            && Text.Numbers.Parse(paint.StrokeWidth.Replace("px", "", StringComparison.Ordinal)) is { } width
        )
            WidestStroke = Math.Max(WidestStroke, width * context.Map.Across.Length);

        var fill = paint.IsFilled ? new Fill(++figures, Rule(paint.FillRule), paint.Fill, paint.IsStroked) : null;
        var isPainted = (paint.IsFilled || paint.IsStroked) && !context.IsTransparent;
        shape.Draw(isPainted ? painted : unpainted, context.Map, new(fill, context.Clip));

        static FillRule Rule(string word) => word == "evenodd" ? FillRule.EvenOdd : FillRule.NonZero;
    }

    /// <summary>What an element takes from those round it.</summary>
    /// <param name="Map">From its coordinates to the drawing's.</param>
    /// <param name="Viewport">The size that percentages are of.</param>
    /// <param name="Paint">How it is painted.</param>
    /// <param name="IsChosen">Whether it is in the layer that is wanted.</param>
    private sealed record Context(Affine Map, Point Viewport, SvgPaint Paint, bool IsChosen)
    {
        public bool IsTransparent { get; init; }

        /// <inheritdoc cref="Look.Clip"/>
        public Geometry? Clip { get; init; }

        /// <summary>Where shapes go while they are only measured, or make a clip path; else null.</summary>
        public Sketch? Target { get; init; }

        public int Depth { get; init; }
    }
}
