using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Tests.Shared;

/// <summary>
/// A sweep of the unit square as docs/commands.md describes it, phase after phase on one thread. It shares only the
/// search with the product: no plan, no grain and no store.
/// </summary>
internal static class SerialSweep
{
    /// <summary>The radius of each row. The counts must be consecutive, and below 150.</summary>
    public static double[] Radii(int[] counts, int runs)
    {
        var own = counts.ToDictionary(
            count => count,
            count =>
                Best(
                    new SerialStudy(new(Square(count)), 1, Cooperation.Standard)
                        .Runs()
                        .Take(runs)
                        .Select(run => run.Packing)
                )
        );
        var rows = counts.ToDictionary(
            count => count,
            count =>
            {
                var near = counts
                    .Where(other => other != count && Math.Abs(other - count) <= 3)
                    .OrderBy(other => Math.Abs(other - count));
                Verified[] starts = [.. near.Take(4).Select(other => own[other])];
                return Best([own[count], .. Seeded(count, [.. starts, .. starts])]);
            }
        );
        foreach (
            var count in counts.SkipLast(1).Reverse().Where(count => rows[count + 1].Measured > rows[count].Measured)
        )
            rows[count] = Best([rows[count], .. Seeded(count, [rows[count + 1]])]);
        return Array.ConvertAll(counts, count => rows[count].Measured);
    }

    private static Problem Square(int count) => KnownField.Square with { Count = count };

    private static Verified Best(IEnumerable<Verified> packings) => packings.MaxBy(packing => packing.Measured)!;

    private static IEnumerable<Verified> Seeded(int count, Verified[] starts) =>
        starts.Select(
            (start, index) =>
            {
                var run = new Run(new(Square(count)), new(Method.Refined, 1, index, start.Centres));
                run.Continue(default);
                return run.Conclude();
            }
        );
}
