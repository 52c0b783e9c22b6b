using System.Globalization;
using Agopec.Formats.Problems;
using Agopec.Formats.Tables;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>
/// A table of the best known radius for each n, in Packomania's style. It is only ever compared with; no search sees
/// it.
/// </summary>
internal sealed class RecordTable(double[] counts, double[] radii)
{
    public static RecordTable Load(string path, ColumnChoice columns, Action<string> warn) =>
        InputException.Within(path, () =>
        {
            var (file, layer) = ProblemReader.Locate(path, Source.InFolder(""));
            return Read(TableText.Of(file.With(columns), layer), warning => warn($"{path}: {warning}"));
        });

    public static RecordTable Read(TableText text, Action<string> warn)
    {
        var table = new Table(text, heading => IsCount(heading) || IsRadius(heading), numbers: 2);
        var first = Array.FindIndex(table.FirstData.Cells, cell => cell != "");
        var count = table.Chosen("n") ?? Column(IsCount, first);
        var radius = table.Chosen("radius") ?? Column(IsRadius, first + 1);
        table.KeepData(count, radius);
        table.Warnings.ForEach(warn);
        var numbers = new NumberColumns(table).Read(count, radius);
        return new(numbers[0], numbers[1]);

        int Column(Func<Heading, bool> suits, int position) =>
            table.Header.Length == 0 ? position
            : table.Where(suits) is [var only] ? only
            : throw table.InDoubt("cannot tell which columns hold n and the radius", "n=N,radius=Best");
    }

    /// <summary>
    /// The record for a listed count. A record for more circles is one for fewer too, so the best of those is taken.
    /// </summary>
    public double? For(int count) =>
        counts.Contains(count) ? radii.Where((_, row) => counts[row] >= count).Max() : null;

    /// <summary>
    /// The share by which a record may be off for its digits. One of very few digits, such as 0.25, is taken to be
    /// exact to four.
    /// </summary>
    public static double Rounding(double record)
    {
        const int leastDigits = 4;
        const int mostDigits = 17;
        var digits = Enumerable
            .Range(leastDigits, mostDigits - leastDigits)
            .FirstOrDefault(
                count =>
                    double.Parse(
                        record.ToString($"E{count - 1}", CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture
                    ) == record,
                mostDigits
            );
        return Math.Pow(10, Math.Floor(Math.Log10(record)) + 1 - digits) / record;
    }

    private static bool IsCount(Heading heading) =>
        heading.Outside is ["n" or "count" or "circles"] or ["number", "of", "circles"];

    private static bool IsRadius(Heading heading) => heading.Outside is ["r"] or [.., "radius"];
}
