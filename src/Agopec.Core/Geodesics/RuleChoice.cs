using Agopec.Core.Problems;

namespace Agopec.Core.Geodesics;

/// <summary>How well each <see cref="ModalRule"/> does on a problem, measured on random chords as long as a circle is wide.</summary>
internal sealed class RuleChoice
{
    private const int Chords = 200;
    private readonly double[] errors = new double[ModalRule.Ladder.Length - 1];

    public RuleChoice(Arena arena, double radius)
    {
        var (dice, ends) = (new Dice(0), new List<Point>());
        for (var tries = 0; tries < 50 * Chords && ends.Count < 2 * Chords; tries++)
        {
            var middle = arena.RandomPoint(dice);
            var half = radius / arena.SlownessAt(middle) * (tries < 25 * Chords ? 1 : dice.Next()) * dice.InDisc().Unit;
            if (arena.Region.Boundary.Contains(middle - half) && arena.Region.Boundary.Contains(middle + half))
                ends.AddRange(middle - half, middle + half);
        }

        var times = Array.ConvertAll(ModalRule.Ladder, rule => Times(arena, rule, [.. ends]));
        for (var rung = 0; rung < errors.Length; rung++)
        {
            var sorted = times[rung].Zip(times[^1], (time, best) => Math.Abs(time / best - 1)).Order().ToArray();
            errors[rung] = sorted.Length == 0 ? 0 : sorted[sorted.Length * 9 / 10];
        }
    }

    /// <summary>Whether geodesics keep so close to their chords that a second, shorter way is not to be expected.</summary>
    public bool IsMild => errors[2] < 2e-3;

    /// <summary>The error that is left under the richest rule that a search can afford.</summary>
    public double BestError => errors[^1];

    public static RuleChoice For(Arena arena, int count)
    {
        var rung = (int)Math.Round(2 * Math.Log2(arena.TypicalRadius(count)));
        return arena.Shared(rung, () => new RuleChoice(arena, Math.Pow(2, rung / 2.0)));
    }

    /// <summary>The cheapest rule that is within <paramref name="tolerance"/>, or nearly as good as any, on nine chords in ten.</summary>
    public ModalRule Within(double tolerance)
    {
        var rung = 0;
        while (errors[rung] > Math.Max(tolerance, 1.5 * BestError))
            rung++;
        return ModalRule.Ladder[rung];
    }

    private static double[] Times(Arena arena, ModalRule rule, Point[] ends)
    {
        var tethers = new Tethers(arena.Field!, []) { Rule = rule };
        for (var k = 0; k < ends.Length; k += 2)
            tethers.Add(new(k, k + 1));
        tethers.Bend(ends, 30, fanOut: rule.Modes > 0);
        return [.. Enumerable.Range(0, tethers.Count).Select(k => tethers[k].Time)];
    }
}
