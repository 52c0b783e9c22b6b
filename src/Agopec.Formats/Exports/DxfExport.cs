using System.Globalization;
using System.Text;
using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Drawings;

namespace Agopec.Formats.Exports;

/// <summary>
/// A drawing for cutting, in DXF R12, which every CAM program opens: the layers CIRCLES, CONTAINER, HOLES, FIXED and
/// NAMES. Circles are true CIRCLE entities at constant speed, and closed polylines otherwise; points are POINT
/// entities.
/// </summary>
internal sealed class DxfExport
{
    private const string NamesLayer = "NAMES";

    /// <summary>
    /// The name of a point is as large as that of a circle of which this many radii span the container.
    /// </summary>
    private const double LabelsAcross = 30;

    /// <summary>Each layer and its colour.</summary>
    private static readonly (string, int)[] Layers = [("CIRCLES", 1), ("CONTAINER", 7), ("HOLES", 8), ("FIXED", 5)];

    private readonly StringBuilder text = new();

    public static string Write(Export export)
    {
        var dxf = new DxfExport();
        var content = export.Content;
        var problem = export.Result.SizedProblem;
        dxf.Add((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"));
        var metres = problem.PlaneUnit?.Metres;
        dxf.Add((9, "$INSUNITS"), (70, DxfFile.Units.FirstOrDefault(unit => unit.Value == metres).Key), (0, "ENDSEC"));
        var layers = content.Marks.Append(content.Centres).Any(places => places.Names.Count > 0)
            ? [.. Layers, (NamesLayer, 3)]
            : Layers;
        dxf.Add((0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LAYER"), (70, layers.Length));
        foreach (var (layer, colour) in layers)
            dxf.Add((0, "LAYER"), (2, layer), (70, 0), (62, colour), (6, "CONTINUOUS"));
        dxf.Add((0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"));

        foreach (
            var (shape, layer) in problem
                .Holes.Select(hole => (hole, "HOLES"))
                .Prepend((problem.Container, "CONTAINER"))
        )
        {
            if (shape.Disc is { } disc && problem.Crs == Crs.Plane)
                dxf.Circle(layer, disc);
            else
                dxf.Rings(layer, (shape.Polygons ?? Ground(export, shape)).Parts().SelectMany(part => part.Rings()));
        }

        dxf.Dots("FIXED", problem.Fixed);
        if (content.DrawsCentres)
            dxf.Dots("CIRCLES", content.Centres.Points);

        // Round circles have their names with them.
        var labelRadius = problem.Container.Bounds.Size / LabelsAcross;
        foreach (
            var places in content.Marks.Concat(
                content.Circles is null || !content.DrawsOutlines ? [content.Centres] : []
            )
        )
        {
            foreach (var (row, place) in places.Points.Index())
                dxf.Label(new(place, labelRadius), places.NameOf(row));
        }

        if (content.DrawsOutlines)
            dxf.Outlines(content);
        dxf.Add((0, "ENDSEC"));
        Array.ForEach(export.Stamp, line => dxf.Add((999, line)));
        dxf.Add((0, "EOF"));
        return dxf.text.ToString();
    }

    private static NetTopologySuite.Geometries.Geometry Ground(Export export, Shape circle) =>
        export
            .Instance.Value.Domain.Chart.ToPlane(circle)
            .Polygons!.Map(ring => Array.ConvertAll(ring, export.Instance.Value.Domain.Chart.ToWorld));

    private void Outlines(Content content)
    {
        if (content.Circles is null)
            Rings(
                "CIRCLES",
                content
                    .Areas.Value.Take(content.Centres.Points.Count)
                    .SelectMany(Polygons.Parts)
                    .SelectMany(part => part.Rings())
            );
        foreach (var (row, circle) in (content.Circles ?? []).Index())
        {
            Circle("CIRCLES", circle);
            Label(circle, content.Centres.NameOf(row));
        }
    }

    private void Circle(string layer, Disc disc) =>
        Add((0, "CIRCLE"), (8, layer), (10, disc.Centre.X), (20, disc.Centre.Y), (30, 0), (40, disc.Radius));

    /// <summary>
    /// Writes a name in the middle of a circle. Characters that DXF takes for codes, or lacks, are escaped.
    /// </summary>
    private void Label(Disc disc, string name)
    {
        if (name == "")
            return;
        var escaped = string.Concat(
            name.Select(letter => letter is > '~' or '\\' or '%' or '^' ? $"\\U+{(int)letter:X4}" : $"{letter}")
        );
        var (x, y) = disc.Centre;
        Add(
            (0, "TEXT"),
            (8, NamesLayer),
            (10, x),
            (20, y),
            (30, 0),
            (40, Pictures.Label.HeightFor(name, disc.Radius)),
            (1, escaped),
            (72, 4),
            (11, x),
            (21, y),
            (31, 0)
        );
    }

    private void Dots(string layer, IEnumerable<Point> places)
    {
        foreach (var place in places)
            Add((0, "POINT"), (8, layer), (10, place.X), (20, place.Y), (30, 0));
    }

    private void Rings(string layer, IEnumerable<Point[]> rings)
    {
        foreach (var ring in rings)
        {
            Add((0, "POLYLINE"), (8, layer), (66, 1), (10, 0), (20, 0), (30, 0), (70, 1));
            foreach (var p in ring)
                Add((0, "VERTEX"), (8, layer), (10, p.X), (20, p.Y), (30, 0));
            Add((0, "SEQEND"), (8, layer));
        }
    }

    private void Add(params ReadOnlySpan<(int Code, object Value)> groups)
    {
        foreach (var (code, value) in groups)
            text.Append(CultureInfo.InvariantCulture, $"{code, 3}\n{value}\n");
    }
}
