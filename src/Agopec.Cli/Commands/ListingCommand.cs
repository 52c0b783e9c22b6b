using System.Text;
using Agopec.Core.Verification;
using Agopec.Formats.Answers;
using Agopec.Formats.Exports;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

/// <summary>
/// A command that lists something of a study, or of each row of a sweep: as a table, as lines of JSON or as CSV.
/// </summary>
/// <typeparam name="T">What is listed.</typeparam>
internal abstract class ListingCommand<T> : Command
{
    protected ListingCommand(string name, string description)
        : base(name, description)
    {
        var study = this.With("study", Subject.Help);
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each"));
        var files = this.With(Parsers.OutputFiles("Write them to this .csv file"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                var paths = args.GetValue(files) ?? [];
                Array.ForEach(paths, path => OutputFile.RequireWritable(path, ["csv"]));
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(study)!, interrupt);
                List<T> items = [];
                foreach (var each in await subject.Studies(interrupt))
                    items.AddRange(await Fetch(session.Client, each.Name, isRow: subject is SweepSubject, interrupt));

                Array.ForEach(paths, path =>
                    OutputFile.Write(
                        path,
                        Encoding.UTF8.GetBytes(CsvExport.Table(Columns(items, subject.Measured), items.Count))
                    )
                );
                if (args.GetValue(json))
                    items.ForEach(item => Console.WriteLine(ToJson(item, subject.Measured)));
                else if (paths.Length == 0)
                    Tables.Print([Headings(subject.Measured), .. items.Select(item => Cells(item, subject.Measured))]);
            }
        );
    }

    /// <summary>What one study has. It may be asked for by itself, or as a row of its sweep.</summary>
    protected abstract Task<IEnumerable<T>> Fetch(
        AgopecClient client,
        string study,
        bool isRow,
        CancellationToken cancel
    );

    protected abstract string ToJson(T item, Figure measured);

    protected abstract Column[] Columns(List<T> items, Figure measured);

    protected abstract string[] Headings(Figure measured);

    protected abstract string[] Cells(T item, Figure measured);
}
