using Agopec.Core.Verification;
using Agopec.Formats.Answers;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class RunsCommand() : ListingCommand<RunRecord>("runs", "List the finished runs of a study or a sweep")
{
    protected override async Task<IEnumerable<RunRecord>> Fetch(
        AgopecClient client,
        string study,
        bool isRow,
        CancellationToken cancel
    ) =>
        [
            .. await client.GetRunsAsync(study, cancel).OrderBy(run => run.Index).ToListAsync(cancel),
            .. isRow ? await client.GetSeededRunsAsync(study, cancel) : [],
        ];

    protected override string ToJson(RunRecord item, Figure measured) => Views.ToJson(RunView.Of(item, measured.Name));

    protected override Column[] Columns(List<RunRecord> items, Figure measured) =>
        [
            new NumberColumn("run", row => items[row].Index),
            new WholeColumn("n", row => items[row].Count),
            new NumberColumn(measured.Name, row => items[row].Radius),
            new NumberColumn("seconds", row => items[row].Seconds),
            new NumberColumn("endedAt", row => items[row].EndedAt),
            new TextColumn("kind", row => items[row].Kind),
            new TextColumn("parents", row => string.Join(' ', items[row].Parents)),
            new TextColumn("silo", row => items[row].Silo),
            new TextColumn("error", row => items[row].Error),
        ];

    protected override string[] Headings(Figure measured) =>
        ["run", "n", measured.Name, "seconds", "silo", "ended at", "kind", "parents"];

    protected override string[] Cells(RunRecord item, Figure measured) =>
        [
            $"{item.Index}",
            $"{item.Count}",
            item.Radius is { } value ? measured.Safely(value, Tables.FullDigits) : $"failed: {item.Error}",
            Invariant($"{item.Seconds:F3}"),
            item.Silo,
            Invariant($"{item.EndedAt:F1}"),
            item.Kind ?? "",
            string.Join(' ', item.Parents),
        ];
}
