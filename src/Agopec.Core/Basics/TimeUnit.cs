namespace Agopec.Core.Basics;

/// <summary>A unit of time.</summary>
internal sealed record TimeUnit(string Symbol, double Seconds)
{
    public static TimeUnit Second { get; } = new("s", 1);

    /// <summary>The unit of this name or symbol; null if there is none.</summary>
    public static TimeUnit? Named(string name) =>
        name.Trim().ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => Second,
            "min" or "mins" or "minute" or "minutes" => new("min", 60),
            "h" or "hr" or "hrs" or "hour" or "hours" => new("h", 3600),
            "d" or "day" or "days" => new("d", 86400),
            _ => null,
        };

    public static TimeUnit Parse(string name) =>
        Named(name) ?? throw new InputException("expected a unit of time: s, min, h or d");
}
