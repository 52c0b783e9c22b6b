using Agopec.Core.Questions;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// Picks out the improvements that a user would call a gain: a better count, or a radius beyond rounding.
/// </summary>
internal static class Gains
{
    /// <summary>A radius that changes by less than this share has changed only in its last digits.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A study's last gain. Version 2 stored none, so its history is read instead.</summary>
    public static Gain Last(BestSoFar best, Question question) =>
        best.LastGain
        ?? best.History.Aggregate(default(Gain), (last, next) =>
            After(last, next, next == best.History[^1] ? best.Incumbent.Run : null, question)
        )!;

    /// <summary>The last gain after a run has improved the incumbent.</summary>
    public static Gain After(Gain? last, Improvement next, long? run, Question question)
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
