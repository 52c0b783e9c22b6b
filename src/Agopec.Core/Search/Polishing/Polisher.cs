using System.Text.Json.Serialization;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Polishing;

/// <summary>Where a polish stands: the hard circles so far, and the step control. Lengths are in radii.</summary>
internal sealed record Polish(
    Point[] Centres,
    double Trust = 0.1,
    double Damping = 0.02,
    double Gain = 1e-3,
    int Steps = 0,
    bool Done = false
)
{
    /// <summary>
    /// The radius of the centres by the polish's own routes, if it keeps any. The verifier's is never larger by much.
    /// </summary>
    [JsonIgnore]
    public double? Radius { get; init; }
}

/// <summary>
/// Grows hard circles to a local optimum of the true problem, by Newton steps on the contacts within a trust region.
/// </summary>
internal sealed class Polisher(Domain domain, PolishConstraints constraints, PolishTuning tuning)
{
    /// <summary>Up to this count every run is polished. The cost of a factorisation grows as n².</summary>
    public const int RoutineUpTo = 8000;

    /// <summary>Up to this count the elite is polished, and above it nothing is.</summary>
    public const int MostCircles = 40_000;

    /// <summary>
    /// The most multiplications of one factorisation. It stops the polish of layouts whose circles differ much in size.
    /// </summary>
    private const double Affordable = 1.2e10;

    /// <summary>Constraints are listed up to this many trust regions of slack.</summary>
    private const double ListedSlack = 1.5;

    /// <summary>Below this damping, a step that gains nothing shows that there is nothing to gain.</summary>
    private const double LightDamping = 1e-4;

    /// <summary>The lower limit on the damping.</summary>
    private const double LeastDamping = 1e-7;

    /// <summary>The share of a circle's step that is left each time that the circle spoils a step.</summary>
    private const double MobilityLoss = 0.3;

    /// <summary>The lower limit on that share.</summary>
    private const double LeastMobility = 0.005;

    /// <summary>
    /// After a round that came to rest, the trust region of the next round is this many times smaller.
    /// </summary>
    private const double SettlingTrustDivisor = 4;

    /// <summary>The largest factor by which the damping rises in one step.</summary>
    private const double LargestDampingRise = 30;

    /// <summary>The smallest factor by which it falls in one step.</summary>
    private const double LargestDampingFall = 0.05;

    private static readonly Point[] OrderingAxes = [new(1, 1e-3), new(1e-3, 1)];

    private readonly NewtonStep newton = new(domain.ConfinesOnlyCentres ? domain.Feasible : null, Affordable);

    /// <summary>
    /// The centres after the last whole round of a polish that was abandoned; null if there was none.
    /// </summary>
    public Point[]? Interrupted { get; private set; }

    /// <summary>Takes up to this many steps. The result is never worse than the start.</summary>
    public Polish Improve(Polish polish, double unit, int steps, CancellationToken stop, int mostRounds = int.MaxValue)
    {
        var rounds = Math.Min(tuning.Rounds, mostRounds);
        var listing = constraints.List(polish.Centres, ListedSlack * polish.Trust * unit, unit, null, stop);
        if (listing.Constraints.Count == 0)
            return polish with { Done = true };

        var (next, best, wasOutrun) = Round(polish, listing, unit, steps, stop);
        if (rounds == 1)
            return next;

        // The listing is renewed for as long as the centres outrun it, or it brings new routes to light.
        var isSettled = false;
        for (var round = 1; round < rounds && !isSettled; round++)
        {
            Interrupted = best.Centres;
            var renewed = constraints.Renewed(best, unit, isAtRest: !wasOutrun || round == rounds - 1, stop);

            isSettled = !wasOutrun && (best.Least - renewed.Least) / unit < tuning.SettledGain;
            var trust = wasOutrun ? polish.Trust : polish.Trust / SettlingTrustDivisor;
            (next, best, wasOutrun) = Round(polish with { Trust = trust }, renewed, unit, steps, stop);
            isSettled &= !wasOutrun;
        }
        Interrupted = null;
        var hasGained = (best.Least - listing.Least) / unit > tuning.SettledGain;
        return polish with
        {
            Centres = next.Centres,
            Steps = polish.Steps + steps,
            Done = isSettled || !hasGained,
            Radius = best.Least,
        };
    }

    /// <summary>Takes steps from a whole listing, until they run out or outrun it.</summary>
    private (Polish Polish, Listing Best, bool WasOutrun) Round(
        Polish polish,
        Listing first,
        double unit,
        int steps,
        CancellationToken stop
    )
    {
        var (_, trust, damping, gain, taken, _) = polish;
        var current = first;
        var best = first;
        double[] mobility = [.. first.Centres.Select(_ => 1.0)];
        for (; steps > 0; steps--, taken++)
        {
            var step =
                trust < 10 * tuning.LeastGain ? null : Propose(current, mobility, unit, trust, damping, gain, stop);
            if (step is null)
                return (new(best.Centres, Done: true), best, false);

            if (current != first && constraints.IsOutrunBy(step.Centres))
                return (new(best.Centres, trust, damping, gain, taken + steps), best, true);

            gain = step.Gain;
            var slack = ListedSlack * trust * unit;
            var moved = MadeFeasible(step.Centres) is { } inside
                ? constraints.List(inside, slack, unit, current, stop)
                : null;
            var promised = step.Cut * gain;
            var shortfall = moved is null ? double.MaxValue : promised - (moved.Least - current.Least) / unit;

            var worthwhile = gain > tuning.LeastGain;
            var accepted =
                shortfall < promised || (worthwhile && shortfall < tuning.AcceptedLoss(step.Cut * step.Length));
            var blamed = tuning.BlamesCircles && moved is not null && Blame(current, moved, promised * unit, mobility);
            current = accepted
                ? moved!
                : constraints.AfterFailure(current, (moved ?? current).Routes, slack, unit, stop);
            if (current.Least > best.Least)
                best = current;
            if (!worthwhile && (damping < LightDamping || step.Length > trust / 4))
                return (new(best.Centres, Done: true), best, false);

            var disappointed = !blamed && worthwhile && shortfall > tuning.DisappointingShortfall * promised;
            (trust, damping) = Steer(trust, damping, step.Length, disappointed);
        }

        return (new(best.Centres, trust, damping, gain, taken), best, false);
    }

    /// <summary>Numbers the circles along x or along y, whichever keeps the matrix narrower.</summary>
    private static int[] Order(Listing listing)
    {
        return OrderingAxes
            .Select(axis => NewtonStep.Ranks(listing.Centres, centre => centre.Dot(axis)))
            .MinBy(Bandwidth)!;

        long Bandwidth(int[] places) =>
            listing
                .Constraints.Where(pair => pair.IsPair)
                .Sum(pair => (long)Math.Abs(places[pair.From] - places[pair.To]));
    }

    /// <summary>
    /// Holds back the circles whose constraints closed much further than their slopes foretold, as at a kink of the
    /// ground, so that the others can go on. False if there are none.
    /// </summary>
    private static bool Blame(Listing before, Listing after, double promised, double[] mobility)
    {
        if (before.Constraints.Count != after.Constraints.Count)
            return false;

        HashSet<int> culprits = [];
        foreach (var (old, now) in before.Constraints.Zip(after.Constraints))
        {
            if (now.Radius > before.Least + promised / 2)
                continue;

            // A change of slope along the move shows which end went over a kink.
            var fromMove = after.Centres[old.From] - before.Centres[old.From];
            var toMove = old.IsPair ? after.Centres[old.To] - before.Centres[old.To] : default;
            var fromKink = Math.Abs((now.FromSlope - old.FromSlope).Dot(fromMove));
            var toKink = Math.Abs((now.ToSlope - old.ToSlope).Dot(toMove));
            culprits.Add(fromKink >= toKink ? old.From : old.To);
        }

        culprits.RemoveWhere(circle => mobility[circle] < LeastMobility);
        foreach (var circle in culprits)
            mobility[circle] *= MobilityLoss;
        return culprits.Count > 0;
    }

    /// <summary>
    /// The centres, with points put back where a curved edge let them stray; null if a centre is lost.
    /// </summary>
    private Point[]? MadeFeasible(Point[] centres)
    {
        if (!domain.ConfinesOnlyCentres)
            return Array.TrueForAll(centres, domain.Region.Boundary.Contains) ? centres : null;

        Point[] confined =
        [
            .. centres.Select(centre => domain.Feasible.Confine(centre, domain.Margin)).OfType<Point>(),
        ];
        return confined.Length == centres.Length ? confined : null;
    }

    /// <summary>
    /// Shrinks the trust region after a step that fell short, and sets the damping so that the next step about fills
    /// it.
    /// </summary>
    private (double Trust, double Damping) Steer(double trust, double damping, double length, bool disappointed)
    {
        var excess = length / trust;
        if (disappointed && tuning.SteadyShrink is null)
        {
            var halved = Math.Clamp(Math.Min(length, trust) / 2, trust / 8, trust);
            return (halved, damping * Math.Clamp(excess, 3, LargestDampingRise));
        }

        if (disappointed)
            trust *= tuning.SteadyShrink!.Value;
        else if (excess > 1)
            trust = Math.Min(tuning.LargestTrust, tuning.TrustGrowth * trust);
        var factor = excess > 1 ? Math.Min(excess, LargestDampingRise) : Math.Clamp(2 * excess, LargestDampingFall, 1);
        return (trust, Math.Max(LeastDamping, damping * factor));
    }

    /// <summary>A Newton step, cut to the trust region; null if none can be had.</summary>
    private PolishStep? Propose(
        Listing listing,
        double[] mobility,
        double unit,
        double trust,
        double damping,
        double lastGain,
        CancellationToken stop
    )
    {
        var centres = listing.Centres;
        var places = Order(listing);
        double[] radii = [.. centres.Select((centre, circle) => mobility[circle] * unit / domain.SlownessAt(centre))];

        var limits = new StepLimits(trust, ListedSlack * trust, damping, lastGain);
        var ceiling = listing.Least + tuning.HeededSlack * trust * unit;
        var heeded = listing.Constraints.Where(constraint => !(constraint.Radius > ceiling));
        return newton.Take(new(centres, places, radii), heeded.Select(Row), limits, stop);

        ProgramRow Row(Constraint constraint)
        {
            var (from, to, radius, fromSlope, toSlope, _) = constraint;
            var slack = (radius - listing.Least) / unit;
            var own = new RowEnd(places[from], radii[from] / unit / (constraint.IsWall ? 1 : 2) * fromSlope);
            return constraint.IsPair
                ? ProgramRow.Of(slack, own, new(places[to], radii[to] / unit / 2 * toSlope))
                : ProgramRow.Of(slack, own);
        }
    }
}
