namespace Agopec.Core.Basics;

/// <summary>A count with its noun, in the singular where the count is one.</summary>
internal static class Counted
{
    /// <param name="count">How many there are.</param>
    /// <param name="singular">The words that follow a count of one.</param>
    /// <param name="plural">The words that follow any other count; by default the singular with an "s".</param>
    public static string Of(long? count, string singular, string? plural = null) =>
        Invariant($"{count} {(count == 1 ? singular : plural ?? singular + "s")}");

    /// <summary>"there is 1", or "there are" with any other count.</summary>
    public static string ThereAre(int count) => Invariant($"there {(count == 1 ? "is" : "are")} {count}");

    /// <summary>"there is 1 centre", or "there are 2 centres".</summary>
    public static string ThereAre(int count, string singular) =>
        $"{ThereAre(count)} {singular}{(count == 1 ? "" : "s")}";
}
