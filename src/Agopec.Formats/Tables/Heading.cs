using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tables;

/// <summary>A column's heading, and the words by which it is known.</summary>
internal sealed partial class Heading
{
    /// <summary>The words that make a column the name of its rows, the surest first.</summary>
    private static readonly string[] NameWords =
    [
        "name",
        "nombre",
        "nom",
        "nome",
        "naam",
        "namn",
        "navn",
        "nazwa",
        "название",
        "名称",
        "bezeichnung",
        "label",
        "title",
        "tag",
        "description",
        "id",
        "part",
        "item",
        "cable",
    ];

    /// <summary>Letters with accents, and the plain letters under which they are compared.</summary>
    private static readonly (string Accented, string Plain) Letters = (
        "àáâãäåçèéêëìíîïñòóôõöùúûüśćłęąźż",
        "aaaaaaceeeeiiiinooooouuuuscleazz"
    );

    /// <param name="text">The heading as it is written.</param>
    /// <param name="tag">Its tag in the Humanitarian Exchange Language, such as #geo+lat; or empty.</param>
    public Heading(string text, string tag = "")
    {
        Text = Spaces.Replace(text, " ").Trim(' ', '"');
        Text = Text is ['#', _, ..] ? Text[1..].TrimStart() : Text;
        Words = WordsIn(Text);
        Outside = WordsIn(Bracketed.Replace(Text, " "));
        Tags = WordsIn(tag);
    }

    public string Text { get; }

    /// <summary>Its words in lower case, with no accents. Initials such as O.D. are one word.</summary>
    public string[] Words { get; }

    /// <summary>The words that stand outside brackets.</summary>
    public string[] Outside { get; }

    public string[] Tags { get; }

    /// <summary>What stands in each pair of its brackets.</summary>
    public IEnumerable<string> Remarks => Bracketed.Matches(Text).Select(match => match.Groups["inside"].Value.Trim());

    /// <summary>The unit of length that it names, in brackets or as its last word; null if it names none.</summary>
    public LengthUnit? Unit =>
        Remarks.Concat(Outside.Skip(1).TakeLast(1)).Select(LengthUnit.Named).LastOrDefault(unit => unit is not null);

    /// <summary>The heading as a message quotes it.</summary>
    public string Quoted => $"'{InputFile.Excerpt(Text)}'";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces { get; }

    [GeneratedRegex(@"[Øø⌀]|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"(?<!\p{L})(\p{L})[./] ?(\p{L})(?!\p{L})")]
    private static partial Regex Initials { get; }

    [GeneratedRegex(@"[(\[]\s*(?:in\s+(?=\p{L}))?(?<inside>[^)\]]+)[)\]]")]
    private static partial Regex Bracketed { get; }

    /// <summary>Of some headings, the one whose column is most likely to name the rows; null if none says so.</summary>
    public static int? NameAmong(IReadOnlyList<Heading> headings, IEnumerable<int> columns)
    {
        List<int> open = [.. columns];
        var byWord = NameWords.SelectMany(word =>
            open.Where(column => headings[column].Has(word)).OrderBy(column => headings[column].Words.Length)
        );
        return byWord.Cast<int?>().FirstOrDefault();
    }

    public bool Has(params string[] words) => Words.Concat(Tags).Intersect(words).Any();

    /// <summary>Whether one of its words ends with one of these, as compounds do in German.</summary>
    public bool HasEnding(params string[] endings) =>
        Words.Any(word => endings.Any(ending => word.EndsWith(ending, StringComparison.Ordinal)));

    private static string[] WordsIn(string text) =>
        [
            .. Word.Matches(
                    Initials.Replace(text, initials =>
                        (initials.Groups[1].Value + initials.Groups[2].Value).ToUpperInvariant()
                    )
                )
                .Select(word => Plain(word.Value)),
        ];

    private static string Plain(string word) =>
        string.Concat(
                word.ToLowerInvariant()
                    .Select(letter =>
                        Letters.Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at
                            ? Letters.Plain[at]
                            : letter
                    )
            )
            .Replace("ß", "ss", StringComparison.Ordinal);
}
