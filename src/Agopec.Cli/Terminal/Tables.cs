namespace Agopec.Cli.Terminal;

/// <summary>Plain, aligned text on standard output, the same on a terminal and in a pipe.</summary>
internal static class Tables
{
    /// <summary>The significant digits of a figure where there is room for all that mean something.</summary>
    public const int FullDigits = 15;

    public static void Print(IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var widths =
            all.Count == 0
                ? []
                : Enumerable.Range(0, all[0].Length).Select(column => all.Max(row => row[column].Length)).ToArray();
        foreach (var row in all)
            Console.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>Labelled lines; those with no value are left out.</summary>
    public static void Facts(params (string Label, string? Value)[] facts) =>
        Print(facts.Where(fact => fact.Value is not null).Select(fact => new[] { fact.Label, fact.Value! }));
}
