using Agopec.Formats.Drawings;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;
using Agopec.Formats.Tables;
using Agopec.Formats.Text;

namespace Agopec.Formats.Readers;

/// <summary>
/// Reads the shapes of a file of any supported kind. Kinds are told apart by content, so the extension does not matter.
/// </summary>
internal static class OutlineFile
{
    /// <summary>The files of an archive that are worth reading.</summary>
    private static readonly string[] Extensions =
    [
        ".shp",
        ".gpkg",
        ".kml",
        ".geojson",
        ".json",
        ".dxf",
        ".svg",
        ".gpx",
        ".wkt",
        ".csv",
        ".xlsx",
        ".tif",
        ".tiff",
        ".asc",
        .. GdalFormat.AllExtensions,
    ];

    public static bool IsJson(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] or ['/', '*', ..]
        || (text.AsSpan().TrimStart() is ['/', '/', ..] && text.Contains('{', StringComparison.Ordinal));

    public static bool IsBinary(Source file)
    {
        var head = file.Head;
        return Bundle.IsZip(head)
            || GeoPackageOutline.Begins(head)
            || ShapefileOutline.Begins(head)
            || file.Is(".shp")
            || BinaryDxf.Begins(head)
            || IsDwg(head)
            || Workbook.Is(file)
            || GdalFormat.Of(file) is not null;
    }

    public static Outline Read(Source file, string? layer = null)
    {
        var outline = ShapesIn(file, layer);
        if (outline.IsTable)
            return outline;

        List<string> keys = [.. outline.PointRows.SelectMany(row => row.Keys).Distinct()];
        var name = file.Columns.Of("name", keys)
            ?? (
                file.Columns.Excludes("name")
                    ? null
                    : Heading.NameAmong(keys.ConvertAll(key => new Heading(key)), Enumerable.Range(0, keys.Count))
            );
        return name is { } column ? outline with { NameKey = keys[column] } : outline;
    }

    private static bool IsDwg(byte[] head) => head.AsSpan().StartsWith("AC10"u8) && head.Contains((byte)0);

    private static Outline ShapesIn(Source file, string? layer)
    {
        var head = file.Head;
        if (Workbook.Is(file))
            return PointTable.Read(TableText.Of(file, layer));

        if (BinaryDxf.Begins(head))
            return ShapesIn(Source.InMemory(file.Name, BinaryDxf.ToAscii(file.Bytes()), file.Neighbour), layer);

        if (Bundle.IsZip(head))
            return FromArchive(Bundle.Unzip(file), layer, file.Columns);
        if (GeoPackageOutline.Begins(head))
            return GeoPackageOutline.Read(file, layer);
        if (GeoTiff.Begins(head))
            return Outline.OfMask(RasterFile.Open(file));
        if (IsDwg(head))
            throw new InputException("this is a DWG; save it as DXF, or convert it with LibreDWG: dwg2dxf FILE.dwg");

        if (GdalFormat.Of(file) is { } format)
            return ShapesIn(format.Converted(file), layer);

        var text = IsBinary(file) ? null : file.Text();
        if (text is not null && AsciiGrid.Begins(text))
            return Outline.OfMask(RasterFile.Open(file));
        if (text is not null && DxfOutline.Begins(text))
            text = DxfNames.InOwnCodePage(file, text);
        var outline = text is null ? ShapefileOutline.Read(file) : Parse(new(text, file.Columns), layer);
        var saysItself = outline is { System.IsOnEarth: true, IsSystemAssumed: false };
        return !saysItself && CoordinateSystem.Beside(file) is { } system
            ? outline with
            {
                System = system,
                IsInPixels = false,
                IsSystemAssumed = false,
            }
            : outline;
    }

    private static Outline Parse(TableText source, string? layer)
    {
        var stamp = layer is null ? Stamp.Find(source.Text) : null;
        return Shapes(source, layer, isOwn: stamp is not null) with { Problem = stamp };
    }

    /// <summary>Of a file that Agopec wrote, the centres are read.</summary>
    private static Outline Shapes(TableText source, string? layer, bool isOwn)
    {
        var text = source.Text;
        if (DxfOutline.Begins(text))
        {
            var drawing = DxfOutline.Read(text, isOwn ? "CIRCLES" : layer);
            return isOwn
                ? drawing with
                {
                    Points =
                    [
                        .. drawing.Points,
                        .. drawing.Traces.Select(trace => trace.Circle?.Centre).OfType<Point>(),
                    ],
                }
                : drawing;
        }
        if (Xml.Begins(text))
        {
            var root = Xml.Read(text);
            return root.Name.LocalName switch
            {
                "svg" => isOwn ? new() : SvgOutline.Read(root, layer),
                "kml" or "Document" or "Folder" => KmlOutline.Read(root, isOwn ? Layers.Centres : layer),
                "gpx" => KmlOutline.ReadGpx(root),
                var other => throw new InputException(
                    $"XML with the root <{InputFile.Excerpt(other)}> cannot be read; KML, GPX, GML and SVG can"
                ),
            };
        }
        if (layer is not null)
            throw new InputException("this kind of file has no layers", "layer");
        if (IsJson(text) || string.IsNullOrWhiteSpace(text))
            return Json.Read(GeoJsonOutline.AsOneValue(text), GeoJsonOutline.Read);
        return WktOutline.IsIn(text) ? WktOutline.Read(text) : PointTable.Read(source);
    }

    /// <summary>
    /// An archive's layers are its files of the first kind that it has. If there is one, a layer is one of that file's.
    /// </summary>
    private static Outline FromArchive(Bundle archive, string? layer, ColumnChoice columns)
    {
        if (archive.Files.Any(file => file.Is(".gdbtable")))
            throw new InputException(
                "this is an Esri file geodatabase; convert it with GDAL: ogr2ogr converted.gpkg FOLDER.gdb"
            );

        if (archive.Find("content.xml") is not null && archive.Find("mimetype") is not null)
            throw new InputException("this is an OpenDocument spreadsheet; save it as .xlsx or .csv");

        var files = Extensions
            .Select(extension => archive.Files.Where(file => file.Is(extension)).ToList())
            .FirstOrDefault(kind => kind.Count > 0)
            ?? throw new InputException(
                $"the archive holds none of {string.Join(", ", Extensions)}; an archive inside it is not opened"
            );
        if (files[0].Is(".kml"))
            return FromKmz(files, layer);
        var names = files.ConvertAll(file => Path.GetFileNameWithoutExtension(file.Name));
        var namesFile = files.Count > 1 || names.Contains(layer, StringComparer.OrdinalIgnoreCase);
        var own = files.Find(file => file.Beside(ShapefileOutline.StampExtension) is not null);
        var chosen =
            layer is null && own is not null ? own : files[namesFile ? names.IndexOf(Layers.Choose(names, layer)) : 0];
        if (Bundle.IsZip(chosen.Head) && !chosen.Is(".xlsx"))
            throw new InputException("an archive inside an archive is not opened", chosen.Name);
        var outline = InputException.Within(chosen.Name, () => Read(chosen.With(columns), namesFile ? null : layer));
        if (
            archive.Files.FirstOrDefault(file => Extensions.Any(file.Is) && !file.Is(Path.GetExtension(chosen.Name))) is
            { } other
        )
            outline.Warnings.Add(
                $"{chosen.Name} is read, and files of other kinds in the archive, such as {other.Name}, are not"
            );
        return outline;
    }

    /// <summary>
    /// A KMZ's main file may only link to the others, one for each layer, so they are read as one document.
    /// </summary>
    private static Outline FromKmz(List<Source> files, string? layer)
    {
        if (files is [var only])
            return InputException.Within(only.Name, () => Parse(new(only.Text(), ColumnChoice.None), layer));
        var whole = new System.Xml.Linq.XElement(
            "kml",
            files.Select(file => InputException.Within(file.Name, () => Xml.Read(file.Text())))
        );
        var inside = whole
            .Below("NetworkLink")
            .Where(link => link.Below("href").All(href => files[0].Neighbour(href.Value.Trim()) is not null));
        inside.ToList().ForEach(link => link.Remove());
        return KmlOutline.Read(whole, layer);
    }
}
