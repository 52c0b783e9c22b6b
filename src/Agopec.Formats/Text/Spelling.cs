using Fastenshtein;

namespace Agopec.Formats.Text;

internal static class Spelling
{
    /// <summary>The known word that this one is a likely misspelling of; null if there is none.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var likelyTypos = Math.Max(word.Length > 3 ? 2 : 1, word.Length / 3);
        return known.Where(each => Distance(each) <= likelyTypos).MinBy(each => (Distance(each), ForeignLetters(each)));

        int ForeignLetters(string other) => other.Except(word).Count();

        int Distance(string other) => Levenshtein.Distance(word.ToLowerInvariant(), other.ToLowerInvariant());
    }
}
