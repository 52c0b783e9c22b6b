using System.Text;
using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Readers;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace Agopec.Formats.Exports;

/// <summary>A Shapefile holds one kind of shape, so the centres and their outlines get one each.</summary>
internal static class ShapefileExport
{
    /// <summary>
    /// The indexes and the like that GIS programs keep beside a Shapefile, and that would outlive its content.
    /// </summary>
    private static readonly string[] Sidecars =
    [
        ".qix",
        ".sbn",
        ".sbx",
        ".fbn",
        ".fbx",
        ".ain",
        ".aih",
        ".idm",
        ".ind",
        ".ixs",
        ".mxs",
        ".qpj",
    ];

    private static readonly string[] OwnParts = [".prj", ".cpg", ".shx", ".dbf", ".shp"];

    /// <summary>The layers that only some results have. An earlier result's files of them are removed.</summary>
    private static readonly string[] SometimesLayers = [Content.FixedAreasLayer, Content.UnservedLayer];

    public static IEnumerable<OutputPart> Write(Export export)
    {
        var map = new MapLayers(export, inLonLat: false);
        string[] absent = [.. SometimesLayers.Except(map.Areas.Select(layer => layer.Name))];
        return
        [
            .. absent.SelectMany(name => Absent($"-{name}", [.. Sidecars, .. OwnParts])),
            .. map.Areas.SelectMany(layer => Layer($"-{layer.Name}", layer.Owners, layer.Shapes)),
            new(ShapefileOutline.StampExtension, Encoding.UTF8.GetBytes(string.Join('\n', export.Stamp))),
            .. Layer(
                "",
                map.Centres,
                map.Centres.Points.Select(centre => Polygons.Factory.CreatePoint(centre.ToCoordinate()))
            ),
        ];

        IEnumerable<OutputPart> Layer(string suffix, Places rows, IEnumerable<Geometry> shapes)
        {
            if (rows.Points.Count == 0)
                return Absent(suffix, [.. Sidecars, .. OwnParts]);

            var columns = rows.Attributes(export.Result.Problem.DistanceUnit ?? "");
            var keys = FieldNames(columns);
            var features = shapes.Select((shape, index) => new Feature(shape, Attributes(keys, columns, index)));
            MemoryStream[] streams = [new(), new(), new()];
            Shapefile.WriteAllFeatures(features, streams[0], streams[1], streams[2], null, null, Encoding.UTF8);

            // A .prj of an earlier result would put this one in the wrong place.
            return
            [
                .. Absent(suffix, Sidecars),
                new($"{suffix}.prj", map.System?.Wkt is { } wkt ? Encoding.UTF8.GetBytes(wkt) : null),
                new($"{suffix}.cpg", rows.Details.Count > 0 ? "UTF-8"u8.ToArray() : null),
                new($"{suffix}.shx", streams[1].ToArray()),
                new($"{suffix}.dbf", streams[2].ToArray()),
                new($"{suffix}.shp", streams[0].ToArray()),
            ];
        }
    }

    private static IEnumerable<OutputPart> Absent(string suffix, string[] extensions) =>
        extensions.Select(extension => new OutputPart(suffix + extension, null));

    /// <summary>dBASE has room for ten plain letters in a field's name.</summary>
    private static string[] FieldNames(IReadOnlyList<Column> columns)
    {
        const int longest = 10;
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        return [.. columns.Select(column => Variants(column.Key).First(taken.Add))];

        static IEnumerable<string> Variants(string key)
        {
            var plain = string.Concat(key.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
            plain = char.IsAsciiLetter(plain[0]) ? plain : $"f{plain}";
            var endings = Enumerable.Range(1, int.MaxValue).Select(k => k == 1 ? "" : $"_{k}");
            return endings.Select(ending => plain[..Math.Min(plain.Length, longest - ending.Length)] + ending);
        }
    }

    private static AttributesTable Attributes(string[] keys, IReadOnlyList<Column> columns, int row) =>
        new(keys.Zip(columns, (key, column) => KeyValuePair.Create(key, Fitted(column.Boxed(row)))));

    /// <summary>A text is cut to the bytes that a field holds.</summary>
    private static object? Fitted(object? value)
    {
        const int mostBytes = 254;
        var bytes = 0;
        return value is string text
            ? string.Concat(text.EnumerateRunes().TakeWhile(rune => (bytes += rune.Utf8SequenceLength) <= mostBytes))
            : value;
    }
}
