namespace Agopec.Oracle.Tests.Scenes;

/// <summary>An SVG of 100 by 100 mm with black shapes, which are hidden, moved and framed in drawn ways.</summary>
internal sealed class SvgScene(Random dice)
{
    private readonly List<string> rules = [];
    private readonly List<string> definitions = [];
    private int names;

    public string Text()
    {
        var body = string.Concat(Enumerable.Range(0, 4).Select(_ => Element(depth: 0)));
        var view = dice.OneOf("0 0 100 100", "-10 5 120 120", "0 0 100 125");
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="100mm" height="100mm" viewBox="{view}">
            <style>/* rules */ {string.Join('\n', rules)}</style><defs>{string.Concat(definitions)}</defs>
            <rect x="20" y="20" width="3" height="3"/>{body}</svg>
            """;
    }

    /// <summary>
    /// A scene whose rules such as "svg .a" also style what a use element shows, in any browser. Each becomes a
    /// selector of the same specificity that looks at no ancestor.
    /// </summary>
    public static string WithRulesReachingIntoUses(string svg) =>
        svg.Replace("svg .n", ":not(none).n", StringComparison.Ordinal);

    private string Element(int depth)
    {
        if (depth == 3 || dice.Chance(0.35))
            return Shape(Looks());
        var inner = Element(depth + 1) + (dice.Chance(0.4) ? Element(depth + 1) : "");
        var name = Name();
        var frame =
            $"""x="{Length(0, 20)}" y="{Length(0, 20)}" {dice.OneOf("", $"""width="{Length(40, 80)}" height="{Length(40, 80)}" """)}""";
        var view = dice.OneOf(
            "",
            """viewBox="10 10 70 60" """,
            """viewBox="0 0 100 60" preserveAspectRatio="xMaxYMin slice" """,
            """viewBox="0 0 90 120" preserveAspectRatio="none" """
        );
        switch (dice.Next(7))
        {
            case 0:
                return $"<svg {frame} {view} {dice.OneOf("", "overflow='visible'")}>{inner}</svg>";
            case 1:
                definitions.Add($"<symbol id='{name}' {view}>{inner}</symbol>");
                return $"<use {dice.OneOf("href", "xlink:href")}='#{name}' {frame} {Looks(canMeasure: false)}/>";
            case 2:
                definitions.Add($"<g id='{name}'>{inner}</g>");
                return $"<use href='#{name}' x='{Length(0, 15)}' {Looks(canMeasure: false)}/>";
            case 3:
                return $"<switch><g requiredExtensions='http://example.org/x'>{Shape("")}</g><g>{inner}</g>{Shape("")}</switch>";
            case 4:
                definitions.Add($"<clipPath id='{name}'>{Shape("")}</clipPath>");
                return $"<g clip-path='url(#{name})'>{inner}</g>";
            default:
                return $"<g {Looks(canMeasure: false)}>{inner}</g>";
        }
    }

    private string Shape(string looks)
    {
        var (x, y) = (dice.Next(20, 60), dice.Next(20, 60));
        return dice.Next(7) switch
        {
            0 => $"<circle cx='{Length(30, 70)}' cy='{Length(30, 70)}' r='{Length(8, 25)}' {looks}/>",
            1 => $"<ellipse cx='{x}' cy='{y}' rx='{Length(8, 25)}' {dice.OneOf("", "ry='12'")} {looks}/>",
            2 =>
                $"<rect x='{Length(10, 50)}' y='{y}' width='{Length(15, 40)}' height='{Length(15, 40)}' {dice.OneOf("", "rx='5'")} {looks}/>",
            3 => $"<{dice.OneOf("polygon", "polyline")} points='{x},{y} {x + 30},{y + 5} {x + 10},{y + 30}' {looks}/>",
            4 =>
                $"<path d='m{x} {y}h30v30h-30zm8 8{dice.OneOf("h12v12h-12", "v12h12v-12")}z' {dice.OneOf("", "fill-rule='evenodd'")} {looks}/>",
            5 => $"<path d='M{x},{y}c10-15 25-15 30 0s-5 25-10 25q-15 5-18-8' {looks}/>",
            _ => $"<path d='M{x} {y}a18 11 {dice.Next(90)} {dice.Next(2)}{dice.Next(2)}20 8' {looks}/>",
        };
    }

    /// <summary>Attributes that hide or move an element, directly or through the style sheet.</summary>
    /// <param name="canMeasure">Whether its own box may be what a transform is about.</param>
    private string Looks(bool canMeasure = true)
    {
        var name = Name();
        var attribute = dice.OneOf(
            "",
            "",
            $"transform='{AttributeTransform()}'",
            $"transform='{AttributeTransform()}' transform-origin='40 50'",
            "visibility='hidden'",
            "visibility='visible'",
            "display='none'"
        );
        var selector = dice.OneOf(
            $".{name}",
            dice.Chance(0.3) ? $"svg .{name}" : $":not(.none).{name}",
            $"[data-k={name}]",
            $".{name}:not(.none), #none",
            $"*.{name}.all"
        );
        var declaration = Declaration(canMeasure) + dice.OneOf("", "", " !important");
        rules.Add(
            dice.OneOf(
                $"{selector} {{ {declaration} }}",
                $"{selector}{{{declaration};}}",
                $"@media print {{ {selector} {{ display: none }} }}",
                $"@media screen {{ {selector} {{ {declaration} }} }}"
            )
        );
        return $"class='all {name}' data-k='{name}' {attribute} {(dice.Chance(0.3) ? $"style='{Declaration(canMeasure)}'" : "")}";
    }

    private string Declaration(bool canMeasure) =>
        dice.OneOf(
            "display:none",
            "display: inline",
            "visibility:hidden",
            "visibility:visible",
            "opacity:0",
            "fill:none",
            "fill:black",
            "fill-rule:evenodd",
            "--seen:hidden; visibility:var(--seen)",
            $"transform:{CssTransform()}",
            $"transform:{CssTransform()} {CssTransform()}; transform-origin:{dice.OneOf("center", "top right", "30px 40%")}",
            canMeasure
                ? $"transform-box:fill-box; transform-origin:center; transform:{CssTransform()}"
                : "rotate:10deg",
            "translate:5px 10%"
        );

    private string CssTransform() =>
        dice.OneOf(
            "rotate(0.05turn)",
            "rotate(-20deg)",
            "translate(8px, -10%)",
            "translateY(2mm)",
            "scale(0.8)",
            "scaleX(1.2)",
            "skew(10deg, 5deg)",
            "matrix(0.9, 0.1, -0.2, 1, 5, -3)"
        );

    private string AttributeTransform() =>
        dice.OneOf(
            "rotate(25 50 50)",
            "translate(10)",
            "translate(100,0) scale(-1,1)",
            "scale(.7 1.1)",
            "skewX(15),skewY(-10)",
            "matrix(1 .2 -.1 .9 3 -8)"
        );

    private string Length(int least, int most)
    {
        var pixels = dice.Next(least, most);
        return dice.OneOf($"{pixels}", $"{pixels}px", $"{pixels}%", Invariant($"{pixels / 4.0}mm"));
    }

    private string Name() => $"n{names++}";
}
