using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Covering.Polishing;

/// <summary>
/// Lowers a covering's greatest peak to a local minimum, by a proximal bundle method. Each step solves for the move
/// that lowers the peaks' tangent planes most. The peaks of steps that failed stay in the program, so that it learns of
/// curvature, of new peaks and of jumps in the speed.
/// </summary>
internal sealed class CoverPolisher(Domain domain, PeakFinder finder)
{
    /// <summary>The damping of a first step.</summary>
    public const double FirstDamping = 1;

    /// <summary>The range of the damping. At its top the polish has stalled.</summary>
    private static readonly ValueRange Dampings = new(1e-4, 1e7);

    /// <summary>The factor by which the damping changes after a very good step, or a bad one.</summary>
    private const double DampingFactor = 3;

    /// <summary>A step is very good if it gains this share of what it promised.</summary>
    private const double GoodShare = 0.5;

    /// <summary>
    /// In radii, the longest move of a centre. No peak that is not listed can then become the greatest.
    /// </summary>
    private const double LongestMove = PeakFinder.ListedShare / 2;

    /// <summary>How many failed steps' peaks are kept.</summary>
    private const int KeptFailures = 3;

    /// <summary>The most multiplications of one factorisation. A larger program is not solved.</summary>
    private const double Affordable = 3e9;

    private readonly NewtonStep newton = new(domain.Sites.Area!.Value.Feasible, Affordable);

    /// <summary>Takes up to this many steps.</summary>
    /// <param name="polish">Where it stands.</param>
    /// <param name="radius">About the covering radius.</param>
    /// <param name="witnesses">Where the peaks were.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="stop">Abandons them.</param>
    public PolishRound Improve(Polish polish, double radius, Point[] witnesses, int steps, CancellationToken stop)
    {
        var first = new Listing(polish.Centres, finder.Find(polish.Centres, radius, witnesses, stop));
        if (first.Peaks.Count == 0)
            return new(polish with { Done = true }, double.PositiveInfinity, radius, []);

        var current = first;
        var lengths = Array.ConvertAll(polish.Centres, centre =>
            first.Radius / Math.Max(domain.SlownessAt(centre), 1 / domain.TypicalSpeed)
        );
        var ranks = Ranks(polish.Centres);
        List<Listing> failures = [];
        for (var step = 0; step < Math.Min(steps, finder.MostFollowed) && !polish.Done; step++)
        {
            var (moved, promised) = Move(current, failures, lengths, ranks, polish, stop);
            polish = polish with { Steps = polish.Steps + 1, Gain = promised, Done = !(promised > finder.LeastGain) };
            if (polish.Done)
                break;

            var trial = new Listing(moved, finder.Follow(moved, current.Radius, current.Peaks, stop));
            var gained = 1 - trial.Radius / current.Radius;
            var factor =
                gained > GoodShare * promised ? 1 / DampingFactor
                : gained > 0 || failures.Count == 0 ? 1
                : DampingFactor;
            polish = polish with
            {
                Damping = Math.Max(Dampings.Low, factor * polish.Damping),
                Done = polish.Damping > Dampings.High,
            };
            if (gained > 0)
                (current, failures) = (trial, []);
            else
                failures = [.. failures.TakeLast(KeptFailures - 1), trial];

            var drift = current.Centres.Select((centre, k) => (centre - first.Centres[k]).Length / lengths[k]).Max();
            if (drift > finder.MostDrift)
                break;
        }

        return new(
            polish with
            {
                Centres = current.Centres,
            },
            first.Radius,
            current.Radius,
            [.. current.Peaks.Select(peak => peak.Place)]
        );
    }

    /// <summary>
    /// Numbers the centres along the longer side of their box, which keeps the program's matrix narrow.
    /// </summary>
    private static int[] Ranks(Point[] centres)
    {
        var box = Box.Around(centres);
        return NewtonStep.Ranks(centres, centre => box.Width > box.Height ? centre.X : centre.Y);
    }

    /// <summary>The centres after a step, and the share of the radius that it promises.</summary>
    private (Point[] Centres, double Promised) Move(
        Listing current,
        List<Listing> failures,
        double[] lengths,
        int[] ranks,
        Polish polish,
        CancellationToken stop
    )
    {
        var centres = current.Centres;
        var radius = current.Radius;
        var lessons = failures.SelectMany(failure =>
            failure.Peaks.Where(peak => peak.Time > radius * (1 - polish.Gain)).Select(peak => Row(peak, failure))
        );
        var rows = current.Peaks.Select(peak => Row(peak, current)).Concat(lessons);
        var limits = new StepLimits(LongestMove, LongestMove, polish.Damping, polish.Gain);
        return newton.Take(new(centres, ranks, lengths), rows, limits, stop) is { Gain: > 0, Cut: > 0 } step
            ? (Array.ConvertAll(step.Centres, domain.Sites.Nearest), step.Cut * step.Gain)
            : (centres, 0);

        // A peak's tangent plane, taken back to the current centres. If it would pass the radius there, it is mirrored
        // below it.
        ProgramRow Row(Peak peak, Listing at)
        {
            var time =
                peak.Time + peak.Slopes.Sum(each => each.Slope.Dot(centres[each.Centre] - at.Centres[each.Centre]));
            var slack = Math.Abs(1 - time / radius);
            var ends = peak.Slopes.Select(each => new RowEnd(
                ranks[each.Centre],
                -lengths[each.Centre] / radius * each.Slope
            ));
            return ProgramRow.Of(slack, ends);
        }
    }

    /// <summary>Centres and their peaks.</summary>
    private sealed record Listing(Point[] Centres, List<Peak> Peaks)
    {
        public double Radius { get; } = Peaks.Select(peak => peak.Time).DefaultIfEmpty(double.PositiveInfinity).Max();
    }
}

/// <summary>What some steps of the polish came to.</summary>
/// <param name="Polish">Where it stands.</param>
/// <param name="RadiusBefore">The radius before them, from a full search for peaks.</param>
/// <param name="RadiusAfter">The radius after them, from the peaks that were followed.</param>
/// <param name="Witnesses">Where those peaks are.</param>
internal sealed record PolishRound(Polish Polish, double RadiusBefore, double RadiusAfter, Point[] Witnesses);
