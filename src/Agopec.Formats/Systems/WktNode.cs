using System.Globalization;
using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// A node of a coordinate system's well-known text, in any of its dialects: KEYWORD[values and nodes].
/// </summary>
internal sealed partial record WktNode(string Keyword, List<object> Items)
{
    /// <summary>The longest definition of a coordinate system that is read.</summary>
    private const int MostCharacters = 100_000;

    /// <summary>Its first text, which is its name.</summary>
    public string Name => Items.OfType<string>().FirstOrDefault()?.Trim('"') ?? "";

    public double[] Numbers => [.. Items.OfType<double>()];

    [GeneratedRegex(
        """
            "(?:[^"]|"")*"|[\[\](),]|[^\s\[\](),"]+
            """
    )]
    private static partial Regex Token { get; }

    public static WktNode Parse(string text)
    {
        Limits.Require(text.Length, MostCharacters, "characters in a coordinate system");
        var open = new Stack<WktNode>([new("", [])]);
        foreach (var token in Token.Matches(text).Select(match => match.Value).Where(token => token != ","))
        {
            var items = open.Peek().Items;
            if (token is "[" or "(")
            {
                var keyword = items.LastOrDefault() as string ?? throw Malformed(text);
                open.Push(new(keyword.ToUpperInvariant(), []));
                items[^1] = open.Peek();
                Limits.Require(open.Count, Limits.Nesting, "nested brackets");
            }
            else if (token is "]" or ")")
            {
                _ = open.Count > 1 ? open.Pop() : throw Malformed(text);
            }
            else
            {
                items.Add(
                    double.TryParse(token, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                        ? number
                        : token
                );
            }
        }

        // ESRI writes a vertical system after the level one, with nothing around them.
        return open.Count == 1 && open.Peek().Items is [WktNode, ..] ? open.Peek() : throw Malformed(text);
    }

    public IEnumerable<WktNode> Children(params string[] keywords) =>
        Items.OfType<WktNode>().Where(child => keywords.Contains(child.Keyword));

    /// <summary>The first node at any depth with one of these keywords, outer ones first.</summary>
    public WktNode? Find(params string[] keywords) =>
        keywords.Contains(Keyword)
            ? this
            : Items.OfType<WktNode>().Select(child => child.Find(keywords)).FirstOrDefault(found => found is not null);

    /// <summary>The text, without the nodes and the words by which a definition could make PROJ open a file.</summary>
    public override string ToString()
    {
        var harmless = Items.Where(item => item is not WktNode { Keyword: "EXTENSION" or "PARAMETERFILE" or "REMARK" });
        return $"{Keyword}[{string.Join(',', harmless.Select(item => Invariant($"{item}").Replace('=', ' ')))}]";
    }

    private static InputException Malformed(string text) =>
        new($"'{InputFile.Excerpt(text.Trim())}' is not a coordinate system in well-known text");
}
