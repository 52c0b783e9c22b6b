using Agopec.Core.Basics;
using Agopec.Core.Questions;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Sweeps;

/// <summary>The files that are written of a sweep, checked before any work is done.</summary>
internal sealed class SweepOutputs
{
    /// <summary>Stands for a row's count in a path.</summary>
    public const string CountMark = "{n}";

    private readonly string[] tables;
    private readonly string[] rowFiles;
    private readonly string? sheet;
    private readonly RecordTable? records;

    /// <param name="paths">Tables and plots, or, with the mark or another extension, a file for each row.</param>
    /// <param name="sheet">A picture of all rows.</param>
    /// <param name="records">A table to compare with. Only rows above it then get files of their own.</param>
    /// <param name="counts">The rows' counts.</param>
    public SweepOutputs(string[] paths, string? sheet, RecordTable? records, IReadOnlyList<int> counts)
    {
        tables = Array.FindAll(paths, IsTable);
        rowFiles = [.. paths.Except(tables).Select(WithMark)];
        Array.ForEach(tables, table => OutputFile.RequireWritable(table));
        Outputs.Checked(RowPaths(counts[0]));
        if (sheet is not null)
        {
            OutputFile.RequireWritable(sheet, SweepReport.PictureFormats);
            Limits.Require(counts.Count, SweepReport.SheetSize, "packings on a sheet", "--sheet");
        }

        this.sheet = sheet;
        this.records = records;
    }

    /// <summary>What is added to the pictures.</summary>
    public Formats.Pictures.PictureOptions Picture { get; init; } = new();

    public bool HasFiles => tables.Length + rowFiles.Length > 0 || sheet is not null;

    public void RequireSuited(Problem problem) => Outputs.RequireSuited(rowFiles, problem);

    /// <summary>Prints the table of these rows and writes the files. Returns how many rows have a packing.</summary>
    public async Task<int> Write(
        AgopecClient client,
        IReadOnlyList<SweepRow> wanted,
        Instance? instance = null,
        bool printsTable = true
    )
    {
        var rows = await Results(client, wanted, instance?.Problem);
        var report = new SweepReport(rows, records);
        if (printsTable)
            Tables.Print(report.Table());
        if (rows.Count < wanted.Count)
            Messages.Warn(
                $"{wanted.Count - rows.Count} of the {wanted.Count} counts have no packing, and are left out"
            );
        if (rows.Count == 0)
            return 0;

        Array.ForEach(tables, report.Write);
        if (sheet is not null)
            report.WriteSheet(sheet, instance ?? new(rows[^1].Result.Problem), Picture.Title);
        if (rowFiles.Length > 0)
            WriteRows(records is null ? rows : report.AboveRecords);
        return rows.Count;
    }

    private static bool IsTable(string path) =>
        !path.Contains(CountMark, StringComparison.Ordinal)
        && SweepReport.TableFormats.Contains(Path.GetExtension(path).TrimStart('.'), StringComparer.OrdinalIgnoreCase);

    private static string WithMark(string path) =>
        path.Contains(CountMark, StringComparison.Ordinal)
            ? path
            : $"{Path.ChangeExtension(path, null)}-{CountMark}{Path.GetExtension(path)}";

    private static async Task<List<SweepResult>> Results(
        AgopecClient client,
        IEnumerable<SweepRow> rows,
        Problem? problem
    )
    {
        List<SweepResult> results = [];
        foreach (var study in (await client.GetRowStudiesAsync(rows, default)).OfType<StudyStatus>())
        {
            problem ??= await client.GetProblemAsync(study.Name, default);
            if (await client.PeekAsync(study.Name, default) is (var status, { } best))
                results.Add(new(status, AgopecClient.ToResult(problem with { Count = status.Count }, status, best)));
        }
        return results;
    }

    private string[] RowPaths(int count) =>
        Array.ConvertAll(rowFiles, path => path.Replace(CountMark, $"{count}", StringComparison.Ordinal));

    private void WriteRows(List<SweepResult> rows)
    {
        var written = 0;
        foreach (var (status, result) in rows)
        {
            if (Summary.Shortfall(result) is { } shortfall)
            {
                Messages.Warn($"n = {status.Count} gets no file: {shortfall}");
                continue;
            }
            Outputs.Write(RowPaths(status.Count), result, picture: Picture);
            written++;
        }

        var which = records is null ? "" : " above the table";
        Messages.Note($"wrote {string.Join(", ", rowFiles)} for {Counted.Of(written, "row")}{which}");
    }
}
