using System.Text;

namespace Agopec.Formats.Text;

/// <summary>The one place where input files are read and decoded, however they were saved.</summary>
internal static class InputFile
{
    /// <summary>Windows-1252, for a file that names no code page.</summary>
    public const int WesternCodePage = 1252;

    public static byte[] Bytes(string path)
    {
        using var file = Open(path);
        return Bytes(file);
    }

    /// <summary>
    /// All that a stream holds, within the limit. A pipe or an archive does not say truly how long it is.
    /// </summary>
    public static byte[] Bytes(Stream stream)
    {
        var known = stream.CanSeek ? stream.Length : 0;
        Limits.Require(known, Limits.FileBytes, "bytes");
        var content = new MemoryStream((int)known);
        var buffer = new byte[1 << 16];
        for (var read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            Limits.Require(content.Length + read, Limits.FileBytes, "bytes");
            content.Write(buffer, 0, read);
        }
        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    public static FileStream Open(string path)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException("this is a folder, not a file");
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException("there is no such file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"cannot read the file: {fault.Message}");
        }
    }

    public static string Text(string path) => Decode(Bytes(path));

    /// <summary>
    /// The text with "\n" line ends. A byte-order mark or the zeros of UTF-16 name the encoding. What is not UTF-8 is
    /// read in a legacy code page: numbers and keys are ASCII in all of them, so only names and comments depend on
    /// which.
    /// </summary>
    public static string Decode(byte[] bytes, int codePage = WesternCodePage)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.Latin1,
        };
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\x1A');
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InputException(
                "this is a binary file, of no kind that is read here; text is expected, such as CSV or JSON"
            );
        var plain = text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ');
        return MarkdownFence.Unwrapped(plain);
    }

    /// <summary>What a library said of a fault, without the stack trace that some put into their messages.</summary>
    public static string Cause(Exception fault) => Excerpt(fault.Message.Split('\n')[0].Trim(), 120);

    /// <summary>A piece of the input, short and on one line, for a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int most = 40) =>
        string.Concat(text[..Math.Min(text.Length, most)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > most ? "…" : "");
}
