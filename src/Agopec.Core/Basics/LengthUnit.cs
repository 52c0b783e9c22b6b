namespace Agopec.Core.Basics;

/// <summary>A unit of length.</summary>
internal sealed record LengthUnit(string Symbol, double Metres)
{
    public static LengthUnit Metre { get; } = new("m", 1);
    public static LengthUnit Millimetre { get; } = new("mm", 0.001);
    public static LengthUnit Centimetre { get; } = new("cm", 0.01);
    public static LengthUnit Kilometre { get; } = new("km", 1000);
    public static LengthUnit Inch { get; } = new("in", 0.0254);
    public static LengthUnit Foot { get; } = new("ft", 0.3048);
    public static LengthUnit SurveyFoot { get; } = new("ftUS", 1200.0 / 3937);

    /// <summary>Each unit with its names, in lower case and in letters alone.</summary>
    private static readonly (LengthUnit Unit, string[] Names)[] Known =
    [
        (new("µm", 1e-6), ["um", "µm", "μm", "micron", "microns"]),
        (Millimetre, ["mm", "millimetre", "millimetres", "millimeter", "millimeters"]),
        (Centimetre, ["cm", "centimetre", "centimetres", "centimeter", "centimeters"]),
        (new("dm", 0.1), ["dm"]),
        (Metre, ["m", "metre", "metres", "meter", "meters"]),
        (Kilometre, ["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
        (Inch, ["in", "inch", "inches"]),
        (Foot, ["ft", "foot", "feet"]),
        (SurveyFoot, ["ftus", "usft", "footus", "ussurveyfoot", "ussurveyfeet"]),
        (new("yd", 0.9144), ["yd", "yard", "yards"]),
        (new("mi", 1609.344), ["mi", "mile", "miles"]),
    ];

    public static string Symbols => string.Join(", ", Known.Select(each => each.Unit.Symbol));

    public static LengthUnit? Named(string name)
    {
        var letters = string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();
        return name.Trim() == "\"" ? Inch : Array.Find(Known, each => each.Names.Contains(letters)).Unit;
    }

    /// <summary>The unit that is this many metres long.</summary>
    public static LengthUnit Of(double metres) =>
        Array.Find(Known, each => Math.Abs(each.Unit.Metres / metres - 1) < 1e-8).Unit
        ?? new(Invariant($"× {metres:G9} m"), metres);

    /// <summary>
    /// A length in this unit, in another. The ratio is rounded, so that 2 in is 50.8 mm to the last digit.
    /// </summary>
    public double Convert(double length, LengthUnit to) =>
        this == to
            ? length
            : double.Parse(
                Invariant($"{length * Metres / to.Metres:G15}"),
                System.Globalization.CultureInfo.InvariantCulture
            );
}
