using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>A number of SVG or CSS, with the unit after it in lower case.</summary>
internal readonly partial record struct SvgLength(double Number, string Unit)
{
    /// <summary>The size of each unit in CSS pixels, of which an inch has 96.</summary>
    private static readonly Dictionary<string, double> Sizes = new()
    {
        [""] = 1,
        ["px"] = 1,
        ["in"] = 96,
        ["cm"] = 96 / 2.54,
        ["mm"] = 96 / 25.4,
        ["q"] = 96 / 101.6,
        ["pt"] = 96.0 / 72,
        ["pc"] = 16,
    };

    public bool IsShare => Unit == "%";

    public double Degrees =>
        Unit switch
        {
            "" or "deg" => Number,
            "rad" => double.RadiansToDegrees(Number),
            "grad" => 0.9 * Number,
            "turn" => 360 * Number,
            _ => throw new InputException($"'{this}' is not an angle"),
        };

    [GeneratedRegex(
        @"\G[\s,]*(?<number>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?<unit>[A-Za-z]*%?)[\s,]*"
    )]
    private static partial Regex Measure { get; }

    /// <summary>Null if the text is absent or leaves the length to a default.</summary>
    public static SvgLength? Parse(string? text)
    {
        if (text?.Trim().ToLowerInvariant() is null or "" or "auto")
            return null;
        return List(text) is [var only] ? only : throw NoLength(text);
    }

    public static SvgLength[] List(string text)
    {
        var matches = Measure.Matches(text);
        return matches.Sum(match => match.Length) == text.Length || string.IsNullOrWhiteSpace(text)
            ?
            [
                .. matches.Select(match => new SvgLength(
                    SvgPath.Numbers(match.Groups["number"].Value)[0],
                    match.Groups["unit"].Value.ToLowerInvariant()
                )),
            ]
            : throw NoLength(text);
    }

    public static double PixelsIn(string unit) => Sizes[unit];

    /// <summary>In units of so many pixels.</summary>
    /// <param name="whole">What a percentage is of.</param>
    /// <param name="pixels">The size of the unit that is wanted.</param>
    public double Of(double whole, double pixels = 1)
    {
        if (IsShare)
            return Number * whole / 100;
        return Sizes.TryGetValue(Unit, out var size) ? Number * (size / pixels) : throw NoLength(ToString());
    }

    public override string ToString() => Invariant($"{Number}{Unit}");

    private static InputException NoLength(string text) =>
        new($"'{InputFile.Excerpt(text)}' is not a length that can be read");
}
