using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>Text that was copied from a chat or a README, with the fence of its code block.</summary>
internal static partial class MarkdownFence
{
    [GeneratedRegex(@"^[ \t]*(?:`{3,}|~{3,})[ \t]*[\w+.-]*[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex Fence { get; }

    /// <summary>What the fence holds, on the lines where it stood; text with no fence stays as it is.</summary>
    public static string Unwrapped(string text)
    {
        // A description in XML may quote a code block.
        var mayHaveFence =
            text.Contains("```", StringComparison.Ordinal) || text.AsSpan().TrimStart().StartsWith("~~~");
        if (!mayHaveFence || Xml.Begins(text))
            return text;
        var fences = Fence.Matches(text);
        if (fences.Count == 0)
            return text;
        if (fences.Count != 2)
            throw new InputException(
                fences.Count == 1
                    ? "a Markdown code block is not closed"
                    : "there are several Markdown code blocks; keep one"
            );
        var start = fences[0].Index + fences[0].Length;
        return new string('\n', text.AsSpan(0, start).Count('\n')) + text[start..fences[1].Index];
    }
}
