using System.Text.RegularExpressions;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>Reads the model space of a DXF drawing, seen from above.</summary>
internal sealed partial class DxfOutline
{
    /// <summary>The deepest nesting of blocks that is read.</summary>
    private const int DeepestBlock = 16;

    /// <summary>Entities that bound nothing.</summary>
    private static readonly string[] Annotations =
    [
        "TEXT",
        "MTEXT",
        "DIMENSION",
        "HATCH",
        "LEADER",
        "MLEADER",
        "MULTILEADER",
        "ATTRIB",
        "ATTDEF",
        "SEQEND",
        "VIEWPORT",
        "TOLERANCE",
        "XLINE",
        "RAY",
    ];

    private readonly Sketch sketch = new();
    private readonly List<DxfEntity> entities = [];
    private readonly Dictionary<string, DxfEntity> blocks = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> hidden = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> drawnLayers = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> skipped = new(StringComparer.Ordinal);
    private readonly string? wanted;
    private LengthUnit? unit;

    private DxfOutline(string? layer) => wanted = layer;

    /// <summary>The values of $INSUNITS, and their metres.</summary>
    public static IReadOnlyDictionary<int, double> Units { get; } =
        new Dictionary<int, double>
        {
            [1] = 0.0254,
            [2] = 0.3048,
            [3] = 1609.344,
            [4] = 0.001,
            [5] = 0.01,
            [6] = 1,
            [7] = 1000,
            [9] = 2.54e-5,
            [10] = 0.9144,
            [13] = 1e-6,
            [14] = 0.1,
            [21] = 1200.0 / 3937,
        };

    [GeneratedRegex(@"\A\s*(?:999\s*\n.*\n\s*)*0\s*\n\s*SECTION", RegexOptions.IgnoreCase)]
    private static partial Regex Opening { get; }

    public static bool Begins(string text) => Opening.IsMatch(text);

    public static Outline Read(string text, string? layer)
    {
        var dxf = new DxfOutline(layer);
        dxf.Sort(DxfEntity.Split(text));
        dxf.Draw(dxf.entities.Where(entity => entity.Number(67) == 0), Affine.Identity, "0", depth: 0);
        if (layer is not null)
            Layers.Choose([.. dxf.drawnLayers], layer);
        var outline = dxf.sketch.ToOutline() with { System = CoordinateSystem.Plane(dxf.unit) };
        if (dxf.skipped.Count > 0)
            outline.Warnings.Add(
                $"entities of these types are left out: {InputFile.Excerpt(string.Join(", ", dxf.skipped), 120)}"
            );
        if (layer is null && dxf.drawnLayers.Count > 1)
            outline.Warnings.Add(
                $"the layers {InputFile.Excerpt(string.Join(", ", dxf.drawnLayers), 120)} are read together; to take one, name it with \"layer\", or as FILE#LAYER"
            );
        return outline;
    }

    /// <summary>An entity's own plane faces up or, after a mirroring, down; its x then runs the other way.</summary>
    private static Affine OwnPlane(DxfEntity entity)
    {
        if (entity.Point(210).Length > 1e-6 * Math.Abs(entity.Number(230, 1)))
            throw entity.Fault("it does not lie flat in the xy plane");
        return Affine.Scaling(entity.Number(230, 1) < 0 ? -1 : 1, 1);
    }

    private void Sort(IEnumerable<DxfEntity> records)
    {
        List<DxfEntity>? drawing = null;
        foreach (var record in records)
        {
            switch (record.Type)
            {
                case "SECTION":
                    drawing = "ENTITIES".Equals(record.Text(2), StringComparison.OrdinalIgnoreCase) ? entities : null;
                    if (
                        record.Groups.SkipWhile(group => group.Value != "$INSUNITS").Take(2).ToList() is [_, var code]
                        && Units.TryGetValue((int)record.Parse(code.Value), out var metres)
                    )
                        unit = LengthUnit.Of(metres);
                    break;
                case "LAYER" when record.HasFlag(1) || record.Number(62) < 0:
                    hidden.Add(record.Text(2) ?? "");
                    break;
                case "BLOCK":
                    blocks[record.Text(2) ?? ""] = record;
                    drawing = record.Members;
                    break;
                case "ENDBLK" or "ENDSEC":
                    drawing = null;
                    break;
                case "VERTEX" when drawing is [.., var polyline]:
                    polyline.Members.Add(record);
                    break;
                default:
                    drawing?.Add(record);
                    break;
            }
        }
    }

    /// <summary>In a block, what is on layer 0 takes the layer of the reference.</summary>
    private void Draw(IEnumerable<DxfEntity> drawing, Affine map, string outerLayer, int depth)
    {
        foreach (var entity in drawing)
        {
            sketch.Count(1);
            var layer = entity.Layer == "0" ? outerLayer : entity.Layer;
            if (Annotations.Contains(entity.Type) || (wanted is null && hidden.Contains(layer)))
                continue;
            if (entity.Type == "INSERT")
            {
                Insert(entity, map * OwnPlane(entity), layer, depth);
                continue;
            }
            drawnLayers.Add(layer);
            if (wanted is null || wanted.Equals(layer, StringComparison.OrdinalIgnoreCase))
                Draw(entity, map);
        }
    }

    private void Draw(DxfEntity entity, Affine map)
    {
        var closed = entity.HasFlag(1);
        switch (entity.Type)
        {
            case "POINT":
                sketch.AddPoint(map.Of(entity.Point(10)));
                break;
            case "LINE":
                sketch.Add([Curve.Line(entity.Point(10), entity.Point(11))], closed: false, map);
                break;
            case "ARC":
                sketch.Add([DxfCurves.Arc(entity)], closed: false, map * OwnPlane(entity));
                break;
            case "CIRCLE":
                sketch.AddEllipse(
                    entity.Point(10),
                    new(entity.Number(40), 0),
                    new(0, entity.Number(40)),
                    map * OwnPlane(entity)
                );
                break;
            case "ELLIPSE":
                var minor = OwnPlane(entity).Across.X * entity.Number(40, 1) * entity.Point(11).Left;
                var sweep = DxfCurves.Sweep(entity.Number(41), entity.Number(42, Math.Tau));
                sketch.Add(
                    [Curve.Arc(entity.Point(10), entity.Point(11), minor, entity.Number(41), sweep)],
                    closed: false,
                    map
                );
                break;
            case "SPLINE":
                sketch.Add(DxfCurves.Spline(entity), closed, map);
                break;
            case "LWPOLYLINE":
                sketch.Add(DxfCurves.Polyline(DxfCurves.LightVertices(entity), closed), closed, map * OwnPlane(entity));
                break;

            // The flags 16 and 64 mark meshes, and in a vertex 16 marks the frame of a spline.
            case "POLYLINE" when !entity.HasFlag(16 | 64):
                var vertices = entity
                    .Members.Where(vertex => !vertex.HasFlag(16))
                    .Select(vertex => (vertex.Point(10), vertex.Number(42)));
                sketch.Add(
                    DxfCurves.Polyline([.. vertices], closed),
                    closed,
                    entity.HasFlag(8) ? map : map * OwnPlane(entity)
                );
                break;
            default:
                skipped.Add(entity.Type);
                break;
        }
    }

    private void Insert(DxfEntity reference, Affine map, string layer, int depth)
    {
        Limits.Require(depth + 1, DeepestBlock, "nested blocks", $"line {reference.Line}");
        var block = blocks.GetValueOrDefault(reference.Text(2) ?? "")
            ?? throw reference.Fault($"there is no block '{InputFile.Excerpt(reference.Text(2))}'");
        if (block.HasFlag(4))
            throw reference.Fault("the block is in another file; bind it to the drawing");
        var placed = map * Affine.Shift(reference.Point(10)) * Affine.Turn(reference.Number(50));
        var scaled =
            Affine.Scaling(reference.Number(41, 1), reference.Number(42, 1)) * Affine.Shift(-1 * block.Point(10));
        for (var row = 0; row < Math.Max(1, reference.Number(71)); row++)
        {
            for (var column = 0; column < Math.Max(1, reference.Number(70)); column++)
            {
                sketch.Count(1);
                Draw(
                    block.Members,
                    placed * Affine.Shift(new(column * reference.Number(44), row * reference.Number(45))) * scaled,
                    layer,
                    depth + 1
                );
            }
        }
    }
}
