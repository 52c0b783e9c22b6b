using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Agopec.Formats.Readers;

/// <summary>
/// Well-known text, with or without PostGIS's SRID prefix: one geometry, several in a row, or a column of a table such
/// as QGIS copies.
/// </summary>
internal static partial class WktOutline
{
    [GeneratedRegex(
        @"(?:SRID=(?<srid>[0-9]{1,6});\s*)?\b(?<kind>(?:MULTI)?(?:POLYGON|LINESTRING|POINT)|GEOMETRYCOLLECTION|CURVEPOLYGON|COMPOUNDCURVE|CIRCULARSTRING|MULTISURFACE|MULTICURVE|POLYHEDRALSURFACE|TRIANGLE|TIN)\s*(?<extra>ZM|Z|M)?\s*(?=\([(\s]*(?:[-+.0-9][^\s,()]*\s+[-+.0-9]|[A-Z]{5}))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Opening { get; }

    public static bool IsIn(string text) => Opening.IsMatch(text.AsSpan(0, Math.Min(text.Length, 100_000)));

    public static Outline Read(string text)
    {
        Limits.Require(text.AsSpan().Count(','), Limits.Vertices + Limits.Holes, "vertices");
        var outline = new Outline();
        HashSet<int> codes = [];
        var first = Opening.Match(text);
        if (!first.Success)
            throw new InputException(
                $"not valid WKT: expected a geometry such as POLYGON ((0 0, 1 0, 0 1)), but found '{InputFile.Excerpt(text)}'"
            );
        for (var opening = first; opening.Success; )
        {
            var start = opening.Index + opening.Length;
            var end = End(text, start);
            outline.Add(
                Parse($"{opening.Groups["kind"]} {opening.Groups["extra"]} {text[start..end]}", () => Line(text, start))
            );
            if (opening.Groups["srid"] is { Success: true, Value: not "0" } srid)
                codes.Add(int.Parse(srid.Value, null));
            opening = Opening.Match(text, end);
        }

        if (codes.Count > 1)
            throw new InputException($"the geometries have different SRIDs: {string.Join(", ", codes)}");
        if (codes.Count == 1)
            return outline with { System = CoordinateSystem.FromCode(codes.Single()) };

        // Only a GIS writes a column of WKT, and it drops the system.
        var isColumn = text[..first.Index].Any(char.IsLetter);
        if (!isColumn || !outline.LooksLikeDegrees)
            return outline;
        outline.Warnings.Add(
            "the table names no system, and its coordinates are taken as longitude and latitude; if they are not, set crs"
        );
        return outline with { System = CoordinateSystem.Wgs84, IsSystemAssumed = true };
    }

    /// <summary>
    /// Written here because the library's writer rounds, and these numbers must come back to the bit.
    /// </summary>
    public static string Write(Geometry shape)
    {
        var parts = shape.Parts().ToList();
        var text = new StringBuilder(parts.Count == 1 ? "POLYGON " : "MULTIPOLYGON ");
        if (parts.Count == 1)
            AppendPart(parts[0]);
        else
            AppendList(parts, AppendPart);
        return text.ToString();

        void AppendPart(Polygon part) =>
            AppendList(part.Holes.Prepend(part.Shell), ring => AppendList(ring.Coordinates, AppendVertex));

        void AppendVertex(Coordinate vertex) => text.Append(CultureInfo.InvariantCulture, $"{vertex.X} {vertex.Y}");

        void AppendList<T>(IEnumerable<T> items, Action<T> append)
        {
            text.Append('(');
            foreach (var (k, item) in items.Index())
            {
                text.Append(k == 0 ? "" : ", ");
                append(item);
            }
            text.Append(')');
        }
    }

    /// <summary>The place after the bracket that closes the one at <paramref name="start"/>.</summary>
    private static int End(string text, int start)
    {
        var depth = 0;
        for (var at = start; at < text.Length; at++)
        {
            depth += text[at] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (depth > Limits.Nesting)
                throw new InputException(
                    $"the brackets are nested deeper than the limit of {Limits.Nesting}",
                    Line(text, at)
                );
            if (depth == 0)
                return at + 1;
        }
        throw new InputException("not valid WKT: it ends before its brackets are closed", Line(text, start));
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
            throw new InputException($"not valid WKT: {InputFile.Cause(fault)}", place());
        }
    }

    private static string Line(string text, int at) => $"line {text.AsSpan(0, at).Count('\n') + 1}";
}
