namespace Agopec;

/// <summary>
/// Input that cannot be used. The message gives the place and the cause, and is fit to show to a user.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Describes bad input.</summary>
    /// <param name="cause">What is wrong.</param>
    /// <param name="place">The file, line or key that holds it, if known.</param>
    public InputException(string cause, string? place = null)
        : base(place is null ? cause : $"{place}: {cause}")
    {
        Cause = cause;
        Place = place;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>
    /// The file, line or key that holds the fault, outermost first; null if the fault has no one place.
    /// </summary>
    public string? Place { get; }

    /// <summary>Which kind of refusal it is, for a caller that handles them differently.</summary>
    public Refusal Kind { get; internal init; }

    /// <summary>Runs <paramref name="read"/>, and puts <paramref name="place"/> in front of any refusal.</summary>
    internal static T Within<T>(string? place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException inner) when (place is not null)
        {
            throw inner.In(place);
        }
    }

    internal static void Within(string? place, Action act) => Within(place, () =>
        {
            act();
            return true;
        });

    internal InputException In(string outer) => new(Cause, Place is null ? outer : $"{outer}: {Place}") { Kind = Kind };
}
