using System.Xml;
using System.Xml.Linq;

namespace Agopec.Formats.Text;

/// <summary>Reads XML as data: no entity or schema is fetched, and entities and nesting are limited.</summary>
internal static class Xml
{
    /// <summary>The most characters that entities may expand to.</summary>
    private const int MostEntityCharacters = 1 << 20;

    private static readonly XmlReaderSettings Settings = new()
    {
        // Illustrator's SVG defines entities of its own.
        DtdProcessing = DtdProcessing.Parse,
        XmlResolver = null,
        MaxCharactersFromEntities = MostEntityCharacters,
        CheckCharacters = false,
    };

    public static bool Begins(string text) => text.AsSpan().TrimStart() is ['<', ..];

    public static XElement Read(string text)
    {
        try
        {
            // Building a deep tree takes time quadratic in its depth, so that is checked first.
            using (var scout = Reader(text))
            {
                while (scout.Read())
                    Limits.Require(scout.Depth, Limits.Nesting, "nested elements");
            }
            using var reader = Reader(text);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            throw new InputException(
                $"not valid XML: {InputFile.Excerpt(fault.Message, 160)}",
                fault.LineNumber > 0 ? $"line {fault.LineNumber}" : null
            );
        }
    }

    /// <summary>The elements below this one that have a name, in any namespace.</summary>
    public static IEnumerable<XElement> Below(this XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    public static string? ChildText(this XElement parent, string name) =>
        parent.Elements().FirstOrDefault(child => child.Name.LocalName == name)?.Value.Trim();

    public static string Place(this XElement element) => $"line {((IXmlLineInfo)element).LineNumber}";

    private static XmlReader Reader(string text)
    {
        var names = new NameTable();
        var context = new XmlParserContext(names, new AnyPrefix(names), xmlLang: null, XmlSpace.None);
        return XmlReader.Create(new StringReader(text.TrimStart()), Settings, context);
    }

    /// <summary>ArcGIS and others use prefixes that they do not declare, and Google Earth takes them.</summary>
    private sealed class AnyPrefix(XmlNameTable names) : XmlNamespaceManager(names)
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? $"undeclared:{prefix}";
    }
}
