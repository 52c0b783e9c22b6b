namespace Agopec.Oracle.Tests.Scenes;

/// <summary>Ways to write a step that is 1 where an expression is positive, and 0 where it is negative.</summary>
internal static class Spellings
{
    /// <summary>The expression takes the place of each <c>#</c>. The first is the manual's.</summary>
    public static string[] Steps { get; } =
    [
        "clamp(0.5 + 1e6 * #, 0, 1)",
        "clamp(1e15 * #, 0, 1)",
        "(1 + tanh(1e6 * #)) / 2",
        "1 / (1 + exp(-1e6 * #))",
        "exp(1e6 * #) / (1 + exp(1e6 * #))",
        "(1 + exp(-# / 1e-7))^-2",
        "1 / (1 + 2^(-1e7 * #))",
        "exp(-exp(-1e7 * #))",
        "(1 + # / abs(#)) / 2",
        "(0.5 + 0.5 * abs(#) / #)",
        "(# + abs(#)) / (2 * #)",
        "max(#, 0) / #",
        "(1 + # / sqrt(#^2)) / 2",
    ];

    public static string Step(string spelling, string expression) =>
        $"({spelling.Replace("#", $"({expression})", StringComparison.Ordinal)})";
}
