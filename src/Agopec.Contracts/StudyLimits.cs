using Agopec.Core.Questions;

namespace Agopec.Contracts;

/// <summary>When a study ends, and the rules by which that may be changed. The first limit reached ends it.</summary>
[GenerateSerializer, Immutable, Alias("agopec.limits")]
internal sealed record StudyLimits(long? Runs, double? Seconds, double? Target)
{
    public static StudyLimits None { get; } = new(null, null, null);

    public static StudyLimits Of(StudyOptions options) => new(options.Runs, options.Time?.TotalSeconds, options.Target);

    public static StudyLimits Of(StudyStatus status) =>
        new(status.RunLimit, status.TimeLimit?.TotalSeconds, status.Target);

    /// <summary>
    /// The limits of a study that is resumed with more runs or time. Limits it has reached are dropped.
    /// </summary>
    /// <exception cref="InputException">A limit would be lowered.</exception>
    public static StudyLimits Resumed(StudyStatus study, long? runs, TimeSpan? moreTime)
    {
        var own = Of(study);
        RequireIncrease(own.Runs ?? study.RunsFinished, runs, moreTime);
        if (runs is null && moreTime is null)
            return own;

        // A running study keeps the time that it has left. One that has stopped works for the new time from now.
        var elapsed = study.Elapsed.TotalSeconds;
        var countedFrom = study.State == StudyState.Running ? Math.Max(elapsed, own.Seconds ?? 0) : elapsed;
        var runsLeft = study.RunsFinished >= own.Runs ? null : own.Runs;
        var timeLeft = elapsed >= own.Seconds ? null : own.Seconds;
        var targetLeft = own.IsTargetMetBy(study.Question, study.Score) ? null : own.Target;
        var extended = new StudyLimits(runs ?? runsLeft, countedFrom + moreTime?.TotalSeconds ?? timeLeft, targetLeft);
        return extended.Sparing(study);
    }

    /// <summary>Refuses a number of runs below the present one, and a time that is not positive.</summary>
    public static void RequireIncrease(long? presentRuns, long? runs, TimeSpan? moreTime)
    {
        if (runs < presentRuns)
            throw new InputException($"the study already has {presentRuns} runs; the limit can only be raised", "runs");
        if (moreTime <= TimeSpan.Zero)
            throw new InputException("the time must be positive", "time");
    }

    public bool IsTargetMetBy(Question question, Score? best) =>
        Target is { } target && best is { } score && question.MeetsTarget(score, target);

    /// <summary>
    /// These limits after the same study is submitted again with others, which count unless one is lower.
    /// </summary>
    public StudyLimits RaisedTo(StudyLimits given) =>
        given == None || given.Runs < Runs || given.Seconds < Seconds ? this : given;

    /// <summary>
    /// These limits, less any that would end a study sooner while silos are working on it. For example, a study of
    /// eight hours gets no limit on its runs.
    /// </summary>
    public StudyLimits Sparing(StudyStatus study)
    {
        if (study.RunsActive == 0)
            return this;

        var own = Of(study);
        var shared = new StudyLimits(
            own.Runs is null ? null : Runs,
            own.Seconds is null ? null : Seconds,
            Target is { } target && own.IsTargetMetBy(study.Question, study.Question.Score(study.Count, target))
                ? Target
                : null
        );
        return shared == None ? own : shared;
    }
}
