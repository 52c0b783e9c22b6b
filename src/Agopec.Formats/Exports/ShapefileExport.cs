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
    public static IEnumerable<OutputPart> Write(Export export)
    {
        var map = new MapLayers(export, inLonLat: false);
        var columns = map.Centres.Attributes(export.Result.Problem.DistanceUnit ?? "");
        return
        [
            .. Layer("-outlines", map.Outlines),
            new(ShapefileOutline.StampExtension, Encoding.UTF8.GetBytes(string.Join('\n', export.Stamp))),
            .. Layer("", map.Centres.Points.Select(centre => Polygons.Factory.CreatePoint(centre.ToCoordinate()))),
        ];

        IEnumerable<OutputPart> Layer(string suffix, IEnumerable<Geometry> shapes)
        {
            var features = shapes.Select((shape, index) => new Feature(shape, Attributes(columns, index)));
            MemoryStream[] streams = [new(), new(), new()];
            Shapefile.WriteAllFeatures(features, streams[0], streams[1], streams[2], null, null, Encoding.UTF8);

            // A .prj of an earlier result would put this one in the wrong place.
            yield return new($"{suffix}.prj", map.System?.Wkt is { } wkt ? Encoding.UTF8.GetBytes(wkt) : null);
            if (map.Centres.Details.Count > 0)
                yield return new($"{suffix}.cpg", "UTF-8"u8.ToArray());
            yield return new($"{suffix}.shx", streams[1].ToArray());
            yield return new($"{suffix}.dbf", streams[2].ToArray());
            yield return new($"{suffix}.shp", streams[0].ToArray());
        }
    }

    private static AttributesTable Attributes(IReadOnlyList<Column> columns, int row) =>
        new(columns.Select(column => KeyValuePair.Create(column.Key, column.Boxed(row))));
}
