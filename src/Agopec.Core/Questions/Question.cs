using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// What is wanted of a problem. It alone says which answer is better, what meets a target, what the bound is, which
/// search runs, and how the answer is worded. It is a small value with no geometry, so any process can have one.
/// </summary>
internal abstract record Question
{
    /// <summary>The name of the figure that is made best, as a key of the JSON.</summary>
    public abstract string FigureName { get; }

    /// <summary>The name of what the verifier measures, which studies keep in the place of a radius.</summary>
    public virtual string MeasuredName => "radius";

    /// <summary>Whether an answer's circles touch, so that its contacts and rattlers are worth showing.</summary>
    public abstract bool HasContacts { get; }

    /// <summary>
    /// Whether far-off parts of the land are separate problems, whose best answers can be put together.
    /// </summary>
    public virtual bool MergesParcels => false;

    /// <summary>Whether a smaller figure is better, so that a bound on it is a lower one.</summary>
    public virtual bool SeeksLeast => false;

    /// <summary>The oldest format of results and stores whose readers know this question.</summary>
    public virtual int Format => 1;

    public static Question Of(Problem problem) => Of(problem.Goal, problem.CircleCount, problem.WantedRadius);

    /// <summary>The one place that asks which question a problem has.</summary>
    public static Question Of(Goal goal, int? count, double? wantedRadius) =>
        (goal, wantedRadius) switch
        {
            (Goal.Fit, _) => new LargestScale(count ?? 0),
            (Goal.Enclose, _) => new LeastContainer(count ?? 0),
            (Goal.Cover, null) => new LeastRadius(count),
            (Goal.Cover, { } radius) => new FewestThatCover(radius),
            (_, null) => new LargestRadius(count),
            (_, { } radius) => new MostThatFit(radius),
        };

    /// <summary>How good a packing is that has this many circles, and this measured radius.</summary>
    public abstract Score Score(int count, double radius);

    /// <summary>Whether a packing of this measured radius is an answer at all.</summary>
    public abstract bool IsAnsweredBy(double radius);

    /// <summary>The figure that is made best, of a packing with this score.</summary>
    public abstract double Figure(Score score);

    /// <summary>The figure, with the sign that makes a greater one better.</summary>
    public double Merit(Score score) => SeeksLeast ? -Figure(score) : Figure(score);

    /// <summary>The number of circles that a study has: as asked, or of its best packing so far.</summary>
    public abstract int CountOf(Score? best);

    /// <summary>Refuses a target that cannot end a study of this question.</summary>
    public abstract void RequireSuitsTarget();

    /// <summary>Whether a packing is good enough to end a study that has this target.</summary>
    public abstract bool MeetsTarget(Score score, double target);

    /// <summary>Refuses a packing whose number of circles is not the one asked for.</summary>
    public virtual void RequireCount(int count) { }

    /// <summary>Refuses centres to begin from whose number cannot be mended.</summary>
    public virtual void RequireStart(int count) { }

    /// <summary>
    /// A packing as the verifier gave it, from one that has only what was measured in the place of its radius.
    /// </summary>
    public virtual Packing Restored(Problem problem, Packing stored) =>
        stored with
        {
            Spacing = problem.SpacingAt(stored.Radius),
        };

    /// <summary>Refuses a problem that has no answer, or whose answer would be over a limit.</summary>
    public virtual void RequireAnswerable(Instance instance) { }

    /// <summary>A figure that no answer can pass; null if none is known. It may take seconds.</summary>
    public virtual int? Bound(Instance instance) => null;

    /// <summary>The bound, unless a verified packing refutes it; then null.</summary>
    public int? Credible(int? bound, Score? best) =>
        best is { } score && IsAnsweredBy(Math.Abs(score.Radius)) && Merit(score) > (SeeksLeast ? -bound : bound)
            ? null
            : bound;

    /// <summary>Whether a score reaches the bound, so that nothing can be better.</summary>
    public virtual bool ReachesBound(Score score, int? bound) => false;

    /// <summary>The groups of parts that are separate problems; null if the question has none.</summary>
    public virtual Parcels? Parcels(Domain domain) => null;

    /// <summary>Measures answers from their centres alone. One thread at a time may use it.</summary>
    public abstract Verifier Verifier(Metric metric);

    /// <summary>The search of one run.</summary>
    public abstract RunStrategy Strategy(Instance instance, RunPlan plan);

    /// <summary>The radius to draw and to cut, of a packing with this measured radius.</summary>
    public abstract double DrawnRadius(double radius);

    /// <summary>The problem that this many centres answer, for a file that gave only the centres.</summary>
    public abstract Problem AnsweredBy(Problem problem, int count);

    /// <summary>
    /// What is asked, such as "the most circles of diameter 51 mm". The wording needs no packing for it.
    /// </summary>
    public abstract string Asked(Wording words);

    /// <summary>A score in a few words, for a line of progress.</summary>
    public abstract string Brief(Score score);

    /// <summary>A packing in words.</summary>
    public abstract Answer Answer(Wording words, int? bound);
}
