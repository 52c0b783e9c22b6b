using Agopec.Core.Questions;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// Keeps the history of a study's best answer. An improvement is a gain if a user would call it so: a better count, or
/// a radius beyond rounding.
/// </summary>
internal static class BestHistory
{
    /// <summary>
    /// At this length every other entry is dropped, so that writing a history costs the same for ever.
    /// </summary>
    private const int Longest = 200;

    /// <summary>A radius that changes by less than this share has changed only in its last digits.</summary>
    private const double Rounding = 1e-12;

    /// <summary>After a packing has become the incumbent, so many seconds into the study.</summary>
    public static BestSoFar Improved(BestSoFar? best, Packing packing, long? run, double seconds, Question question)
    {
        var history = best?.History ?? [];
        history = history.Length < Longest ? history : [.. history.Where((_, k) => k % 2 == 0)];
        var improvement = new Improvement(seconds, packing.Measured.Value, packing.Centers.Count) { Run = run };
        var lastGain = best is null ? null : LastGain(best, question);
        return new(
            Incumbent.Of(packing, (best?.Incumbent.Version ?? 0) + 1, run),
            [.. history, improvement],
            After(lastGain, improvement, run, question)
        );
    }

    /// <summary>After another verifier has measured the incumbent. That is no gain, whatever it found.</summary>
    public static BestSoFar Remeasured(BestSoFar best, Packing packing, double seconds, Question question)
    {
        var earlier = best.Incumbent;
        var incumbent = Incumbent.Of(packing, earlier.Version + 1, earlier.Run) with { FoundBy = earlier.FoundBy };
        var improvement = new Improvement(seconds, packing.Measured.Value, packing.Centers.Count);
        var gain = LastGain(best, question);
        var corrected = gain with { To = improvement with { Seconds = gain.To.Seconds } };
        return new(incumbent, [.. best.History, improvement], corrected);
    }

    /// <summary>A study's last gain. Version 2 stored none, so its history is read instead.</summary>
    public static Gain LastGain(BestSoFar best, Question question) =>
        best.LastGain
        ?? best.History.Aggregate(default(Gain), (last, next) =>
            After(last, next, next == best.History[^1] ? best.Incumbent.Run : null, question)
        )!;

    /// <summary>The last gain after a run has improved the incumbent.</summary>
    private static Gain After(Gain? last, Improvement next, long? run, Question question)
    {
        if (last is null)
            return new(next, null, run);

        var before = Size(last.To);
        var growth = Size(next) - before;
        return growth > Rounding * Math.Abs(before)
            ? new(next, Figure(last.To) > 0 ? growth / Figure(last.To) : null, run)
            : last;

        double Size(Improvement of) => question.Merit(question.Score(of.Count, of.Measured));

        double Figure(Improvement of) => question.ValueOf(question.Score(of.Count, of.Measured));
    }
}
