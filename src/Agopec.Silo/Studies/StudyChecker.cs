using System.Runtime.InteropServices;
using Agopec.Core.Basics;
using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// The checks that a silo makes for itself, whatever a client or another silo says: of new studies, and of would-be
/// incumbents.
/// </summary>
internal sealed class StudyChecker(InstanceCache instances, SiloSetup setup, TimeProvider clock)
{
    /// <summary>The runs of a study that was given no limit.</summary>
    private const int DefaultRuns = 10;

    /// <summary>The longest time limit: ten years.</summary>
    private const double LongestSeconds = 10 * 365 * 86400.0;

    /// <summary>This many seconds of starting and preparing are not counted against a time limit.</summary>
    private const double FreeSeconds = 1;

    /// <summary>The most studies that are admitted at one time, and the most whose answers are verified.</summary>
    private const int MostAtOnce = 8;

    private readonly ComputeQueues verifying = new("agopec verifier", MostAtOnce);
    private readonly ComputeQueues admitting = new("agopec admission", MostAtOnce);
    private Instance? prepared;
    private DateTimeOffset waitingSince;

    /// <summary>
    /// Spares preparing a problem again that this very process has just checked, and is about to submit.
    /// </summary>
    /// <param name="instance">The problem.</param>
    /// <param name="since">
    /// When the user began to wait. A long preparation is taken out of the study's time limit.
    /// </param>
    public void Expect(Instance instance, DateTimeOffset since) => (prepared, waitingSince) = (instance, since);

    /// <summary>Sound limits for a study of this question, with the default if there are none.</summary>
    public static StudyLimits Checked(StudyLimits limits, Question question)
    {
        if (limits.Runs < 1)
            throw new InputException("the number of runs must be at least 1", "runs");
        if (limits.Seconds is not (null or > 0 and <= LongestSeconds))
            throw new InputException("the time must be positive, and within the limit of ten years", "time");
        if (limits.Target is not (null or > 0 and <= Limits.Magnitude))
            throw new InputException("the target must be a positive number", "target");
        if (limits.Target is not null)
            question.RequireSuitsTarget();
        return limits == StudyLimits.None ? limits with { Runs = DefaultRuns } : limits;
    }

    /// <summary>The head of a new study, and its definition in the one form that equal problems share.</summary>
    public Task<(StudyHead Head, StudyDefinition Definition)> Admit(string name, Submission submission) =>
        admitting.Run(name, () =>
        {
            var (text, start, startCounts) = submission.Definition;
            Limits.Require(text.Length, Limits.FileBytes, "bytes of problem");
            Limits.Require((start?.Length ?? 0) / 2, Limits.Circles, "circles", "start");
            if (start?.All(double.IsFinite) == false)
                throw new InputException("a coordinate is not a number", "start");
            if (
                startCounts is not null
                && (startCounts.Any(count => count < 1) || startCounts.Sum(count => 2L * count) != start?.Length)
            )
                throw new InputException("the counts of the starts do not match their centres", "start");
            if (submission.Width is < 1 or > Limits.Width)
                throw new InputException(
                    Invariant($"the width must be at least 1, and within the limit of {Limits.Width:N0}"),
                    "width"
                );
            if (!Enum.IsDefined(submission.Method))
                throw new InputException("the method must be refined or paper", "method");
            var expected =
                submission.Count is null
                && Interlocked.Exchange(ref prepared, null) is { } own
                && ProblemFile.ToJson(own.Problem) == text
                    ? own
                    : null;
            var problem = expected?.Problem ?? ProblemOf(text, submission.Count);
            problem.RequireQuestion();
            var ask = problem.Ask;
            foreach (var count in startCounts ?? (start is null ? [] : [start.Length / 2]))
                InputException.Within("start", () => Question.Of(ask).RequireStart(count));
            Run.RequireSuitable(submission.Method, problem);
            var limits = Checked(submission.Limits, Question.Of(ask));
            var instance = expected ?? new(problem);
            var definition = new StudyDefinition(
                expected is null ? ProblemFile.ToJson(problem) : text,
                start,
                startCounts
            );
            if (expected is null)
            {
                instances.ShareGround(instance, definition);
                instance.RequireAnswerable();
            }

            var digest = StudyName.Digest(
                ProblemFile.Identity(problem) + Convert.ToBase64String(MemoryMarshal.AsBytes(start.AsSpan()))
            );
            var head = new StudyHead(
                Guid.NewGuid().ToString("N"),
                StudyName.Checked(name),
                digest,
                submission.Method,
                submission.Seed,
                clock.GetUtcNow(),
                ask.Count,
                ask.Wanted?.Value,
                instance.Bound
            )
            {
                Limits = limits,
                Goal = ask.Goal,
                HasStart = start is not null,
                NeededDemand = ask.NeededDemand,
                ProblemFormat = problem.Format,
                RadiusRounding = ask.Wanted?.Rounding ?? 0,
                Seconds = expected is null ? 0 : Preparation(limits),
                SolverVersion = setup.SolverVersion,
                BoundVersion = Instance.BoundVersion,
                Open = [],
                Tail = [],
                Silos = [],
                Cooperation = submission is { Method: Method.Refined, Independent: false }
                    ? Cooperation.AtWidth(submission.Width ?? 0)
                    : null,
            };
            instances.Keep(head.Id, instance, definition);
            return (head, definition);
        });

    /// <summary>
    /// Measures centres again, off the grain's scheduler. Null if by their turn they are no longer
    /// <paramref name="wanted"/>.
    /// </summary>
    /// <exception cref="InputException">They are no packing of this study's problem.</exception>
    public async Task<Packing?> Measure(StudyHead study, double[] coordinates, Func<bool> wanted)
    {
        var problem = await instances.Of(study.Id);
        var centres = Incumbent.Points(coordinates);
        study.Question.RequireCount(centres.Length);
        return await verifying.Run(study.Id, () =>
            wanted() ? problem.Value.Instance.NewVerifier().Measure(centres) : null
        );
    }

    /// <summary>
    /// The better of the incumbent and a run's packing in each parcel, measured; no packing if the run's is better in
    /// none. It does not apply if the land is one parcel, or if the outcome is no answer.
    /// </summary>
    public async Task<(bool Applies, Packing? Packing)> MergeParcels(StudyHead study, Incumbent? best, Verified found)
    {
        var problem = await instances.Of(study.Id);
        var kept = best is null ? null : new Verified(Incumbent.Points(best.Centres), best.Measured);
        return await verifying.Run<(bool, Packing?)>(study.Id, () =>
        {
            var instance = problem.Value.Instance;
            var verifier = instance.NewVerifier();
            var merged = instance.MergeParcels(kept, found, verifier);
            return (merged is not null, merged is null || merged == kept ? null : verifier.Measure(merged.Centres));
        });
    }

    /// <inheritdoc cref="InstanceCache.Forget"/>
    public void Forget(string? study) => instances.Forget(study ?? "");

    public async Task<double?> Bound(StudyHead study)
    {
        var problem = await instances.Of(study.Id);
        return await verifying.Run(study.Id, () => problem.Value.Instance.Bound);
    }

    /// <summary>The problem of a study, which has a count of its own if it is a row of a sweep.</summary>
    private static Problem ProblemOf(string text, int? rowCount)
    {
        var problem = ProblemFile.Parse(text);
        if (rowCount is not { } count)
            return problem;

        problem.RequireSweepable();
        var row = problem.WithCount(count);
        row.RequireSound();
        return row;
    }

    private double Preparation(StudyLimits limits) =>
        Math.Clamp((clock.GetUtcNow() - waitingSince).TotalSeconds - FreeSeconds, 0, limits.Seconds ?? 0);
}
