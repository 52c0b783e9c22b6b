using System.Text.Json;
using Agopec.Core.Problems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Answers;

/// <summary>
/// One value for each row of a table. It knows how its values are written, so no writer asks their type.
/// </summary>
/// <param name="Key">Its heading.</param>
internal abstract record Column(string Key)
{
    /// <summary>The headings that the outputs use themselves, in any case.</summary>
    private static readonly string[] OwnKeys =
    [
        "index",
        "x",
        "y",
        "longitude",
        "latitude",
        "radius",
        "unit",
        "name",
        "kind",
        "fid",
        "geom",
    ];

    /// <summary>
    /// A user's columns. One whose texts are all plain numbers is written as numbers, and a heading that is taken gets
    /// a number.
    /// </summary>
    public static Column[] OfLabels(IEnumerable<LabelColumn> labels, params string[] alsoTaken)
    {
        HashSet<string> taken = new([.. OwnKeys, .. alsoTaken], StringComparer.OrdinalIgnoreCase);
        return [.. labels.Select(Of)];

        Column Of(LabelColumn label)
        {
            var key = Enumerable
                .Range(1, int.MaxValue)
                .Select(k => k == 1 ? label.Key : $"{label.Key}_{k}")
                .First(taken.Add);
            var numbers = label
                .Values.Select(text =>
                    Numbers.Parse(text) is { } value && Invariant($"{value}") == text ? value : (double?)null
                )
                .ToList();
            return numbers.Contains(null)
                ? new TextColumn(key, row => label.Values[row])
                : new NumberColumn(key, row => numbers[row]);
        }
    }

    /// <summary>Its type in a GeoPackage.</summary>
    public abstract string SqlType { get; }

    /// <summary>A row's value as database and Shapefile libraries take it; null if it has none.</summary>
    public abstract object? Boxed(int row);

    /// <summary>A row's value as a field of a CSV file.</summary>
    public virtual string CsvField(int row) => Invariant($"{Boxed(row)}");

    /// <summary>Writes a row's value as a member of a JSON object, unless it has none.</summary>
    public abstract void Write(Utf8JsonWriter writer, int row);
}

internal sealed record WholeColumn(string Key, Func<int, int> ValueOf) : Column(Key)
{
    public override string SqlType => "INTEGER";

    public override object Boxed(int row) => ValueOf(row);

    public override void Write(Utf8JsonWriter writer, int row) => writer.WriteNumber(Key, ValueOf(row));
}

internal sealed record NumberColumn(string Key, Func<int, double?> ValueOf) : Column(Key)
{
    public override string SqlType => "DOUBLE";

    public override object? Boxed(int row) => ValueOf(row);

    public override void Write(Utf8JsonWriter writer, int row)
    {
        if (ValueOf(row) is { } value)
            writer.WriteNumber(Key, value);
    }
}

internal sealed record TextColumn(string Key, Func<int, string?> ValueOf) : Column(Key)
{
    public override string SqlType => "TEXT";

    public override object? Boxed(int row) => ValueOf(row);

    /// <summary>Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text.</summary>
    public override string CsvField(int row)
    {
        var text = ValueOf(row) ?? "";
        var mark = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{mark}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    public override void Write(Utf8JsonWriter writer, int row)
    {
        if (ValueOf(row) is { } text)
            writer.WriteString(Key, text);
    }
}
