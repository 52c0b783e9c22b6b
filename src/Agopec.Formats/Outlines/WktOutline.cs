using Agopec.Core.Regions;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Agopec.Formats.Outlines;

/// <summary>Well-known text: one geometry or several in a row, with or without PostGIS's SRID prefix.</summary>
internal static class WktOutline
{
    public static Outline Read(string text)
    {
        Limits.Require(text.AsSpan().Count(','), Limits.Vertices + Limits.Holes, "vertices");
        var outline = new Outline([]);
        var start = 0;
        var depth = 0;
        for (var at = 0; at < text.Length; at++)
        {
            depth +=
                text[at] == '(' ? 1
                : text[at] == ')' ? -1
                : 0;
            if (depth > Limits.Nesting)
            {
                throw new InputException(
                    $"the brackets are nested deeper than the limit of {Limits.Nesting}",
                    Line(text, at)
                );
            }
            if ((text[at] != ')' || depth > 0) && at < text.Length - 1)
                continue;
            if (text[start..(at + 1)].Trim().Trim('"', '\'', ',', ';').Trim() is { Length: > 0 } piece)
            {
                var geometry = Parse(piece, () => Line(text, start + text.AsSpan(start).IndexOf(piece[0])));
                outline.Polygons.AddRange(Outline.RingsOf(geometry));
                outline = outline with { Crs = geometry.SRID == 4326 ? Crs.Wgs84 : outline.Crs };
            }

            start = at + 1;
            depth = 0;
        }

        return outline;
    }

    /// <summary>
    /// Written here because the library's writer rounds, and these numbers must come back to the bit.
    /// </summary>
    public static string Write(Geometry shape)
    {
        var parts = shape.Parts().Select(part => Listed(part.Rings().Select(Ring))).ToList();
        return parts.Count == 1 ? $"POLYGON {parts[0]}" : $"MULTIPOLYGON {Listed(parts)}";

        static string Ring(Point[] ring) => Listed(ring.Append(ring[0]).Select(p => Invariant($"{p.X} {p.Y}")));

        static string Listed(IEnumerable<string> items) => $"({string.Join(", ", items)})";
    }

    private static Geometry Parse(string text, Func<string> place)
    {
        try
        {
            return new WKTReader { FixStructure = true }.Read(text);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library reports bad text with exceptions of many types.
            throw new InputException($"not valid WKT: {InputFile.Excerpt(fault.Message, 120)}", place());
        }
    }

    private static string Line(string text, int at) => $"line {text.AsSpan(0, at).Count('\n') + 1}";
}
