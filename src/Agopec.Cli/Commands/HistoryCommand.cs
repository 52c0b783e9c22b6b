using Agopec.Contracts;
using Agopec.Core.Verification;
using Agopec.Formats.Answers;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class HistoryCommand()
    : ListingCommand<Improvement>("history", "List the gains of a study or a sweep: when each came, and by which run")
{
    protected override async Task<IEnumerable<Improvement>> Fetch(
        AgopecClient client,
        string study,
        bool isRow,
        CancellationToken cancel
    ) => await client.GetHistoryAsync(study, cancel);

    protected override string ToJson(Improvement item, Figure measured) =>
        Views.ToJson(GainView.Of(item, measured.Name));

    protected override Column[] Columns(List<Improvement> items, Figure measured) =>
        [
            new NumberColumn("seconds", row => items[row].Seconds),
            new NumberColumn("run", row => items[row].Run),
            new WholeColumn("n", row => items[row].Count),
            new NumberColumn(measured.Name, row => items[row].Measured),
        ];

    protected override string[] Headings(Figure measured) => ["seconds", "run", "n", measured.Name];

    protected override string[] Cells(Improvement item, Figure measured) =>
        [
            Invariant($"{item.Seconds:F3}"),
            $"{item.Run}",
            $"{item.Count}",
            measured.Safely(item.Measured, Tables.FullDigits),
        ];
}
