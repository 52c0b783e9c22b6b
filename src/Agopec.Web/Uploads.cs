using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Problems;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Systems;
using Agopec.Formats.Tables;
using Agopec.Formats.Text;
using Microsoft.AspNetCore.Http;

namespace Agopec.Web;

/// <summary>Reads what a request brings into a problem. A path in it finds only the files that came with it.</summary>
internal static class Uploads
{
    public static async Task<byte[]> Body(HttpRequest request)
    {
        var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }

    /// <summary>Either one file's bytes, or a form whose field "problem" names its other files.</summary>
    public static async Task<Func<Action<string>, ProblemDraft>> Draft(HttpRequest request)
    {
        if (!IsForm(request))
        {
            var file = Source.InMemory("upload", await Body(request), _ => null);
            return warn => new ProblemReader(null, warn).Read(file);
        }
        var bundle = await Files(request);
        var problem = request.Form["problem"].ToString();
        return warn =>
        {
            var reader = new ProblemReader(bundle.Find, warn);
            if (OutlineFile.IsJson(problem))
                return Json.Read(problem, reader.Draft);
            var (file, layer) = ProblemReader.Locate(problem, bundle.Find);
            return new ProblemReader(file.Neighbour, warn).Read(file, layer);
        };
    }

    /// <summary>The files of a form, with its zips unpacked.</summary>
    public static async Task<Bundle> Files(HttpRequest request)
    {
        var bundle = new Bundle();
        foreach (var file in (await Form(request)).Files)
        {
            using var stream = file.OpenReadStream();
            var bytes = InputFile.Bytes(stream);
            if (file.FileName.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                InputException.Within(file.FileName, () => bundle.AddZip(bytes));
            else
                bundle.Add(file.FileName, bytes);
        }
        return bundle;
    }

    /// <summary>Each file or layer that could play a part, and the part that it most likely plays.</summary>
    public static List<UploadView> Summarise(Bundle bundle)
    {
        string[] sidecars =
        [
            ".shx",
            ".dbf",
            ".prj",
            ".cpg",
            ".qix",
            ".sbn",
            ".sbx",
            ".qmd",
            ".xml",
            ".tfw",
            ".tifw",
            ".wld",
            ".msk",
            ".ovr",
            ShapefileOutline.StampExtension,
        ];
        return
        [
            .. bundle
                .Files.Where(file => !sidecars.Any(file.Is))
                .SelectMany(file => InputException.Within(file.Name, () => Summarise(file))),
        ];
    }

    private static UploadView[] Summarise(Source file)
    {
        try
        {
            if (GeoPackageOutline.Begins(file.Head))
                return Layered(file.Name, file);
            if (Workbook.Is(file))
                return Workbook.SheetNames(file) is [_, _, ..] sheets
                    ? Array.ConvertAll(sheets, sheet => OfTable($"{file.Name}#{sheet}", file, sheet))
                    : [OfTable(file.Name, file, null)];

            if (GdalFormat.Of(file) is { } format)
                return format.IsRaster ? [new(file.Name, "raster")] : Layered(file.Name, format.Converted(file));

            var text = OutlineFile.IsBinary(file) || GeoTiff.Begins(file.Head) ? "" : file.Text();
            if (GeoTiff.Begins(file.Head) || AsciiGrid.Begins(text))
                return [new(file.Name, "raster")];
            var isProblem =
                OutlineFile.IsJson(text)
                && Json.Read(text, root =>
                    root.ValueKind == System.Text.Json.JsonValueKind.Object && !new Fields(root).Has("type")
                );
            if (isProblem)
                return [new(file.Name, "problem")];
            if (file.Is(".csv") && !WktOutline.IsIn(text))
                return [OfTable(file.Name, file, null)];

            return
            [
                Summary(file.Name, OutlineFile.Read(file)) with
                {
                    LacksPrj = file.Is(".shp") && file.Beside(".prj") is null,
                },
            ];
        }
        catch (InputException unreadable)
        {
            return [new(file.Name, "unreadable", unreadable.Message)];
        }
    }

    private static UploadView[] Layered(string name, Source package) =>
        Array.ConvertAll(GeoPackageOutline.LayerNames(package), layer =>
            Summary($"{name}#{layer}", OutlineFile.Read(package, layer))
        );

    /// <summary>
    /// A table is offered with its headings even if they are not understood, so that the user can choose.
    /// </summary>
    private static UploadView OfTable(string name, Source file, string? sheet)
    {
        try
        {
            var text = TableText.Of(file, sheet);
            var table =
                SizeTable.Open(text) is { Header: var header } sizes && header.Any(SizeColumns.NamesSize)
                    ? sizes
                    : PointTable.Open(text);
            return new(name, "table")
            {
                Columns =
                [
                    .. Enumerable
                        .Range(0, table.Width)
                        .Select(column =>
                            table.Header.ElementAtOrDefault(column) is { Text: not "" } heading
                                ? heading.Text
                                : $"{column + 1}"
                        ),
                ],
            };
        }
        catch (InputException unreadable)
        {
            return new(name, "unreadable", unreadable.Message);
        }
    }

    private static UploadView Summary(string name, Outline outline)
    {
        var shells = outline
            .Polygons.Where(rings => rings.Length > 0)
            .Select(rings => rings[0])
            .Concat(outline.Traces.Where(trace => trace.IsClosed).Select(trace => trace.Points.ToArray()));
        return new(name, Kind(outline))
        {
            Area = shells.Sum(shell => Math.Abs(Polygons.SignedArea(shell)) * UnitArea(shell)),
        };

        double UnitArea(Point[] shell) =>
            outline.System is { IsGeographic: true } && shell is [var (_, latitude), ..]
                ? Math.Pow(Conversion.MetresPerDegree, 2) * Math.Cos(double.DegreesToRadians(latitude))
                : Math.Pow(outline.System?.Unit?.Metres ?? 1, 2);
    }

    private static string Kind(Outline outline) =>
        outline switch
        {
            { IsTable: true } => "table",
            { Polygons.Count: > 0 } or { IsDrawing: true } => "areas",
            { Traces.Count: > 0 } => outline.Traces.TrueForAll(trace => trace.IsClosed) ? "areas" : "lines",
            _ => "points",
        };

    private static bool IsForm(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;

    private static async Task<IFormCollection> Form(HttpRequest request)
    {
        try
        {
            return await request.ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (Exception fault) when (fault is InvalidDataException or InvalidOperationException)
        {
            throw new InputException($"expected a multipart form with files: {fault.Message}", "problem");
        }
    }
}
