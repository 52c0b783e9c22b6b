using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// How well each <see cref="ModalRule"/> does on a problem, measured on random chords as long as a circle is wide.
/// </summary>
internal sealed class RuleChoice
{
    /// <summary>How many random chords a quadrature rule is tried on.</summary>
    private const int Chords = 200;

    /// <summary>The steps in which each trial chord is bent into a geodesic.</summary>
    private const int BendingSteps = 30;

    /// <summary>A field is mild if paths of one mode are within this share of the true time.</summary>
    private const double MildError = 2e-3;

    /// <summary>A rule within this factor of the richest one's error is as good as any.</summary>
    private const double NearlyBest = 1.5;
    private readonly double[] errors = new double[ModalRule.Ladder.Length - 1];

    public RuleChoice(Domain domain, double radius)
    {
        var random = new SeededRandom(0);
        var ends = new List<Point>();
        for (var tries = 0; tries < 50 * Chords && ends.Count < 2 * Chords; tries++)
        {
            var middle = domain.RandomPoint(random);

            // A region too small for whole chords is given shorter ones.
            var reach = radius / domain.SlownessAt(middle) * (tries < 25 * Chords ? 1 : random.Next());
            var half = reach * random.InDisc().Unit;
            if (domain.Region.Boundary.Contains(middle - half) && domain.Region.Boundary.Contains(middle + half))
                ends.AddRange(middle - half, middle + half);
        }

        var times = Array.ConvertAll(ModalRule.Ladder, rule => Times(domain, rule, [.. ends]));
        for (var rung = 0; rung < errors.Length; rung++)
        {
            var sorted = times[rung].Zip(times[^1], (time, best) => Math.Abs(time / best - 1)).Order().ToArray();
            errors[rung] = sorted.Length == 0 ? 0 : sorted[sorted.Length * 9 / 10];
        }
    }

    /// <summary>
    /// Whether geodesics keep so close to their chords that a second, shorter way is not to be expected.
    /// </summary>
    public bool IsMild => errors[2] < MildError;

    /// <summary>The error that is left under the richest rule that a search can afford.</summary>
    public double BestError => errors[^1];

    /// <summary>
    /// The cheapest rule that is within <paramref name="tolerance"/>, or nearly as good as any, on nine chords in ten.
    /// </summary>
    public ModalRule Within(double tolerance)
    {
        var rung = 0;
        while (errors[rung] > Math.Max(tolerance, NearlyBest * BestError))
            rung++;
        return ModalRule.Ladder[rung];
    }

    private static double[] Times(Domain domain, ModalRule rule, Point[] ends)
    {
        var geodesics = new TrackedGeodesics(domain.Field, []) { Rule = rule };
        for (var k = 0; k < ends.Length; k += 2)
            geodesics.Add(new(k, k + 1));
        geodesics.Bend(ends, BendingSteps, fanOut: rule.Modes > 0);
        return [.. Enumerable.Range(0, geodesics.Count).Select(k => geodesics[k].Time)];
    }
}
