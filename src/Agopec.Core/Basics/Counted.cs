namespace Agopec.Core.Basics;

/// <summary>A count with its noun, in the singular where the count is one.</summary>
internal static class Counted
{
    /// <param name="count">How many there are.</param>
    /// <param name="singular">The words that follow a count of one.</param>
    /// <param name="plural">The words that follow any other count; by default the singular with an "s".</param>
    public static string Of(long? count, string singular, string? plural = null) =>
        Invariant($"{count} {(count == 1 ? singular : plural ?? singular + "s")}");
}
