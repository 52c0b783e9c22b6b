using System.Text.RegularExpressions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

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
        "ARC_DIMENSION",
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
    private readonly SortedSet<string> drawnLayers = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> hiddenLayers = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> skipped = new(StringComparer.Ordinal);
    private readonly DxfFile file;
    private readonly string? wanted;
    private int hatches;
    private bool hasLines;
    private bool hasWidths;

    private DxfOutline(DxfFile file, string? layer)
    {
        this.file = file;
        wanted = layer is null ? null : DxfNames.Unescaped(layer);
    }

    [GeneratedRegex(@"\A\s*(?:999\s*\n.*\n\s*)*0\s*\n\s*SECTION", RegexOptions.IgnoreCase)]
    private static partial Regex Opening { get; }

    public static bool Begins(string text) => Opening.IsMatch(text);

    public static Outline Read(string text, string? layer)
    {
        var dxf = new DxfOutline(new(text), layer);
        dxf.Draw(dxf.file.Entities.Where(entity => entity.Number(67) == 0), Affine.Identity, "0", depth: 0);
        if (layer is not null)
            Layers.Choose([.. dxf.drawnLayers], dxf.wanted);
        return dxf.sketch.ToOutline() with
        {
            System = CoordinateSystem.Plane(dxf.file.Unit),
            Warnings = [.. dxf.Warnings()],
        };
    }

    private static string Listed(IEnumerable<string> names) => InputFile.Excerpt(string.Join(", ", names), 120);

    /// <summary>Whether a polyline or one of its vertices has a width.</summary>
    private static bool IsWide(DxfEntity polyline) =>
        polyline
            .Members.Append(polyline)
            .Any(part => part.Groups.Exists(group => group.Code is 40 or 41 or 43 && part.Parse(group.Value) > 0));

    private IEnumerable<string> Warnings()
    {
        if (skipped.Count > 0)
            yield return $"entities of these types are left out: {Listed(skipped)}";
        if (hiddenLayers.Count > 0 && wanted is null)
            yield return $"these layers are off or frozen, and are left out: {Listed(hiddenLayers)}";
        if (drawnLayers.Count > 1 && wanted is null)
            yield return $"the layers {Listed(drawnLayers)} are read together; to take one, name it with \"layer\", or as FILE#LAYER";
        if (hatches > 0 && hasLines)
            yield return $"the boundaries of {hatches} hatch(es) are read as loops, beside the lines";
        if (hasWidths)
            yield return "polylines have a width, and are read as their middle lines; a margin or a setback keeps clear of the rest";
        if (file.HasClippedBlocks)
            yield return "blocks that are clipped with XCLIP are read whole";
    }

    private bool IsWanted(string layer) => layer.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    /// <summary>In a block, what is on layer 0 takes the layer of the reference.</summary>
    private void Draw(IEnumerable<DxfEntity> drawing, Affine map, string outerLayer, int depth)
    {
        foreach (var entity in drawing)
        {
            sketch.Count(1);
            var isInvisible = entity.Number(60) == 1;
            if (isInvisible || Annotations.Contains(entity.Type))
                continue;

            // A layer that is asked for by name is read even if it is hidden.
            var layer = entity.Layer == "0" ? outerLayer : entity.Layer;
            var isReference = entity.Type == "INSERT";
            var isHidden = file.FrozenLayers.Contains(layer) || (file.LayersOff.Contains(layer) && !isReference);
            if (isHidden && (wanted is null || (isReference && !IsWanted(layer))))
            {
                hiddenLayers.Add(layer);
                continue;
            }
            if (isReference)
            {
                Insert(entity, map, layer, depth);
                continue;
            }
            drawnLayers.Add(layer);
            if (wanted is null || IsWanted(layer))
                Draw(entity, map);
        }
    }

    private void Draw(DxfEntity entity, Affine map)
    {
        var closed = entity.HasFlag(1);
        hasLines |= entity.Type != "HATCH";
        hasWidths |= entity.Type is "LWPOLYLINE" or "POLYLINE" && IsWide(entity);
        switch (entity.Type)
        {
            case "POINT":
                sketch.AddPoint(map.Of(entity.Point(10)));
                break;
            case "LINE":
                sketch.Add([Curve.Line(entity.Point(10), entity.Point(11))], closed: false, map);
                break;
            case "ARC":
                sketch.Add([DxfCurves.Arc(entity)], closed: false, map * DxfPlane.Of(entity));
                break;
            case "CIRCLE":
                sketch.AddEllipse(
                    entity.Point(10),
                    new(entity.Number(40), 0),
                    new(0, entity.Number(40)),
                    map * DxfPlane.Of(entity)
                );
                break;
            case "ELLIPSE":
                var minor = Math.Sign(DxfPlane.Of(entity).Across.X) * entity.Number(40, 1) * entity.Point(11).Left;
                var sweep = DxfCurves.Sweep(entity.Number(41), entity.Number(42, Math.Tau));
                sketch.Add(
                    [Curve.Arc(entity.Point(10), entity.Point(11), minor, entity.Number(41), sweep)],
                    closed: false,
                    map
                );
                break;
            case "HATCH":
                var hatch = new DxfHatch(entity);
                var fill = new Fill(++hatches, hatch.Rule, Paint: "hatch", IsOutlined: false);
                foreach (var loop in hatch.Loops())
                    sketch.Add(loop, closed: true, map * DxfPlane.Of(entity), new(fill));
                break;
            case "SPLINE":
                sketch.Add(DxfCurves.Spline(entity), closed, map);
                break;
            case "LWPOLYLINE":
                sketch.Add(
                    DxfCurves.Polyline(DxfCurves.LightVertices(entity), closed),
                    closed,
                    map * DxfPlane.Of(entity)
                );
                break;

            // The flags 16 and 64 mark meshes, and in a vertex 16 marks the frame of a spline.
            case "POLYLINE" when !entity.HasFlag(16 | 64):
                var vertices = entity
                    .Members.Where(vertex => !vertex.HasFlag(16))
                    .Select(vertex => (vertex.Point(10), vertex.Number(42)));
                sketch.Add(
                    DxfCurves.Polyline([.. vertices], closed),
                    closed,
                    entity.HasFlag(8) ? map : map * DxfPlane.Of(entity)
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
        var block = file.Blocks.GetValueOrDefault(reference.Name)
            ?? throw reference.Fault($"there is no block '{InputFile.Excerpt(reference.Name)}'");
        if (block.HasFlag(4 | 8))
        {
            // The layers of another file are named BLOCK|LAYER, but for its layer 0.
            var isAskedFor = wanted is null
                ? !file.LayersOff.Contains(layer)
                : IsWanted(layer) || wanted.StartsWith($"{block.Name}|", StringComparison.OrdinalIgnoreCase);
            if (isAskedFor)
                throw reference.Fault("the block is in another file; bind it to the drawing, or name a layer");
            hiddenLayers.Add(layer);
            return;
        }
        var placed =
            map * DxfPlane.Of(reference) * Affine.Shift(reference.Point(10)) * Affine.Turn(reference.Number(50));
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
