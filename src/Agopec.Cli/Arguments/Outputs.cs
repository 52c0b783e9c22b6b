using Agopec.Core.Questions;
using Agopec.Formats.Exports;
using Agopec.Formats.Pictures;
using Agopec.Formats.Text;
using SkiaSharp;
using Svg.Skia;

namespace Agopec.Cli.Arguments;

/// <summary>The -o option: files to write a result to, each in the format that its extension names.</summary>
internal sealed class Outputs(Command command, bool required = false, string more = "")
{
    private readonly Option<string[]> files = command.With(
        Parsers.OutputFiles(
            $"Write the packing here; may be repeated. The extension picks the format: {string.Join(", ", Extensions)}{more}",
            required
        )
    );

    /// <summary>The libraries' formats, and PNG, whose native code only the tool carries.</summary>
    public static IReadOnlyList<ExportFormat> Formats { get; } =
    [
        .. ExportFormat.All,
        ExportFormat.Single("png", "image/png", export =>
            Png(
                System.Text.Encoding.UTF8.GetBytes(
                    Agopec.Formats.Pictures.SvgWriter.Write(export.Drawing() with { Millimetres = null })
                )
            )
        ),
    ];

    private static IEnumerable<string> Extensions => Formats.Select(format => format.Extension);

    public static byte[] Png(byte[] svg)
    {
        try
        {
            using var picture = new SKSvg();
            var size = picture.Load(new MemoryStream(svg))!.CullRect;
            var png = new MemoryStream();
            var scale = Math.Min(2, 2400 / Math.Max(size.Width, size.Height));
            picture.Save(png, SKColors.White, SKEncodedImageFormat.Png, 100, scale, scale);
            return png.ToArray();
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "PNG needs the system's font library (on Debian, libfontconfig1); install it, or write SVG"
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
