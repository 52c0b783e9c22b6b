using System.Text.RegularExpressions;
using System.Xml.Linq;
using Agopec.Formats.Text;
using AngleSharp.Css.Parser;
using AngleSharp.Dom;
using ExCSS;
using Rank = (bool IsImportant, AngleSharp.Css.Priority Specificity);

namespace Agopec.Formats.Drawings;

/// <summary>
/// The value that style sheets, a style or an attribute give each property of an element. ExCSS parses the sheets, and
/// AngleSharp matches the selectors. Svg.Skia's own cascade would round lengths to single precision, and drop the
/// transforms that it cannot parse.
/// </summary>
internal sealed partial class SvgStyles
{
    /// <summary>Makes a property one that the parser does not know, so that it keeps the value's text.</summary>
    private const string Prefix = "raw-";

    /// <summary>The most times that a rule is tried on an element.</summary>
    private const int MostMatches = 200_000_000;

    private readonly StylesheetParser parser = new(
        includeUnknownRules: true,
        includeUnknownDeclarations: true,
        tolerateInvalidSelectors: true,
        preserveDuplicateProperties: true
    );
    private readonly Dictionary<(XElement Element, string Property), (Rank Rank, string Value)> declared = [];
    private readonly Action<string> warn;

    public SvgStyles(XElement svg, Action<string> warn)
    {
        this.warn = warn;
        var sheets = svg.Below("style").Where(sheet => IsForScreens(sheet.Attribute("media")?.Value ?? "")).ToList();
        var hasLink =
            svg.NodesBeforeSelf().Any(node => node is XProcessingInstruction { Target: "xml-stylesheet" })
            || svg.Below("link").Any();
        if (hasLink || sheets.Exists(sheet => sheet.Value.Contains("@import", StringComparison.OrdinalIgnoreCase)))
            warn("style sheets in other files are not read, and may hide or move shapes");
        if (sheets.SelectMany(sheet => Rules(Parse(sheet.Value))).ToList() is [_, ..] rules)
            Match(svg, rules);

        Memo<string, IStyleRule[]> inline = new(style => [.. Parse($"a{{{style}}}").StyleRules]);
        foreach (var style in svg.DescendantsAndSelf().Attributes("style"))
            Array.ForEach(inline[style.Value], rule => Declare(style.Parent!, rule, AngleSharp.Css.Priority.Inline));
    }

    [GeneratedRegex(@"(?<=[{;]\s*)(?=[A-Za-z][\w-]*\s*:[^{};]*[;}])")]
    private static partial Regex BeforeProperty { get; }

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment { get; }

    [GeneratedRegex(@"[\s>+~]")]
    private static partial Regex Combinator { get; }

    [GeneratedRegex(@"var\(\s*(?<name>--[\w-]+)\s*(?:,(?<otherwise>[^()]*))?\)")]
    private static partial Regex Variable { get; }

    /// <summary>What a style or a style sheet gives; null if none does.</summary>
    public string? Styled(XElement element, string property) =>
        Declared(element, Prefix + property) is { } value
            ? Variable
                .Replace(value, use => Inherited(element, use.Groups["name"].Value) ?? use.Groups["otherwise"].Value)
                .Trim()
            : null;

    /// <summary>That, or else the attribute.</summary>
    public string? Of(XElement element, string property) =>
        Styled(element, property) ?? element.Attribute(property)?.Value.Trim();

    /// <summary>A keyword, in lower case; null if it is inherited.</summary>
    public string? Keyword(XElement element, string property) =>
        Of(element, property)?.ToLowerInvariant() is not ("inherit" or "unset" or "") and var word ? word : null;

    /// <summary>The tree as AngleSharp's, with the element that each of its own stands for.</summary>
    private static IElement Mirror(XElement element, IDocument document, Dictionary<IElement, XElement> originals)
    {
        var copy = document.CreateElement(NamespaceNames.SvgUri, element.Name.LocalName);
        originals[copy] = element;
        foreach (
            var attribute in element
                .Attributes()
                .Where(each => each.Name.Namespace == XNamespace.None && !each.IsNamespaceDeclaration)
        )
            copy.SetAttribute(attribute.Name.LocalName, attribute.Value);
        foreach (var child in element.Elements())
            copy.AppendChild(Mirror(child, document, originals));
        return copy;
    }

    private Stylesheet Parse(string css)
    {
        // The parser takes a level of the stack for each bracket.
        var depth = 0;
        foreach (var character in css)
        {
            depth = Math.Max(0, depth + (character is '{' or '(' ? 1 : 0) - (character is '}' or ')' ? 1 : 0));
            Limits.Require(depth, Limits.Nesting, "nested brackets in a style");
        }
        try
        {
            return parser.Parse(BeforeProperty.Replace(Comment.Replace(css, " "), Prefix));
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library reports bad styles with exceptions of many types.
            throw new InputException($"a style cannot be read: {InputFile.Cause(fault)}");
        }
    }

    private bool IsForScreens(string media)
    {
        var kinds = media.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        if (kinds.Intersect(["", "all", "screen", "only screen"]).Any())
            return true;
        if (kinds is not ["print"])
            warn($"the styles for '{InputFile.Excerpt(media)}' are not applied");
        return false;
    }

    private IEnumerable<IStyleRule> Rules(IStylesheetNode sheet)
    {
        foreach (var rule in sheet.Children.OfType<IRule>())
        {
            if (rule is IStyleRule plain)
                yield return plain;
            else if (rule is IMediaRule media)
                foreach (var inner in IsForScreens(media.Media.MediaText) ? Rules(media) : [])
                    yield return inner;
            else if (rule.Type is not (RuleType.FontFace or RuleType.Import or RuleType.Charset or RuleType.Namespace))
                warn("at-rules other than @media are not applied");
        }
    }

    private void Match(XElement svg, List<IStyleRule> rules)
    {
        using var document = new AngleSharp.Html.Parser.HtmlParser().ParseDocument("");
        Dictionary<IElement, XElement> originals = [];
        document.ReplaceChild(Mirror(svg, document, originals), document.DocumentElement);
        Limits.Require((double)rules.Count * originals.Count, MostMatches, "pairs of a style rule and an element");
        var used = svg.Below("use")
            .Attributes()
            .Where(each => each.Name.LocalName == "href")
            .Select(link => link.Value.Trim())
            .ToHashSet();
        foreach (var rule in rules)
        {
            var listed = rule.Selector is ListSelector list ? list.Select(each => each.Text) : [rule.SelectorText];
            foreach (var text in listed)
            {
                if (new CssSelectorParser().ParseSelector(text) is not { } selector)
                {
                    warn($"the selector '{InputFile.Excerpt(text)}' cannot be read, and its styles are not applied");
                    continue;
                }
                var matches = originals
                    .Where(each => selector.Match(each.Key, scope: null))
                    .Select(each => each.Value)
                    .ToList();
                matches.ForEach(element => Declare(element, rule, selector.Specificity));

                // A browser matches the copy that a use element makes, and editors match the original.
                if (
                    Combinator.IsMatch(text)
                    && matches
                        .SelectMany(each => each.AncestorsAndSelf())
                        .Attributes("id")
                        .Any(id => used.Contains($"#{id.Value}"))
                )
                    warn(
                        $"programs differ on whether '{InputFile.Excerpt(text)}' styles what a <use> shows; here it does"
                    );
            }
        }
    }

    /// <summary>Rules come in the order of the file, so of two with the same rank the later wins.</summary>
    private void Declare(XElement element, IStyleRule rule, AngleSharp.Css.Priority specificity)
    {
        foreach (var property in rule.Style)
        {
            var key = (element, property.Name.ToLowerInvariant());
            Rank rank = (property.IsImportant, specificity);
            if (!declared.TryGetValue(key, out var earlier) || rank.CompareTo(earlier.Rank) >= 0)
                declared[key] = (rank, property.Value);
        }
    }

    private string? Declared(XElement element, string name) =>
        declared.TryGetValue((element, name), out var found) ? found.Value : null;

    private string? Inherited(XElement element, string variable) =>
        element
            .AncestorsAndSelf()
            .Select(each => Declared(each, variable.ToLowerInvariant()))
            .FirstOrDefault(value => value is not null);
}
