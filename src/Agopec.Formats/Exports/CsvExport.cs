namespace Agopec.Formats.Exports;

/// <summary>A row for each circle.</summary>
internal static class CsvExport
{
    public static string Write(Export export)
    {
        var axes = export.Result.Problem.Crs == Crs.Wgs84 ? "longitude,latitude" : "x,y";
        var rows = export.Result.Packing.Centers.Select(
            (centre, circle) =>
            {
                var (radius, name) = export.Circles[circle];
                return Invariant(
                    $"{circle},{centre.X},{centre.Y},{radius}{(export.HasNames ? $",{Quoted(name)}" : "")}\n"
                );
            }
        );
        return $"index,{axes},radius{(export.HasNames ? ",name" : "")}\n{string.Concat(rows)}";
    }

    /// <summary>A name that a spreadsheet would run as a formula gets the apostrophe that marks it as text.</summary>
    private static string Quoted(string name)
    {
        var mark = name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{mark}{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
