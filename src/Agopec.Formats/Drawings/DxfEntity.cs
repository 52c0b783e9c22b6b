using System.Globalization;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>One record of a DXF file: its type, and its groups, each a code and a value.</summary>
internal sealed record DxfEntity(string Type, int Line, List<(int Code, string Value)> Groups)
{
    /// <summary>The vertices that follow a POLYLINE, or the entities of a BLOCK.</summary>
    public List<DxfEntity> Members { get; } = [];

    public string Layer => DxfNames.Unescaped(Text(8) ?? "0");

    /// <summary>The name of a section, a layer or a block, or of the block that a reference shows.</summary>
    public string Name => DxfNames.Unescaped(Text(2) ?? "");

    /// <summary>All records of a file, in order.</summary>
    public static IEnumerable<DxfEntity> Split(string text)
    {
        var lines = text.TrimStart().Split('\n', StringSplitOptions.TrimEntries);
        var entity = new DxfEntity("", 1, []);
        for (var at = 0; at + 1 < lines.Length && entity.Type != "EOF"; at += 2)
        {
            if (!int.TryParse(lines[at], CultureInfo.InvariantCulture, out var code))
                throw new InputException(
                    $"expected the code of a DXF group, but found '{InputFile.Excerpt(lines[at])}'",
                    $"line {at + 1}"
                );
            if (code != 0)
            {
                entity.Groups.Add((code, lines[at + 1]));
                continue;
            }
            yield return entity;
            entity = new(lines[at + 1].ToUpperInvariant(), at + 2, []);
        }
        if (entity.Type is not ("EOF" or "ENDSEC"))
            throw new InputException("the DXF file is cut short");
    }

    public string? Text(int code) => Groups.Find(group => group.Code == code).Value;

    public double Number(int code, double otherwise = 0) => Text(code) is { } text ? Parse(text) : otherwise;

    public IEnumerable<double> Numbers(int code) =>
        Groups.Where(group => group.Code == code).Select(group => Parse(group.Value));

    /// <summary>The point whose x has this code; y has the code ten above.</summary>
    public Point Point(int code) => new(Number(code), Number(code + 10));

    public bool HasFlag(int flag) => ((long)Number(70) & flag) != 0;

    public double Parse(string value) =>
        Formats.Text.Numbers.Parse(value) ?? throw Fault($"'{InputFile.Excerpt(value)}' is not a number");

    public InputException Fault(string cause) => new(cause, $"{InputFile.Excerpt(Type)} at line {Line}");
}
