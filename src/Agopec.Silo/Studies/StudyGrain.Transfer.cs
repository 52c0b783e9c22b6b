using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>The coordinator's part in moving a whole study between stores.</summary>
internal sealed partial class StudyGrain
{
    public async Task<byte[]> Export() => Compressed.Pack(await Store.Export(), StoredForms.Default.ExportedStudy);

    public async Task Import(string id, StudyDefinition definition, byte[] state)
    {
        var study = Compressed.Unpack(state, StoredForms.Default.ExportedStudy);
        var head = study.Head with
        {
            Id = id,
            Name = StudyName.Checked(Name),
            State = study.Head.State == StudyState.Running ? StudyState.Cancelled : study.Head.State,
            Ending = null,
            Dropped = null,
        };
        var changed = await Change(async () =>
        {
            if (Store.Stored?.Head.Id == id)
                return;
            if (Store.Stored is not null)
                throw Conflict(
                    $"there is a study named '{Name}' already; give this one another with --name, or delete that study",
                    "name"
                );

            await records.RequireReaders(head.Format);
            await records.Definition(id).Replace(definition);
            try
            {
                await RequireTrue(head, study.Best?.Incumbent);
            }
            catch (InputException)
            {
                await records.Definition(id).Erase();
                throw;
            }

            await Catalog.List(Name, running: false);
            await Store.Import(study with { Head = head });
        });
        if (!changed)
            throw Busy();
    }

    /// <summary>An incumbent of another solver is measured again when the study is handed to this one.</summary>
    private async Task RequireTrue(StudyHead head, Incumbent? best)
    {
        if (best is not null && head.SolverVersion == setup.SolverVersion)
            RequireTrue(
                new(best.Centres.Length / 2, best.Measured),
                (await checker.Measure(head, best.Centres, () => true))!
            );
    }
}
