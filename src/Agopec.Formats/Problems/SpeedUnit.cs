using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>The unit of a speed, such as km/h, or of a cost, such as min/m.</summary>
/// <param name="Time">Its time.</param>
/// <param name="Length">Its length; null for that of the problem's coordinates.</param>
/// <param name="Meaning">Whether it is a speed's or a cost's; null if only a time was given.</param>
internal sealed record SpeedUnit(TimeUnit Time, LengthUnit? Length, RasterMeaning? Meaning)
{
    public static SpeedUnit Parse(string text)
    {
        var spelt = text.Trim().ToLowerInvariant() switch
        {
            "mph" => "mi/h",
            "kph" or "kmh" => "km/h",
            var other => other.Replace(" per ", "/", StringComparison.Ordinal),
        };
        var parts = Array.ConvertAll(spelt.Split('/'), part =>
            (Time: TimeUnit.Named(part), Length: part.Any(char.IsDigit) ? null : LengthUnit.Named(part))
        );
        return parts switch
        {
            [{ Time: { } time }] => new(time, null, null),
            [{ Time: { } time }, { Length: { } length }] => new(time, length, RasterMeaning.Cost),
            [{ Length: { } length }, { Time: { } time }] => new(time, length, RasterMeaning.Speed),
            _ => throw new InputException(
                $"expected a unit such as km/h or min/m, but found '{InputFile.Excerpt(text)}'"
            ),
        };
    }

    /// <summary>The speed whose values are in this unit, in the problem's unit of length.</summary>
    public Speed Apply(Speed speed, LengthUnit? own, Action<string> warn)
    {
        if (speed.Meaning == RasterMeaning.Elevation)
            throw new InputException(
                "an elevation model gives seconds of walking, and takes no unit; for its heights, set heights"
            );
        if (Meaning is { } meaning && meaning != speed.Meaning)
            throw new InputException(
                $"the unit is that of a {Json.Name(meaning)}, but the values are read as {Json.Name(speed.Meaning)}s"
            );
        if (own is null && Length is not null)
            warn(
                $"the unit of the coordinates is not known, and is taken to be {Length.Symbol}; if it is not, state it with --unit"
            );

        var lengths = own is null || Length is null ? 1 : Length.Convert(1, own);
        return (
            lengths == 1 ? speed : Scaled(speed, speed.Meaning == RasterMeaning.Cost ? 1 / lengths : lengths)
        ).WithTimeUnit(Time.Symbol);
    }

    private static Speed Scaled(Speed speed, double factor) =>
        speed switch
        {
            { Raster: { } raster } => Speed.FromRaster(
                raster with
                {
                    Values = Array.ConvertAll(raster.Values, value => factor * value),
                },
                speed.Meaning,
                speed.Sampling
            ),
            { Text: { } formula } => Speed.Formula(Invariant($"{factor} * ({formula})")),
            _ => Speed.Constant(factor * speed.Value),
        };
}
