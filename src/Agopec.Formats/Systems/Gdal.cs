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

    public static string? Wkt(int code) =>
        Output("gdalsrsinfo", ["--single-line", "-o", "wkt1", $"EPSG:{code}"], "")?.Trim() is { Length: > 0 } wkt
        && wkt.EndsWith(']')
            ? wkt
            : null;

    public static Point[]? Transform(Point[] points, CoordinateSystem from, CoordinateSystem to)
    {
        var input = string.Concat(points.Select(point => Invariant($"{point.X} {point.Y}\n")));
        var lines = Output("gdaltransform", ["-s_srs", from.Text!, "-t_srs", to.Text!, "-output_xy"], input)
            ?.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return lines?.Length == points.Length ? Array.ConvertAll(lines, Read) : null;

        static Point Read(string line) =>
            line.Split(' ') is [var x, var y]
                ? new(Numbers.Parse(x) ?? double.NaN, Numbers.Parse(y) ?? double.NaN)
                : new(double.NaN, double.NaN);
    }

    private static string? Output(string program, string[] arguments, string input)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PROJ_NETWORK"] = "OFF" },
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
