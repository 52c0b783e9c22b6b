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
);

/// <summary>
/// Grows hard circles to a local optimum of the true problem, by Newton steps on the contacts within a trust region.
/// </summary>
internal sealed class Polisher(Arena arena, PolishConstraints constraints, PolishTuning tuning)
{
    /// <summary>The cost of a factorisation grows as n², and above this count a polish is not worth it.</summary>
    public const int MostCircles = 8000;

    /// <summary>The same limit in multiplications, for layouts whose circles differ much in size.</summary>
    private const double Affordable = 4e9;

    /// <summary>Constraints are listed up to this many trust regions of slack.</summary>
    private const double ListedSlack = 1.5;

    /// <summary>Below this damping, a step that gains nothing shows that there is nothing to gain.</summary>
    private const double LightDamping = 1e-4;
    private const double LeastDamping = 1e-7;

    /// <summary>The factors by which the damping may change in one step.</summary>
    private const double LargestDampingRise = 30;
    private const double LargestDampingFall = 0.05;

    private static readonly Point[] OrderingAxes = [new(1, 1e-3), new(1e-3, 1)];

    private readonly ContactProgram program = new();

    /// <summary>Takes up to this many steps. The result is never worse than the start.</summary>
    public Polish Improve(Polish polish, double unit, int steps, CancellationToken stop)
    {
        var (_, trust, damping, gain, taken, _) = polish;
        var current = constraints.List(polish.Centres, ListedSlack * trust * unit, unit, null, stop);
        var best = current;
        for (; steps > 0; steps--, taken++)
        {
            var step = trust < 10 * tuning.LeastGain ? null : Propose(current, unit, trust, damping, gain, stop);
            if (step is null)
                return new(best.Centres, Done: true);

            gain = step.Gain;
            var slack = ListedSlack * trust * unit;
            var inside = Array.TrueForAll(step.Centres, arena.Region.Boundary.Contains);
            var moved = inside ? constraints.List(step.Centres, slack, unit, current, stop) : null;
            var cut = Math.Min(1, trust / step.Length);
            var promised = cut * gain;
            var shortfall = moved is null ? double.MaxValue : promised - (moved.Least - current.Least) / unit;

            var worthwhile = gain > tuning.LeastGain;
            var accepted = shortfall < promised || (worthwhile && shortfall < tuning.AcceptedLoss(cut * step.Length));
            current = accepted
                ? moved!
                : constraints.AfterFailure(current, (moved ?? current).Routes, slack, unit, stop);
            if (current.Least > best.Least)
                best = current;
            if (!worthwhile && (damping < LightDamping || step.Length > trust / 4))
                return new(best.Centres, Done: true);

            var disappointed = worthwhile && shortfall > tuning.DisappointingShortfall * promised;
            (trust, damping) = Steer(trust, damping, step.Length, disappointed);
        }

        return new(best.Centres, trust, damping, gain, taken);
    }

    /// <summary>Numbers the circles along x or along y, whichever keeps the matrix narrower.</summary>
    private static int[] Order(Listing listing)
    {
        return OrderingAxes.Select(PlacesAlong).MinBy(Bandwidth)!;

        int[] PlacesAlong(Point axis)
        {
            var places = new int[listing.Centres.Length];
            var inOrder = Enumerable.Range(0, places.Length).OrderBy(circle => listing.Centres[circle].Dot(axis));
            foreach (var (place, circle) in inOrder.Index())
                places[circle] = place;
            return places;
        }

        long Bandwidth(int[] places) =>
            listing
                .Constraints.Where(pair => pair.IsPair)
                .Sum(pair => (long)Math.Abs(places[pair.From] - places[pair.To]));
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
    private Step? Propose(
        Listing listing,
        double unit,
        double trust,
        double damping,
        double lastGain,
        CancellationToken stop
    )
    {
        var centres = listing.Centres;
        var places = Order(listing);
        var radii = Array.ConvertAll(centres, centre => unit / arena.SlownessAt(centre));

        // One more constraint stands for all those that were too slack to list.
        var unlisted = new Constraint(0, Constraint.Boundary, trust / 2, default, default);
        program.Set(centres.Length, listing.Constraints.Select(InRadii).Append(unlisted));
        if (program.Cost > Affordable)
            return null;

        var gain = program.Solve(damping, Math.Min(lastGain, trust), stop);
        var length = Enumerable.Range(0, centres.Length).Max(place => program.Move(place).Length);
        if (!double.IsFinite(length))
            return null;
        var cut = Math.Min(1, trust / length);
        return new(
            [.. centres.Select((centre, circle) => centre + cut * radii[circle] * program.Move(places[circle]))],
            length,
            gain
        );

        Constraint InRadii(Constraint constraint)
        {
            var (from, to, radius, fromSlope, toSlope, _) = constraint;
            var slack = (radius - listing.Least) / unit;
            return constraint.IsPair
                ? new(
                    places[from],
                    places[to],
                    slack,
                    radii[from] / unit / 2 * fromSlope,
                    radii[to] / unit / 2 * toSlope
                )
                : new(places[from], Constraint.Boundary, slack, radii[from] / unit * fromSlope, default);
        }
    }

    /// <summary>The centres after a step, and the length and the gain that it had before it was cut.</summary>
    private sealed record Step(Point[] Centres, double Length, double Gain);
}
