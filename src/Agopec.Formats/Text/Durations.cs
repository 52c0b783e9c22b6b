namespace Agopec.Formats.Text;

/// <summary>Lengths of time as people write them: seconds, or a number and s, m, h or d.</summary>
internal static class Durations
{
    public static TimeSpan Parse(string text)
    {
        var number = text.Trim().TrimEnd("abcdefghijklmnopqrstuvwxyzSMHD".ToCharArray());
        var unit = text.Trim()[number.Length..].ToLowerInvariant() switch
        {
            "" or "s" or "sec" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86400,
            _ => double.NaN,
        };
        var seconds = Numbers.Parse(number) * unit ?? double.NaN;
        return seconds is > 0 and < 1e10 && !Numbers.MayBeGrouped(number, ',')
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"expected a positive time such as 90, 90s, 10m, 8h or 2d, but found '{InputFile.Excerpt(text)}'"
            );
    }

    public static string Format(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 60 => Invariant($"{time.TotalSeconds:F1} s"),
            < 3600 => $"{time.Minutes} min {time.Seconds} s",
            _ => $"{(long)time.TotalHours} h {time.Minutes} min",
        };
}
