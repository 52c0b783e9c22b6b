using System.ComponentModel;
using System.Diagnostics;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// GDAL's programs, for the systems that nothing here can convert. Each call gives null if they cannot help.
/// </summary>
internal static class Gdal
{
    /// <summary>How long one of GDAL's programs may run.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private static readonly string[] Dialects = ["wkt1", "wkt2"];

    /// <summary>
    /// The definition of a code or a PROJ string. WKT 1 is preferred, since it needs no GDAL afterwards.
    /// </summary>
    public static string? Wkt(string system) =>
        Dialects
            .Select(dialect => Output("gdalsrsinfo", ["--single-line", "-o", dialect, system], "")?.Trim())
            .FirstOrDefault(wkt => wkt is [.., ']'] && !wkt.Contains("EXTENSION[", StringComparison.Ordinal));

    /// <summary>The definition of the system of a file with this content.</summary>
    public static string? WktOfFile(string name, byte[] content, string prefix = "")
    {
        var scratch = Directory.CreateTempSubdirectory("agopec-");
        try
        {
            var path = Path.Combine(scratch.FullName, name);
            File.WriteAllBytes(path, content);
            return Wkt(prefix + path);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    public static Point[]? Transform(Point[] points, CoordinateSystem from, CoordinateSystem to)
    {
        if (from.Text is null || to.Text is null)
            return null;
        var input = string.Concat(points.Select(point => Invariant($"{point.X} {point.Y}\n")));
        var lines = Output("gdaltransform", ["-s_srs", from.Text, "-t_srs", to.Text, "-output_xy"], input)
            ?.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return lines?.Length == points.Length ? Array.ConvertAll(lines, Read) : null;

        static Point Read(string line) =>
            line.Split(' ') is [var x, var y]
                ? new(Numbers.Parse(x) ?? double.NaN, Numbers.Parse(y) ?? double.NaN)
                : new(double.NaN, double.NaN);
    }

    /// <summary>What one of GDAL's programs prints. It is told to fetch nothing that a file refers to.</summary>
    public static string? Output(string program, string[] arguments, string input)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["PROJ_NETWORK"] = "OFF",
                ["GML_DOWNLOAD_WFS_SCHEMA"] = "NO",
                ["GML_DOWNLOAD_SCHEMA"] = "NO",
                ["GML_SKIP_RESOLVE_ELEMS"] = "ALL",
            },
        };
        try
        {
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            process.BeginErrorReadLine();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (!process.WaitForExit(Patience))
                process.Kill();
            return process.HasExited && process.ExitCode == 0 ? output.Result : null;
        }
        catch (Exception fault) when (fault is Win32Exception or IOException)
        {
            return null;
        }
    }
}
