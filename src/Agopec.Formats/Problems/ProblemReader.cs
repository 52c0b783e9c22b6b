using System.Text.Json;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>Reads a problem file, or a file that stands for one, into a draft.</summary>
/// <param name="find">Finds the files that a problem names; null forbids naming any.</param>
/// <param name="warn">Told of each assumption.</param>
internal sealed class ProblemReader(Func<string, Source?>? find, Action<string> warn)
{
    /// <summary>The newest version of the problem file that can be read.</summary>
    public const int Format = 3;

    private static readonly string[] Keys = [.. ProblemKeys.All.Select(key => key.Name), "format", "$schema"];

    /// <summary>The reader of problems that name no file.</summary>
    public static ProblemReader Inline { get; } = new(null, _ => { });

    /// <summary>A problem that names no file.</summary>
    public static Problem SelfContained(JsonElement element) => Inline.Draft(element).Build(_ => { });

    /// <summary>A path, and the layer that follows a # in it unless the whole is a file's name.</summary>
    public static (Source File, string? Layer) Locate(string path, Func<string, Source?> find)
    {
        if (find(path) is { } whole)
            return (whole, null);
        var mark = path.LastIndexOf('#');
        return mark > 0 && find(path[..mark]) is { } file
            ? (file, path[(mark + 1)..])
            : throw new InputException("there is no such file");
    }

    /// <summary>The draft of the problem in a <see cref="Stamp"/>.</summary>
    public static ProblemDraft Stamped(string json) =>
        json == ""
            ? throw new InputException(
                "agopec wrote this file, but its problem was too large to go in it; use the JSON result, or name a layer"
            )
            : Json.Read(json, Inline.Draft);

    /// <summary>A problem, a result or another output that holds one, a region alone, or a raster of speeds.</summary>
    public ProblemDraft Read(Source file, string? layer = null)
    {
        if (layer is not null || OutlineFile.IsBinary(file) || GeoTiff.Begins(file.Head))
            return Alone(OutlineFile.Read(file, layer));
        var text = file.Text();
        return (OutlineFile.IsJson(text) ? Json.Read(GeoJsonOutline.AsOneValue(text), ProblemIn) : null)
            ?? Alone(OutlineFile.Read(file));
    }

    public ProblemDraft Draft(JsonElement element)
    {
        new Fields(element).RequireFormat(Format);
        return Draft(new Fields(element, Keys), ProblemKeys.InReadingOrder);
    }

    /// <summary>A draft of only some keys of an object, such as those of a request that say what is asked.</summary>
    public ProblemDraft Draft(Fields fields, IEnumerable<ProblemKey> keys)
    {
        ProblemKeys.RequireNoRivals(fields.Has);
        var draft = new ProblemDraft();
        foreach (var key in keys)
            fields.Read(key.Name, value => key.Read(this, draft, value));
        return draft;
    }

    public void Warn(string warning) => warn(warning);

    /// <summary>Null if the JSON is a region.</summary>
    private ProblemDraft? ProblemIn(JsonElement root) =>
        (root.ValueKind == JsonValueKind.Object ? new Fields(root) : null) switch
        {
            { } fields when fields.Has("problem") && fields.Has("centers") => fields.Get("problem", Draft),
            { } fields when !fields.Has("type") || fields.Has("container") => Draft(root),
            _ => null,
        };

    /// <summary>The problem that a file of shapes stands for by itself.</summary>
    public ProblemDraft Alone(Outline outline)
    {
        if (outline.Mask is { } raster)
            return OverRaster(raster);
        if (outline.Problem is not { } stamp)
            return new() { Container = new(null, outline) };
        warn("agopec wrote this file, so the problem that it answers is read, and not the shapes in it");
        return Stamped(stamp);
    }

    private ProblemDraft OverRaster(RasterSource raster)
    {
        warn(
            "the raster's values are taken as speeds; for costs or elevations, give it with --cost or --elevation, and for a mask of the land with --land"
        );
        return new() { Raster = new(raster, RasterMeaning.Speed) };
    }

    /// <summary>Reads the file that a JSON text names, with the layer that the name may end in.</summary>
    public T Open<T>(JsonElement name, Func<Source, string?, T> read)
    {
        if (find is null)
            throw new InputException(
                "this problem must be self-contained, and cannot name a file; put the geometry or the raster inline"
            );
        return InputException.Within(name.Word(), () =>
        {
            var (file, layer) = Locate(name.Word().Trim(), find);
            return read(file, layer);
        });
    }

    /// <summary>Reads the file of an object that has the key "file", and perhaps "layer" and "columns".</summary>
    public T OpenTable<T>(Fields fields, Func<Source, string?, T> read)
    {
        var layer = fields.Get<string?>("layer", Json.Word, null);
        var columns = fields.Get<ColumnChoice?>("columns", ColumnChoice.Read, null);
        var content = fields.Get("file", name =>
            Open(name, (file, named) => read(columns is null ? file : file.With(columns), layer ?? named))
        );
        columns?.RequireUsed("columns");
        return content;
    }
}
