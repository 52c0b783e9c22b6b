using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// What is wanted of a problem. It alone says which answer is better, what meets a target, what the bound is, which
/// search runs, and how the answer is worded. It is a small value with no geometry, so any process can have one.
/// </summary>
/// <remarks>
/// Unless a question says otherwise, it fixes the count and makes the measured figure best. A parameter named
/// <c>measured</c> is a value of <see cref="Measured"/>.
/// </remarks>
internal abstract record Question
{
    /// <summary>The figure that the verifier measures of any centres.</summary>
    public abstract Figure Measured { get; }

    /// <summary>What is asked in a few words, for a list of studies.</summary>
    public abstract string Title { get; }

    /// <summary>The figure that is made best.</summary>
    public virtual Figure Optimised => Measured;

    /// <summary>The number of centres, if the question fixes it.</summary>
    public int? Count { get; protected init; }

    /// <summary>Whether an answer's circles touch, so that its contacts and rattlers are worth showing.</summary>
    public virtual bool HasContacts => false;

    /// <summary>
    /// Whether far-off parts of the land are separate problems, whose best answers can be put together.
    /// </summary>
    public virtual bool MergesParcels => false;

    /// <summary>
    /// Whether one more centre can only help, as in a covering. In a packing it can only harm.
    /// </summary>
    public virtual bool GainsByMoreCentres => false;

    /// <summary>What an answer's <see cref="Packing.Density"/> is, as a plot names it.</summary>
    public virtual string DensityName => "density";

    /// <summary>The oldest format of results and stores whose readers know this question.</summary>
    public virtual int Format => 1;

    public static Question Of(Ask ask) => Of(ask.Goal, ask.Count, ask.Wanted, ask.NeededDemand);

    /// <summary>The question of an <see cref="Ask"/>, from the parts of it that studies store and send.</summary>
    public static Question Of(Goal goal, int? count, WantedRadius? wantedRadius, double? neededDemand = null) =>
        (goal, wantedRadius) switch
        {
            (Goal.Reach, _) => neededDemand is { } needed
                ? new FewestThatReach(needed)
                : new MostReached { Count = count },
            (Goal.Fit, _) => new LargestScale { Count = count },
            (Goal.Enclose, _) => new LeastContainer { Count = count },
            (Goal.Cover, null) => new LeastRadius { Count = count },
            (Goal.Cover, { } radius) => new FewestThatCover(radius),
            (Goal.Ellipses, { } radius) => new MostEllipses(radius),
            (Goal.Rows, { } radius) => new MostInRows(radius),
            (_, null) => new LargestRadius { Count = count },
            (_, { } radius) => new MostThatFit(radius),
        };

    /// <summary>How good an answer is that has this many centres, and this measured value.</summary>
    public virtual Score Score(int count, double measured) => new(count, Measured.Merit(measured));

    /// <summary>Whether centres with this measured value are an answer at all.</summary>
    public abstract bool IsAnsweredBy(double measured);

    /// <summary>Whether centres with this score are an answer at all.</summary>
    public bool IsAnsweredBy(Score score) => IsAnsweredBy(Measured.ValueOf(score.Merit));

    /// <summary>The value of <see cref="Optimised"/> for an answer with this score.</summary>
    public virtual double ValueOf(Score score) => Measured.ValueOf(score.Merit);

    /// <summary>The value of <see cref="Optimised"/>, with the sign that makes a greater one better.</summary>
    public double Merit(Score score) => Optimised.Merit(ValueOf(score));

    /// <summary>The number of centres that a study has: as asked, or of its best answer so far.</summary>
    public virtual int CountOf(Score? best) => Count ?? 0;

    /// <summary>Refuses a target that cannot end a study of this question.</summary>
    public void RequireSuitsTarget()
    {
        if (Optimised != Measured)
            throw new InputException(
                $"a target {Measured.Name} needs a fixed n; this problem seeks the count",
                "target"
            );
    }

    /// <summary>Whether an answer is good enough to end a study that has this target.</summary>
    public bool MeetsTarget(Score score, double target) =>
        Optimised == Measured && score.Merit >= Measured.Merit(target);

    /// <summary>Refuses centres whose number is not the one asked for.</summary>
    public virtual void RequireCount(int count)
    {
        if (Count is { } asked && count != asked)
            throw new InputException(
                $"the problem asks for {Counted.Of(asked, "circle")}, but {Counted.ThereAre(count)}"
            );
    }

    /// <summary>Refuses centres to begin from whose number cannot be mended.</summary>
    public virtual void RequireStart(int count) { }

    /// <summary>An answer as the verifier gave it, from its other members and the one value that was stored.</summary>
    public Packing Restored(Ask ask, Packing stored, double measured) =>
        stored with
        {
            Measured = new(Measured, measured),
            Radius = ask.RadiusAt(measured),
            Spacing = ask.SpacingAt(measured),
        };

    /// <summary>Refuses a problem that has no answer, or whose answer would be over a limit.</summary>
    public virtual void RequireAnswerable(Instance instance) { }

    /// <summary>
    /// A value of <see cref="Optimised"/> that no answer can pass; null if none is known. It may take seconds, so
    /// studies store it.
    /// </summary>
    public virtual double? Bound(Instance instance) => null;

    /// <summary>
    /// A bound that follows at once from what is asked, and need not be stored; null if there is none.
    /// </summary>
    public virtual double? PlainBound(Ask ask) => null;

    /// <summary>Whether a verified answer passes a bound, which shows that the bound is false.</summary>
    public bool Refutes(Score? best, double? bound) =>
        bound is { } value && best is { } score && IsAnsweredBy(score) && Merit(score) > Optimised.Merit(value);

    /// <summary>
    /// The bound, unless a verified answer refutes it; then null. Whoever meets a refuted one reports it.
    /// </summary>
    public double? Credible(double? bound, Score? best) => Refutes(best, bound) ? null : bound;

    /// <summary>Whether a score reaches the bound, so that nothing can be better.</summary>
    public virtual bool ReachesBound(Score score, double? bound) => false;

    /// <summary>The groups of parts that are separate problems; null if the question has none.</summary>
    public virtual Parcels? Parcels(Domain domain) => null;

    /// <summary>Measures answers from their centres alone. One thread at a time may use it.</summary>
    public abstract Verifier Verifier(Instance instance);

    /// <summary>The search of one run.</summary>
    public abstract RunStrategy Strategy(Instance instance, RunPlan plan);

    /// <summary>The radius to draw and to cut, for an answer whose <see cref="Packing.Radius"/> is this.</summary>
    public virtual double DrawnRadius(double radius) => radius;

    /// <summary>The problem that this many centres answer, for a file that gave only the centres.</summary>
    public virtual Problem AnsweredBy(Problem problem, int count) => problem;

    /// <summary>
    /// What is asked, such as "the most circles of diameter 51 mm". The wording needs no packing for it.
    /// </summary>
    public abstract string Asked(Wording words);

    /// <summary>A measured radius or spacing with its unit.</summary>
    public virtual string InWords(double measured, Wording words) => words.Length(measured);

    /// <summary>A score in a few words, for a line of progress.</summary>
    public virtual string Brief(Score score) => $"{Optimised.Name} {Optimised.Safely(ValueOf(score))}";

    /// <summary>An answer in words.</summary>
    public abstract Answer Answer(Wording words, double? bound);
}
