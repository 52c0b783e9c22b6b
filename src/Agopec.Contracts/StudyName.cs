using System.Security.Cryptography;
using System.Text;

namespace Agopec.Contracts;

/// <summary>A study's name is any line of text. Keys and paths use its digest, never the text itself.</summary>
internal static class StudyName
{
    /// <summary>The most characters in a name.</summary>
    private const int Longest = 200;

    public static string Checked(string name) =>
        name.Length is 0 or > Longest
        || name != name.Trim()
        || name is "." or ".."
        || name.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune == Rune.ReplacementChar)
            ? throw new InputException(
                $"a study's name is one line of 1 to {Longest} characters, with no space at either end, and not just dots",
                "name"
            )
            : name;

    public static string MakeUp(string stem) =>
        FormattableString.Invariant(
            $"{stem}-{DateTime.UtcNow:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}"
        );

    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    public static InputException Missing(string name, string what = "study") =>
        new($"there is no {what} named '{name}'") { Kind = Refusal.Missing };
}
