using System.Text.Json;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Orleans takes about a second to start, on one core. Meanwhile another core goes through the motions of a tiny study
/// and throws the result away, so that the search's kernels are compiled and the stored forms are ready when the real
/// one arrives.
/// </summary>
internal static class WarmUp
{
    public static void Begin(bool search) =>
        new Thread(() =>
        {
            StudyName.Digest(StudyName.MakeUp(""));
            var run = new StoredRun(0, 0, 0, "", 0, 0);
            JsonSerializer.SerializeToUtf8Bytes(
                new("", "", "", default, 0, default, 0, 0, 0)
                {
                    Limits = new(0, 0, 0),
                    Open = [0],
                    Tail = [run],
                    BestRun = run,
                },
                StoredForms.Default.StudyHead
            );
            JsonSerializer.Deserialize(
                JsonSerializer.SerializeToUtf8Bytes([new("", false)], StoredForms.Default.CatalogEntryArray),
                StoredForms.Default.CatalogEntryArray
            );
            if (!search)
                return;
            var packing = new Solver(new(Shape.Rectangle(0, 0, 3, 2)) { Count = 5 }).Run(0);
            JsonSerializer.SerializeToUtf8Bytes(
                new(Incumbent.Of(packing, 0, 0), [new(0, 0, 0)]),
                StoredForms.Default.BestSoFar
            );
            _ = (StoredForms.Default.Checkpoint, StoredForms.Default.StudyDefinition);
        })
        {
            Name = "agopec warm-up",
            IsBackground = true,
        }.Start();
}
