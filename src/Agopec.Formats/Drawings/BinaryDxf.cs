using System.Text;

namespace Agopec.Formats.Drawings;

/// <summary>
/// Rewrites a binary DXF as the ASCII one with the same groups, as Autodesk's DXF reference defines both.
/// </summary>
internal static class BinaryDxf
{
    /// <summary>Before release 13 a code is one byte, and this one says that two more hold it.</summary>
    private const byte LongCode = 255;

    private static ReadOnlySpan<byte> Sentinel => "AutoCAD Binary DXF\r\n\u001A\0"u8;

    public static bool Begins(byte[] head) => head.AsSpan().StartsWith(Sentinel);

    /// <summary>Text keeps its bytes, so that the drawing's code page still applies.</summary>
    public static byte[] ToAscii(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes[Sentinel.Length..]));
        var hasShortCodes = bytes.ElementAtOrDefault(Sentinel.Length + 1) != 0;
        var text = new StringBuilder();
        try
        {
            for (var isEnd = false; !isEnd; )
            {
                int code =
                    hasShortCodes && reader.ReadByte() is not LongCode and var small ? small : reader.ReadInt16();
                var value = Value(reader, code);
                text.Append(Invariant($"{code}\n{value}\n"));
                isEnd = (code, value) is (0, "EOF");
            }
        }
        catch (EndOfStreamException)
        {
            throw new InputException("the DXF file is cut short");
        }

        return Encoding.Latin1.GetBytes(text.ToString());
    }

    private static string Value(BinaryReader reader, int code) =>
        code switch
        {
            (>= 10 and < 60)
            or (>= 110 and < 150)
            or (>= 210 and < 240)
            or (>= 460 and < 470)
            or (>= 1010 and < 1060) => Invariant($"{reader.ReadDouble()}"),
            (>= 60 and < 80)
            or (>= 170 and < 180)
            or (>= 270 and < 290)
            or (>= 370 and < 390)
            or (>= 400 and < 410)
            or (>= 1060 and < 1071) => Invariant($"{reader.ReadInt16()}"),
            (>= 90 and < 100) or (>= 420 and < 430) or (>= 440 and < 460) or 1071 => Invariant($"{reader.ReadInt32()}"),
            >= 160 and < 170 => Invariant($"{reader.ReadInt64()}"),
            >= 290 and < 300 => Invariant($"{reader.ReadByte()}"),
            (>= 310 and < 320) or 1004 => Convert.ToHexString(reader.ReadBytes(reader.ReadByte())),
            _ => Text(reader),
        };

    private static string Text(BinaryReader reader)
    {
        var text = new StringBuilder();
        for (var letter = reader.ReadByte(); letter != 0; letter = reader.ReadByte())
            text.Append(letter is (byte)'\n' or (byte)'\r' ? ' ' : (char)letter);

        return text.ToString();
    }
}
