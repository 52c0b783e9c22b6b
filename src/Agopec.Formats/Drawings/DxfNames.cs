using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>Before 2007, DXF was in a code page, and escaped the characters that it lacked.</summary>
internal static partial class DxfNames
{
    /// <summary>The code pages that the digit after \M+ stands for, from 1.</summary>
    private static readonly int[] DoubleByteCodePages = [932, 950, 949, 1361, 936];

    [GeneratedRegex(@"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(?<number>[0-9]{3,4})\s", RegexOptions.IgnoreCase)]
    private static partial Regex CodePage { get; }

    [GeneratedRegex(@"\\(?:U\+|M\+(?<page>[1-5]))(?<code>[0-9A-F]{4})", RegexOptions.IgnoreCase)]
    private static partial Regex Escape { get; }

    /// <summary>A drawing's text, decoded again if its header names a code page.</summary>
    public static string InOwnCodePage(Source file, string text) =>
        !Ascii.IsValid(text) && CodePage.Match(text) is { Success: true } named
            ? InputFile.Decode(file.Bytes(), int.Parse(named.Groups["number"].Value, CultureInfo.InvariantCulture))
            : text;

    public static string Unescaped(string name) => Escape.Replace(name, escape =>
        {
            var bytes = Convert.FromHexString(escape.Groups["code"].Value);
            var encoding = escape.Groups["page"].Value is [var digit]
                ? CodePagesEncodingProvider.Instance.GetEncoding(DoubleByteCodePages[digit - '1'])!
                : Encoding.BigEndianUnicode;
            return encoding.GetString(bytes);
        });
}
