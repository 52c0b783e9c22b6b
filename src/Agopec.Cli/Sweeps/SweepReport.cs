using System.Text;
using Agopec.Core.Questions;
using Agopec.Formats.Answers;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Sweeps;

/// <summary>A row of a sweep that has a packing.</summary>
internal sealed record SweepResult(StudyStatus Status, Result Result);

/// <summary>A sweep's table, plot and sheet of pictures. A gap is 1 − radius / record.</summary>
internal sealed class SweepReport(List<SweepResult> rows, RecordTable? records)
{
    /// <summary>The most packings on one sheet.</summary>
    public const int SheetSize = 100;

    /// <summary>A table printed to ten digits cannot tell a smaller relative lead from its own rounding.</summary>
    private const double LeastLead = 1e-8;

    public static readonly string[] TableFormats = ["csv", "md", "svg", "png", "pdf"];
    public static readonly string[] PictureFormats = ["svg", "png", "pdf"];

    private static readonly string[] RecordColumns = ["record", "gap", "mark"];

    private static readonly string[] RadiusColumns = ["radius", "density", "barrierDensity"];
    private static readonly string[] DemandColumns = ["reached", "share", "reachedBound"];

    private bool HasDemand => rows is [{ Result.Problem.Demand: not null }, ..];

    private string[] Header =>
        [
            "n",
            .. HasDemand ? DemandColumns : RadiusColumns,
            "runs",
            "hits",
            "seconds",
            .. records is null ? [] : RecordColumns,
        ];

    /// <summary>The rows whose radius is better than the record.</summary>
    public List<SweepResult> AboveRecords => rows.FindAll(IsAboveRecord);

    public IEnumerable<string[]> Table(bool exact = false) => rows.Select(row => Cells(row, exact)).Prepend(Header);

    public void Write(string path) =>
        OutputFile.Write(
            path,
            OutputFile.Extension(path, TableFormats) switch
            {
                "csv" => Lines(Table(exact: true).Select(cells => string.Join(',', cells))),
                "md" => Lines(
                    Table()
                        .Skip(1)
                        .Prepend(Array.ConvertAll(Header, _ => "---:"))
                        .Prepend(Header)
                        .Select(cells => $"| {string.Join(" | ", cells)} |")
                ),
                _ => Picture(
                    path,
                    DensityPlot.Write(
                        [.. rows.Select(row => (row.Status.Count, row.Result.Packing.Density, RecordDensity(row)))],
                        rows[0].Result.Question.DensityName
                    )
                ),
            }
        );

    public void WriteSheet(string path, Instance instance, string? title)
    {
        var picture = new PackingPicture(instance);
        OutputFile.Write(
            path,
            Picture(
                path,
                Formats.Pictures.SvgWriter.Sheet(
                    [.. rows.Select(row => picture.Draw(row.Result, new(Contacts: false)))],
                    title
                )
            )
        );
    }

    private static byte[] Lines(IEnumerable<string> lines) =>
        Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    private static byte[] Picture(string path, string svg) =>
        OutputFile.Extension(path, PictureFormats) switch
        {
            "png" => Outputs.Png(Encoding.UTF8.GetBytes(svg)),
            "pdf" => Outputs.Pdf(Encoding.UTF8.GetBytes(svg)),
            _ => Encoding.UTF8.GetBytes(svg),
        };

    private bool IsAboveRecord(SweepResult row) =>
        -Gap(row)
        > Math.Max(
            Math.Max(LeastLead, row.Result.Packing.Accuracy),
            RecordTable.Rounding(records?.For(row.Status.Count) ?? 1)
        );

    /// <summary>The share by which a row is worse than the record.</summary>
    private double? Gap(SweepResult row) =>
        (1 - row.Result.Packing.Measured.Value / records?.For(row.Status.Count))
        * (row.Result.Question.Measured.SeeksLeast ? -1 : 1);

    private double? RecordDensity(SweepResult row) =>
        records?.For(row.Status.Count) is { } record
            ? row.Result.Packing.Density * Math.Pow(record / row.Result.Packing.Measured.Value, HasDemand ? 1 : 2)
            : null;

    private string[] Cells(SweepResult row, bool exact)
    {
        var status = row.Status;
        var packing = row.Result.Packing;
        var record = records?.For(row.Status.Count);
        var gap = Gap(row);
        string[] against =
        [
            Invariant($"{record:G12}"),
            exact ? Invariant($"{gap}") : Invariant($"{gap:+0.0e0;-0.0e0;0}"),
            IsAboveRecord(row) ? $"{(row.Result.Question.Measured.SeeksLeast ? "below" : "above")} the table" : "",
        ];
        return
        [
            $"{status.Count}",
            exact ? Invariant($"{packing.Measured.Value}") : packing.Measured.Figure.Safely(packing.Measured.Value),
            Invariant($"{packing.Density:F6}"),
            HasDemand ? Invariant($"{row.Result.ReachedBound}") : Invariant($"{packing.BarrierDensity:F6}"),
            $"{status.RunsFinished + status.Seeded.Runs}",
            $"{status.BestHits}",
            Invariant($"{status.Elapsed.TotalSeconds + status.Seeded.Seconds:F1}"),
            .. records is null ? [] : against,
        ];
    }
}
