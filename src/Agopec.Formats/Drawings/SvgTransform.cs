using System.Text.RegularExpressions;
using System.Xml.Linq;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>An element's transform, from the attribute or from CSS, about its origin.</summary>
internal static partial class SvgTransform
{
    /// <summary>CSS's properties for single steps, in the order in which they go before the transform.</summary>
    private static readonly string[] SingleSteps = ["translate", "rotate", "scale"];

    [GeneratedRegex(@"\G[\s,]*(?<kind>\w+)\s*\((?<numbers>[^()]*)\)[\s,]*")]
    private static partial Regex Step { get; }

    /// <param name="element">The element.</param>
    /// <param name="styles">Its styles.</param>
    /// <param name="viewport">The size that percentages are of, unless the element says otherwise.</param>
    /// <param name="ownBounds">Gives the box round the element before it is transformed.</param>
    public static Affine Of(XElement element, SvgStyles styles, Point viewport, Func<Box> ownBounds)
    {
        var singles = SingleSteps.Select(kind =>
            styles.Styled(element, kind) is not (null or "none") and var numbers ? $"{kind}({numbers})" : ""
        );
        var styled = styles.Styled(element, "transform");
        var fromCss = string.Concat(singles) + (styled is null or "none" ? "" : styled);
        var fromAttribute =
            styled is null && element.Attribute("transform")?.Value.Trim() is not (null or "none") and var text
                ? text
                : "";
        if (fromCss + fromAttribute == "")
            return Affine.Identity;

        var box = styles.Styled(element, "transform-box")?.ToLowerInvariant() switch
        {
            null or "view-box" => Box.Around(default, viewport),
            "fill-box" or "content-box" => ownBounds(),
            var other => throw new InputException($"a transform about the {InputFile.Excerpt(other)} cannot be read"),
        };
        var origin =
            new Point(box.Left, box.Bottom) + Origin(styles.Keyword(element, "transform-origin") ?? "0 0", box);
        var map = Steps(fromCss, box, needsUnits: true) * Steps(fromAttribute, box, needsUnits: false);
        return Affine.Shift(origin) * map * Affine.Shift(-1 * origin);
    }

    private static Point Origin(string text, Box box)
    {
        string[] words = [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), "center"];
        var isSwapped = words[0] is "top" or "bottom" || words[1] is "left" or "right";
        return new(Along(words[isSwapped ? 1 : 0], box.Width), Along(words[isSwapped ? 0 : 1], box.Height));

        static double Along(string word, double size) =>
            word switch
            {
                "left" or "top" => 0,
                "center" => size / 2,
                "right" or "bottom" => size,
                _ => SvgLength.Parse(word)?.Of(size) ?? 0,
            };
    }

    private static Affine Steps(string text, Box box, bool needsUnits)
    {
        var steps = Step.Matches(text);
        if (steps.Sum(step => step.Length) != text.Length)
            throw NoTransform(text);
        var map = Affine.Identity;
        foreach (Match step in steps)
        {
            var kind = step.Groups["kind"].Value.ToLowerInvariant();
            var numbers = SvgLength.List(step.Groups["numbers"].Value);

            // A browser ignores a style whose lengths or angles are bare numbers, and other programs obey it.
            var isBare =
                kind is not ("matrix" or ['s', 'c', ..])
                && Array.Exists(numbers, each => each is { Unit: "", Number: not 0 });
            map *= (needsUnits && isBare ? null : Single(kind, numbers, box)) ?? throw NoTransform(step.Value);
        }
        return map;
    }

    private static Affine? Single(string kind, SvgLength[] numbers, Box box) =>
        (kind, numbers) switch
        {
            ("matrix", [var a, var b, var c, var d, var e, var f]) => new(
                new(a.Number, b.Number),
                new(c.Number, d.Number),
                new(e.Number, f.Number)
            ),
            ("translate" or "translatex", [var x]) => Affine.Shift(new(x.Of(box.Width), 0)),
            ("translatey", [var y]) => Affine.Shift(new(0, y.Of(box.Height))),
            ("translate", [_, _]) or ("translate3d", [_, _, _]) => Affine.Shift(
                new(numbers[0].Of(box.Width), numbers[1].Of(box.Height))
            ),
            ("translatez", [_]) => Affine.Identity,
            ("scale", [var both]) => Affine.Scaling(both.Of(1), both.Of(1)),
            ("scale", [_, _]) or ("scale3d", [_, _, _]) => Affine.Scaling(numbers[0].Of(1), numbers[1].Of(1)),
            ("scalex", [var x]) => Affine.Scaling(x.Of(1), 1),
            ("scaley", [var y]) => Affine.Scaling(1, y.Of(1)),
            ("rotate" or "rotatez", [var angle]) => Affine.Turn(angle.Degrees),
            ("rotate", [var angle, var x, var y]) => Affine.Shift(new(x.Number, y.Number))
                * Affine.Turn(angle.Degrees)
                * Affine.Shift(new(-x.Number, -y.Number)),
            ("skewx" or "skew", [var angle]) => Skew(angle.Degrees, 0),
            ("skewy", [var angle]) => Skew(0, angle.Degrees),
            ("skew", [var x, var y]) => Skew(x.Degrees, y.Degrees),
            _ => null,
        };

    private static Affine Skew(double alongX, double alongY) =>
        new(new(1, double.TanPi(alongY / 180)), new(double.TanPi(alongX / 180), 1), default);

    private static InputException NoTransform(string text) =>
        new($"'{InputFile.Excerpt(text.Trim())}' is not a transform that can be read");
}
