using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Formats.Exports;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;
using Agopec.Formats.Text;
using SkiaSharp;
using Svg.Skia;

namespace Agopec.Cli.Arguments;

/// <summary>The -o option: files to write a result to, each in the format that its extension names.</summary>
internal sealed class Outputs(Command command, bool required = false, string more = "")
{
    /// <summary>The longer side of the largest PNG.</summary>
    private const float MostPixels = 2400;

    /// <summary>An SVG has 96 pixels to the inch, and a PDF 72 points.</summary>
    private const float PointsPerPixel = 0.75f;

    private readonly Option<string[]> files = WithTitle(command)
        .With(
            Parsers.OutputFiles(
                $"Write the answer here; may be repeated. The extension picks the format: {string.Join(", ", Extensions)}{more}",
                required
            )
        );

    /// <summary>The libraries' formats, and PNG and PDF, whose native code only the tool carries.</summary>
    public static IReadOnlyList<ExportFormat> Formats { get; } =
    [
        .. ExportFormat.All,
        ExportFormat.Single("png", "image/png", export => Png(Svg(export.Drawing() with { Millimetres = null }))),
        ExportFormat.Single("pdf", "application/pdf", export => Pdf(Svg(export.Drawing()))),
    ];

    private static readonly Option<string?> TitleOption = Parsers.Text("--title", "text", "A heading for the pictures");

    private static IEnumerable<string> Extensions => Formats.Select(format => format.Extension);

    public static byte[] Png(byte[] svg) => Rendered(svg, (picture, png) =>
        {
            var scale = Math.Min(2, MostPixels / Math.Max(picture.CullRect.Width, picture.CullRect.Height));
            picture.ToImage(
                png,
                SKColors.White,
                SKEncodedImageFormat.Png,
                100,
                scale,
                scale,
                SKColorType.Rgba8888,
                SKAlphaType.Premul,
                SKColorSpace.CreateSrgb()
            );
        });

    /// <summary>A drawing that has a real size keeps it.</summary>
    public static byte[] Pdf(byte[] svg) =>
        Rendered(svg, (picture, pdf) => picture.ToPdf(pdf, SKColors.White, PointsPerPixel, PointsPerPixel));

    /// <summary>Adds the option that gives pictures a title, and returns the command.</summary>
    public static Command WithTitle(Command command)
    {
        command.Add(TitleOption);
        return command;
    }

    /// <summary>What the options add to a picture.</summary>
    public static PictureOptions Picture(ParseResult args) =>
        new(Title: args.GetValue(TitleOption) is { } title ? Labels.Tidy(title) : null);

    private static byte[] Svg(Drawing drawing) => System.Text.Encoding.UTF8.GetBytes(SvgWriter.Write(drawing));

    private static byte[] Rendered(byte[] svg, Action<SKPicture, Stream> write)
    {
        try
        {
            using var loaded = new SKSvg();
            var output = new MemoryStream();
            write(loaded.Load(new MemoryStream(svg))!, output);
            return output.ToArray();
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "PNG and PDF need the system's font library (on Debian, libfontconfig1); install it, or write SVG"
            );
        }
    }

    public string[] Paths(ParseResult args) => args.GetValue(files) ?? [];

    /// <summary>Refuses a bad path now, before any work is done.</summary>
    public string[] Checked(ParseResult args) => Checked(Paths(args));

    public static string[] Checked(string[] paths)
    {
        Array.ForEach(paths, path => OutputFile.RequireWritable(path, Extensions));
        var cautions = paths.Select(path => ExportFormat.For(path, Formats).Caution()).OfType<string>();
        cautions.Distinct().ToList().ForEach(Messages.Warn);
        return paths;
    }

    /// <summary>Refuses a format that cannot hold this problem's results, before any work is done.</summary>
    public static void RequireSuited(string[] paths, Problem problem) =>
        Array.ForEach(paths, path => ExportFormat.For(path, Formats).RequireSuited(problem, path));

    /// <summary>
    /// Prints a result's JSON in one write. It may hold a whole raster, which the console's own writer would pass on
    /// 256 characters at a time.
    /// </summary>
    public static void PrintJson(Result result)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(Console.OutputEncoding.GetBytes(ResultJson.Write(result)));
    }

    /// <summary>Writes every file that can be written, and then reports the first that could not.</summary>
    public static void Write(string[] paths, Result result, Instance? instance = null, PictureOptions? picture = null)
    {
        var export = new Export(result, new(() => instance ?? new(result.Problem)), picture ?? new());
        if (paths.Length > 0 && result.Answer.Caution is { } caution)
            Messages.Warn(caution);
        List<InputException> refusals = [];
        foreach (var path in paths)
        {
            try
            {
                ExportFormat.For(path, Formats).Save(export, path);
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
            }
        }
        if (refusals is [var first, ..])
            throw first;
    }
}
