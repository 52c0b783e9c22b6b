namespace Agopec.Formats.Answers;

/// <summary>Points of an answer, in the problem's coordinates, and a table with a row for each.</summary>
/// <param name="Layer">What they are called in a file that has layers.</param>
/// <param name="Points">The points.</param>
/// <param name="RadiusOf">A row's radius.</param>
internal sealed record Places(string Layer, IReadOnlyList<Point> Points, Func<int, double> RadiusOf)
{
    /// <summary>A name for each, which may be empty; or none at all.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The columns after the radius and the name.</summary>
    public IReadOnlyList<Column> Further { get; init; } = [];

    /// <summary>The names, if there are any, and the further columns.</summary>
    public IReadOnlyList<Column> Details =>
        Names.Count > 0 ? [new TextColumn("name", row => Names[row]), .. Further] : Further;

    public Column Radii => new NumberColumn("radius", row => RadiusOf(row));

    /// <summary>A row's name; empty if it has none.</summary>
    public string NameOf(int row) => Names.Count > 0 ? Names[row] : "";

    /// <summary>All columns, as a GIS layer has them.</summary>
    /// <param name="unit">The unit of the radii, if it is known.</param>
    public IReadOnlyList<Column> Attributes(string? unit) =>
        [new WholeColumn("index", row => row), Radii, new TextColumn("unit", _ => unit), .. Details];
}
