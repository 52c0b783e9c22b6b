using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// Counts the runs that reached a study's best from a start of their own. The count does not depend on the order in
/// which runs end.
/// </summary>
internal static class BestHits
{
    /// <summary>A figure within this share of the best counts as the best.</summary>
    private const double Closeness = 1e-9;

    /// <summary>
    /// Clearing these bits rounds a figure by up to 1.2e-10 of itself, so that few distinct ones are kept.
    /// </summary>
    private const long LowBits = (1 << 19) - 1;

    /// <summary>The head after a run has ended with a radius.</summary>
    /// <param name="head">The head before.</param>
    /// <param name="run">The run.</param>
    /// <param name="leads">Whether it is better than all earlier runs.</param>
    /// <param name="hadOwnStart">False for a child, which may only have ended where its parent did.</param>
    public static StudyHead After(StudyHead head, StoredRun run, bool leads, bool hadOwnStart)
    {
        var best = leads ? run : head.BestRun!;
        var earlier = head.BestRun is null ? [] : head.Hits ?? [new(Rounded(head.BestRun), head.BestHits)];
        Hit[] added = hadOwnStart ? [new(Rounded(run), 1)] : [];

        var least = Rounded(best) - Closeness * Math.Abs(Rounded(best));
        Hit[] hits =
        [
            .. earlier
                .Concat(added)
                .Where(hit => hit.Figure >= least)
                .GroupBy(hit => hit.Figure, (figure, same) => new Hit(figure, same.Sum(hit => hit.Runs))),
        ];
        return head with { BestRun = best, Hits = hits, BestHits = Math.Max(1, hits.Sum(hit => hit.Runs)) };

        double Rounded(StoredRun of)
        {
            var figure = head.Question.Merit(head.Question.Score(of.Count, of.Measured!.Value));
            return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(figure) & ~LowBits);
        }
    }
}
