using Agopec.Core.Problems;

namespace Agopec.Core.Reaching;

/// <summary>
/// At a constant speed, some best choice has each site on a place of demand, or where the circles about two places
/// cross (Church, 1984). Only crossings that no neighbour on their circle betters are needed.
/// </summary>
internal static class Crossings
{
    /// <summary>The most pairs of circles that are crossed.</summary>
    private const double MostPairs = 2e7;

    /// <summary>The crossings on the chart; null if there are no places, or more crossings than the most.</summary>
    public static List<Point>? Of(Domain domain, Point[] places, double most)
    {
        var grid = new CellGrid();
        var length = domain.Demand!.Within * domain.Problem.Speed.Value;
        grid.Build(places, length);
        List<Point> found = [];
        HashSet<ulong> known = [];
        var pairs = 0.0;
        foreach (var (number, place) in places.Index())
        {
            var radius =
                length
                * domain.Chart.LeastScale(Box.Around(place, place).Grown(2 * length * domain.Chart.Scale(place)));
            var others = grid.Near(place, 2 * radius * (1 + 1e-12));
            if ((pairs += others.Length) > MostPairs || found.Count > most)
                return null;
            AddPeaks(places, number, others, radius, known, found);
        }

        return places.Length > 0 ? found : null;
    }

    /// <summary>
    /// Goes round one place's circle, and notes where it has just entered another circle and is about to leave one.
    /// </summary>
    private static void AddPeaks(
        Point[] places,
        int own,
        ReadOnlySpan<int> others,
        double radius,
        HashSet<ulong> known,
        List<Point> found
    )
    {
        List<(double Turn, bool Leaves, int Other, Point Offset)> events = [];

        // A site is known by the sum of its places' random numbers.
        var signature = 0ul;
        foreach (var other in others)
        {
            var half = 0.5 * (places[other] - places[own]);
            if (half == default)
            {
                signature += Mark(other);
                continue;
            }

            var aside = Math.Sqrt(Math.Max(0, radius * radius - half.LengthSquared)) * half.Unit.Left;
            var (enters, leaves) = (Turn(half - aside), Turn(half + aside));
            events.AddRange((enters, false, other, half - aside), (leaves, true, other, half + aside));
            signature += enters > leaves ? Mark(other) : 0;
        }

        events.Sort(
            (one, other) => (one.Turn, one.Leaves, one.Other).CompareTo((other.Turn, other.Leaves, other.Other))
        );
        for (var k = 0; k < events.Count; k++)
        {
            var (_, leaves, other, offset) = events[k];
            signature = leaves ? signature - Mark(other) : signature + Mark(other);
            var next = events[(k + 1) % events.Count];

            // The middle of the chord lies inside all the circles, and so is safe from rounding.
            if (!leaves && next.Leaves && known.Add(signature))
                found.Add(places[own] + 0.5 * (offset + next.Offset));
        }
    }

    private static ulong Mark(int place) => SeededRandom.For(0, place).State;

    /// <summary>A number that rises with a vector's angle, from −2 to 2.</summary>
    private static double Turn(Point way) => Math.CopySign(1 - way.X / (Math.Abs(way.X) + Math.Abs(way.Y)), way.Y);
}
