using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>
/// A problem's JSON inside a file of another format, by which Agopec reads its own outputs back. It is compressed, in
/// base64, and cut into short lines that fit any comment or attribute.
/// </summary>
internal static partial class Stamp
{
    private const string Prefix = "agopec-problem-1:";

    /// <summary>The characters in one line, which is below the limit on a DXF string.</summary>
    private const int LineLength = 200;

    /// <summary>A problem that takes more is left out, and the stamp is one empty line.</summary>
    private const int MostBytes = 1 << 20;

    [GeneratedRegex(Prefix + "([A-Za-z0-9+/=]*)")]
    private static partial Regex Line { get; }

    public static string[] Lines(string json)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write(Encoding.UTF8.GetBytes(json));
        return packed.Length > MostBytes
            ? [Prefix]
            : [.. Convert.ToBase64String(packed.ToArray()).Chunk(LineLength).Select(line => Prefix + new string(line))];
    }

    /// <summary>The JSON in a text's stamp: empty if the problem was left out, and null if there is no stamp.</summary>
    public static string? Find(string text)
    {
        if (!text.Contains(Prefix, StringComparison.Ordinal))
            return null;
        try
        {
            var packed = Convert.FromBase64String(
                string.Concat(Line.Matches(text).Select(line => line.Groups[1].Value))
            );
            using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            return Encoding.UTF8.GetString(InputFile.Bytes(zlib));
        }
        catch (Exception fault) when (fault is FormatException or InvalidDataException or IOException)
        {
            throw new InputException($"the lines that begin with {Prefix} are damaged; remove them");
        }
    }
}
