using Agopec.Cli.Sweeps;
using Agopec.Client;
using Agopec.Contracts;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

internal sealed class SweepCommand : Command
{
    public SweepCommand()
        : base("sweep", "Run a study for each n, and make one table. The same command again carries the sweep on")
    {
        var list = this.With(Parsers.Option("-n", "counts", "The counts, such as 50..100:5,150", CountList.Parse));
        list.Required = true;
        var study = new StudyArguments(this, asks: false);
        var records = this.With(
            Parsers.Text("--records", "file", "A table of n and the best known radius, to compare with")
        );
        var outputs = this.With(
            Parsers.OutputFiles("Write the table (csv, md) or a plot of density against n (svg, png); may be repeated")
        );
        var sheet = this.With(Parsers.Text("--sheet", "file", "Draw all the packings on one sheet (svg, png)"));
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                var counts = args.GetValue(list)!;
                var files = args.GetValue(outputs) ?? [];
                var sheetFile = args.GetValue(sheet);
                Array.ForEach(files, file => OutputFile.RequireWritable(file, SweepReport.TableFormats));
                if (sheetFile is not null)
                {
                    OutputFile.RequireWritable(sheetFile, SweepReport.PictureFormats);
                    Core.Basics.Limits.Require(counts.Length, SweepReport.SheetSize, "packings on a sheet", "--sheet");
                }

                var table = args.GetValue(records) is { } path ? RecordTable.Load(path) : null;
                var (instance, options) = study.Prepare(args, study.Read(args));
                var digest = StudyName.Digest(
                    $"{ProblemFile.Identity(instance.Problem)} {options.Method} {options.Seed} {string.Concat(options.MoreStarts.SelectMany(start => start))}{(options.Independent ? "independent" : "")}"
                );
                await using var session = await location.Open(args, interrupt);
                var sweep = new Sweep(
                    session.Client,
                    instance.Problem,
                    options with
                    {
                        Name = options.Name ?? $"{study.Stem(args)}-{digest[..6]}",
                    },
                    counts,
                    Messages.Note
                );
                using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, session.StoreFilled);
                try
                {
                    await sweep.Run(Sweep.Lanes(options, await Threads(session, interrupt)), stop.Token);
                }
                catch (OperationCanceledException) when (stop.IsCancellationRequested)
                {
                    if (session.Embedded?.Store.LastCause is { } full)
                        Messages.Fail(ExitCode.Failed, full);
                    Messages.Note("stopped; the table holds what there is, and the same command carries on");
                }

                var rows = await sweep.Rows();
                var report = new SweepReport(rows, table);
                Tables.Print(report.Table());
                Array.ForEach(rows.Count > 0 ? files : [], report.Write);
                if (sheetFile is not null && rows.Count > 0)
                    report.WriteSheet(sheetFile, instance);
                return interrupt.IsCancellationRequested ? ExitCode.Interrupted
                    : rows.Count == counts.Length && rows.TrueForAll(row => row.Status.State == StudyState.Completed)
                        ? ExitCode.Done
                    : ExitCode.Failed;
            }
        );
    }

    private static async Task<int> Threads(Session session, CancellationToken interrupt) =>
        session.Embedded is not null
            ? Environment.ProcessorCount
            : (await session.Client.GetSilosAsync(interrupt)).Sum(silo => silo.Workers);
}
