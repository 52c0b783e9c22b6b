using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>
/// A table of the best known radius for each n, in Packomania's style. It is only ever compared with; no search sees
/// it.
/// </summary>
internal sealed class RecordTable(double[][] rows)
{
    public static RecordTable Load(string path) => InputException.Within(path, () => Parse(InputFile.Text(path)));

    public static RecordTable Parse(string text)
    {
        var table = new NumberTable(text);
        return new(table.Read(table.Find("n") ?? table.First, table.Find("radius", "r") ?? table.First + 1));
    }

    /// <summary>
    /// The record for a listed count. A record for more circles is one for fewer too, so the best of those is taken.
    /// </summary>
    public double? For(int count) =>
        rows.Any(row => row[0] == count) ? rows.Where(row => row[0] >= count).Max(row => row[1]) : null;
}
