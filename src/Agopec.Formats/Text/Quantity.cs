using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>
/// A length or a time as a user wrote it, such as 51, 51mm or 15min, before the problem's unit is known.
/// </summary>
/// <param name="Value">The number.</param>
/// <param name="Unit">The unit after it; null if it is in the problem's own.</param>
internal sealed partial record Quantity(double Value, string? Unit = null)
{
    /// <summary>Whether it was written with the sign of a diameter, as Ø51 is.</summary>
    public bool IsDiameter { get; private init; }

    public Quantity Half => this with { Value = Value / 2 };

    public LengthUnit? LengthUnit => Unit is null ? null : LengthUnit.Named(Unit);

    public TimeUnit? TimeUnit => Unit is null ? null : TimeUnit.Named(Unit);

    [GeneratedRegex(@"^(?<number>.*[0-9.¼-¾⅐-⅞])\s*(?<unit>[\p{L}""][\p{L} _-]*)$")]
    private static partial Regex WithUnit { get; }

    public static Quantity Parse(string text)
    {
        if (text.TrimStart() is ['Ø' or 'ø' or '⌀' or '∅', .. var rest])
            return Parse(rest.TrimStart('Ø', 'ø', '⌀', '∅', ' ')) with { IsDiameter = true };

        text = text.Replace('″', '"');
        var match = WithUnit.Match(text.Trim());
        if (!match.Success)
            return new(Numbers.ParseAlone(text));
        var hasSeveralUnits = match
            .Groups["number"]
            .Value.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
        if (hasSeveralUnits && Durations.Seconds(text) is { } seconds)
            return new(seconds / 60, "min");

        var quantity = new Quantity(Numbers.ParseAlone(match.Groups["number"].Value), match.Groups["unit"].Value);
        return quantity.LengthUnit is not null || quantity.TimeUnit is not null
            ? quantity
            : throw new InputException(
                $"expected a number, but found '{InputFile.Excerpt(text)}'; the units are {LengthUnit.Symbols}, s, min, h and d"
            );
    }

    public static Quantity Read(System.Text.Json.JsonElement element) =>
        element.ValueKind == System.Text.Json.JsonValueKind.String ? Parse(element.Word()) : new(element.Number());

    /// <summary>Refuses a diameter where a radius is asked for.</summary>
    public Quantity RequireNoDiameter(bool isRadius) =>
        isRadius && IsDiameter ? throw new InputException($"Ø{this} is a diameter, but it is given as a radius") : this;

    /// <summary>As a length on the ground, in a unit that may not be known.</summary>
    public double AsLength(LengthUnit? own)
    {
        if (Unit is null)
            return Value;
        var given = LengthUnit ?? throw new InputException($"{this} is a time, but a length is needed here");
        return given.Convert(
            Value,
            own
                ?? throw new InputException(
                    $"{this} has a unit, but the unit of the region is not known; state it with --unit or \"unit\", or leave the {Unit} out"
                )
        );
    }

    /// <summary>As a distance in a problem: a length or, under a speed, a travel time.</summary>
    public double AsDistance(Problem problem)
    {
        if (Unit is null || problem.Speed.IsPlain)
            return AsLength(problem.Unit);
        if (TimeUnit is not { } given)
            throw new InputException(
                $"{this} is a length, but under a speed a distance is a travel time, such as 90s or 15min"
            );
        return problem.TimeUnit is { } own
            ? Value * given.Seconds / own.Seconds
            : throw new InputException(
                $"{this} has a unit, but the unit of time of this speed is not known; state it, as in --cost-unit min/m or --speed-unit km/h, or leave the {Unit} out"
            );
    }

    public override string ToString() => Invariant($"{Value} {Unit}").TrimEnd();
}
