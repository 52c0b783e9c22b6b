namespace Agopec.Core.Questions;

/// <summary>
/// A result in words, as the terminal, the pictures and the page give it: what was asked, and then how good it is.
/// </summary>
/// <param name="Headline">The count, the radius or the spacing.</param>
/// <param name="Quality">The upper bound, or the accuracy.</param>
/// <param name="Yield">For a sheet, the share that is used.</param>
/// <param name="Fits">False if the result does not answer its problem; the headline then says why.</param>
internal sealed record Answer(string Headline, string? Quality = null, string? Yield = null, bool Fits = true)
{
    /// <summary>What to warn of when it is written to files; null if nothing.</summary>
    public string? Caution { get; init; }

    /// <summary>The line under its picture.</summary>
    internal string Caption => Yield is null ? Headline : $"{Headline} · {Yield}";
}
