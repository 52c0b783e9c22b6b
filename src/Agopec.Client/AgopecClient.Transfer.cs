using Agopec.Client;
using Agopec.Contracts;
using Agopec.Formats.Text;

namespace Agopec;

// The client's calls that move a whole study or sweep between stores.
public sealed partial class AgopecClient
{
    /// <summary>Writes a study as it is now to a .study file. It may be running.</summary>
    internal Task ExportStudyAsync(string study, string path, CancellationToken cancel) =>
        Export(study, [study], null, path, cancel);

    /// <summary>Writes a sweep to a .study file. It must have stopped, since its rows build on each other.</summary>
    internal async Task ExportSweepAsync(SweepStatus sweep, string path, CancellationToken cancel)
    {
        if (sweep.State == StudyState.Running)
            throw new InputException($"the sweep '{sweep.Name}' is running; cancel it, export it, and resume it")
            {
                Kind = Refusal.Conflict,
            };
        var parts = SweepName.Parts(sweep.Name, await Ask(() => Catalog.Names(), cancel));
        var own = await ChangeSweep(sweep.Name, grain => grain.Export(), cancel);
        await Export(sweep.Name, [.. parts.Select(part => part.Study)], own, path, cancel);
    }

    /// <summary>Stores what a .study file holds, and returns its name. If that fails, nothing of it is left.</summary>
    internal async Task<string> ImportAsync(string path, string? newName, CancellationToken cancel)
    {
        var (opened, contents) = InputException.Within(path, () => StudyFile.Open(path));
        using var file = opened;
        var name = StudyName.Checked(newName ?? contents.Name);
        if (contents.Studies is not [{ Suffix: "" }] && await FindSweepAsync(name, cancel) is not null)
            throw new InputException(
                $"there is a sweep named '{name}' already; give this one another with --name, or delete that sweep",
                "name"
            )
            {
                Kind = Refusal.Conflict,
            };

        List<string> imported = [];
        try
        {
            foreach (var member in contents.Studies)
            {
                cancel.ThrowIfCancellationRequested();
                var (definition, state) = file.Read(member);
                var id = Guid.NewGuid().ToString("N");
                await Transfer(
                    () => Study(name + member.Suffix).Import(id, definition, state).Done(),
                    CancellationToken.None
                );
                imported.Add(name + member.Suffix);
            }

            if (contents.Sweep is { } sweep)
            {
                var (definition, state) = file.Read(sweep);
                var id = Guid.NewGuid().ToString("N");
                await ChangeSweep(
                    name,
                    grain => grain.Import(id, new(definition, state)).Done(),
                    CancellationToken.None
                );
            }

            return name;
        }
        catch (Exception fault)
            when (fault is InputException or OperationCanceledException or ClusterUnavailableException)
        {
            foreach (var study in imported)
                await DeleteAsync(study, CancellationToken.None);
            throw;
        }
    }

    private async Task Export(string name, string[] studies, SweepExport? sweep, string path, CancellationToken cancel)
    {
        var packed = new MemoryStream();
        using (var file = StudyFile.Create(packed))
        {
            List<StudyFile.Member> members = [];
            foreach (var study in studies)
            {
                // A name may be listed with no study behind it.
                if (await FindAsync(study, cancel) is null)
                    continue;
                var state = await Transfer(() => Study(study).Export(), cancel);
                members.Add(
                    file.Add(study[name.Length..], await Transfer(() => Study(study).Definition(), cancel), state)
                );
            }

            file.Finish(name, sweep is null ? null : file.Add("", sweep.Definition, sweep.State), [.. members]);
        }

        OutputFile.Write(path, packed.ToArray());
    }

    private Task<T> Transfer<T>(Func<Task<T>> call, CancellationToken cancel) =>
        Call(call, Retry.Slow, 2 * Retry.Slow, cancel);
}
