using Agopec.Contracts;
using Agopec.Core.Basics;
using Agopec.Formats.Text;
using Agopec.Silo.Storage;

namespace Agopec.Cli.Commands;

internal sealed class PruneCommand : Command
{
    public PruneCommand()
        : base("prune", "Delete studies that have ended, by age and state, and give the space back")
    {
        var age = this.With(
            Parsers.Option<TimeSpan?>(
                "--older-than",
                "time",
                "Only those not worked on for this long, such as 12h or 30d",
                text => Durations.Parse(text)
            )
        );
        var states = this.With(
            Parsers.Option<StudyState[]?>(
                "--state",
                "states",
                "Only those in these states: completed, cancelled or failed, with commas between",
                States
            )
        );
        var dryRun = this.With(Parsers.Flag("--dry-run", "List them, and delete nothing"));
        var location = new Location(this) { MakesRoom = true };
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var wanted = args.GetValue(states) is [_, ..] given ? given : null;
                var before = DateTimeOffset.UtcNow - args.GetValue(age);
                var studies = wanted is null && before is null ? [] : await session.Client.ListAsync(interrupt);
                var sweeps = studies.Count == 0 ? [] : await session.Client.ListSweepsAsync(interrupt);
                var runningSweeps = sweeps
                    .Where(sweep => sweep.State == StudyState.Running)
                    .Select(sweep => sweep.Name)
                    .ToHashSet();
                var chosen = studies
                    .Where(study =>
                        study.State != StudyState.Running
                        && !runningSweeps.Contains(SweepName.PartOf(study.Name)?.Sweep ?? "")
                        && wanted?.Contains(study.State) != false
                        && !(study.Changed > before)
                    )
                    .ToList();
                var folder = location.StoreFolder(args);
                var size = Megabytes(folder);
                foreach (var study in chosen)
                {
                    if (!args.GetValue(dryRun))
                        await session.Client.DeleteAsync(study.Name, interrupt);
                    Console.WriteLine(study.Name);
                }
                if (!args.GetValue(dryRun) && chosen.Count > 0)
                    await DeleteEmptySweeps(session.Client, studies.Except(chosen), interrupt);
                var hint = wanted is null && before is null ? "; choose some with --older-than or --state" : "";
                Messages.Note(
                    $"{(args.GetValue(dryRun) ? "would delete" : "deleted")} {Counted.Of(chosen.Count, "study", "studies")}{hint}"
                );
                if (folder is null || session is not EmbeddedSession embedded || args.GetValue(dryRun))
                    return;
                using (var storage = new SqliteStorage(folder, makesRoom: true))
                    await embedded.Silo.Health.Guard(() =>
                        storage.Compact(removesOrphans: FileOwnership.RemoveUnheld(folder))
                    );
                Messages.Note(Invariant($"the store went from {size:F1} MB to {Megabytes(folder):F1} MB"));
            }
        );
    }

    private static async Task DeleteEmptySweeps(
        AgopecClient client,
        IEnumerable<StudyStatus> kept,
        CancellationToken cancel
    )
    {
        var withStudies = kept.Select(study => SweepName.PartOf(study.Name)?.Sweep).ToHashSet();
        foreach (var sweep in await client.ListSweepsAsync(cancel))
        {
            if (sweep.State != StudyState.Running && !withStudies.Contains(sweep.Name))
                await client.DeleteSweepAsync(sweep.Name, cancel);
        }
    }

    private static StudyState[] States(string text)
    {
        var states = Array.ConvertAll(text.Split(','), Json.Choice<StudyState>);
        return states.Contains(StudyState.Running)
            ? throw new InputException("a running study is never pruned; cancel it first")
            : states;
    }

    private static double Megabytes(string? folder) =>
        folder is null ? 0 : new DirectoryInfo(folder).GetFiles("studies.db*").Sum(file => file.Length) / 1e6;
}
