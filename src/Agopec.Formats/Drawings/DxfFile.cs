namespace Agopec.Formats.Drawings;

/// <summary>A DXF file's records, sorted by what they are for.</summary>
internal sealed class DxfFile
{
    public DxfFile(string text)
    {
        List<DxfEntity>? drawing = null;
        foreach (var record in DxfEntity.Split(text))
        {
            switch (record.Type)
            {
                case "SECTION":
                    drawing = "ENTITIES".Equals(record.Name, StringComparison.OrdinalIgnoreCase) ? Entities : null;
                    if (record.Groups.SkipWhile(group => group.Value != "$INSUNITS").Take(2).ToList() is [_, var code])
                        Unit = UnitOf((int)record.Parse(code.Value), record);
                    break;
                case "LAYER":
                    if (record.HasFlag(1))
                        FrozenLayers.Add(record.Name);
                    if (record.Number(62) < 0)
                        LayersOff.Add(record.Name);
                    break;
                case "BLOCK":
                    Blocks[record.Name] = record;
                    drawing = record.Members;
                    break;
                case "ENDBLK" or "ENDSEC":
                    drawing = null;
                    break;
                case "SPATIAL_FILTER":
                    HasClippedBlocks = true;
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
            [8] = 2.54e-8,
            [9] = 2.54e-5,
            [10] = 0.9144,
            [11] = 1e-10,
            [12] = 1e-9,
            [13] = 1e-6,
            [14] = 0.1,
            [15] = 10,
            [16] = 100,
            [21] = 1200.0 / 3937,
            [22] = 100.0 / 3937,
            [23] = 3600.0 / 3937,
            [24] = 5280 * 1200.0 / 3937,
        };

    /// <summary>Null if the header gives none.</summary>
    public LengthUnit? Unit { get; }

    public List<DxfEntity> Entities { get; } = [];
    public Dictionary<string, DxfEntity> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A block reference on such a layer is hidden with all that it holds.</summary>
    public HashSet<string> FrozenLayers { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A block reference on such a layer still shows what it holds on other layers.</summary>
    public HashSet<string> LayersOff { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether XCLIP was used.</summary>
    public bool HasClippedBlocks { get; }

    private static LengthUnit? UnitOf(int code, DxfEntity header)
    {
        if (code == 0)
            return null;
        return Units.TryGetValue(code, out var metres)
            ? LengthUnit.Of(metres)
            : throw header.Fault($"$INSUNITS is {code}, which is no unit of a part or a map");
    }
}
