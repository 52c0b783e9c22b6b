using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Text;

namespace Agopec.Formats.Rasters;

/// <summary>
/// Reads an ESRI ASCII grid: header keys in any case and order, then the cells from the top row down, with any line
/// breaks.
/// </summary>
internal sealed class AsciiGrid(string text)
{
    /// <summary>The marker of empty cells where the header names none.</summary>
    private const double UsualNoData = -9999;

    private static readonly string[] Keys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];
    private readonly Dictionary<string, double> header = [];
    private int at;

    public static bool Begins(string text) => new AsciiGrid(text).Key() is not null;

    public RasterSource Open(BandNotes sidecar)
    {
        while (Key() is { } key)
        {
            Token();
            if (!header.TryAdd(key, Value(Token(), key)))
                throw Fault($"{key} is given twice");
        }

        var cell =
            header.TryGetValue("cellsize", out var size) || !header.ContainsKey("dx")
                ? new Point(Need("cellsize"), size)
                : new(Need("dx"), Need("dy"));
        var corner = new Point(Corner("x", cell.X), Corner("y", cell.Y));
        Raster.RequireShape(Need("ncols"), Need("nrows"), corner, cell, mostCells: Limits.FileBytes / 2);
        var firstCell = at;
        var own = new BandNotes(header.GetValueOrDefault("nodata_value", UsualNoData));
        return new((int)Need("ncols"), (int)Need("nrows"), corner, cell, window =>
            Array.ConvertAll(Cells(firstCell, window), stored => sidecar.ValueOf(own.ValueOf(stored)))
        )
        {
            HeightUnit = sidecar.Unit,
        };
    }

    private double[] Cells(int firstCell, CellWindow window)
    {
        at = firstCell;
        var columns = (int)Need("ncols");
        var rows = (int)Need("nrows");
        var values = new double[window.Columns * window.Rows];
        for (var k = 0; k < columns * rows; k++)
        {
            var token = Token();
            if (token.IsEmpty)
                throw Fault($"the grid ends after {k} of its {columns} × {rows} values");

            if (window.Holds(k % columns, k / columns))
                values[window.PlaceOf(k % columns, k / columns)] = Value(token, "a cell");
        }

        return Token().IsEmpty ? values : throw Fault($"the grid has more than its {columns} × {rows} values");
    }

    /// <summary>The header key that comes next, if one does. It is not consumed.</summary>
    private string? Key()
    {
        var before = at;
        var word = InputFile.Excerpt(Token()).ToLowerInvariant().Replace("centre", "center", StringComparison.Ordinal);
        at = before;
        return Array.Find(Keys, key => key == word || (key, word) is ("nodata_value", "nodata"));
    }

    private double Need(string key) =>
        header.TryGetValue(key, out var value) ? value : throw Fault($"the header has no {key}");

    private double Corner(string axis, double cell) =>
        header.TryGetValue($"{axis}llcenter", out var centre) ? centre - cell / 2 : Need($"{axis}llcorner");

    private double Value(ReadOnlySpan<char> token, string what) =>
        Numbers.Parse(token)
        ?? (
            token.TrimStart("+-").ToString().ToLowerInvariant() is "nan" or "null" or "na" or "*"
                ? double.NaN
                : throw Fault($"'{InputFile.Excerpt(token)}' is not a number, in {what}")
        );

    private ReadOnlySpan<char> Token()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        var start = at;
        while (at < text.Length && !char.IsWhiteSpace(text[at]))
            at++;
        return text.AsSpan(start..at);
    }

    private InputException Fault(string cause) => new(cause, $"line {text.AsSpan(0, at).Count('\n') + 1}");
}
