using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Measuring;

/// <summary>
/// The measurement at constant speed, by plain geometry. It uses none of the search's indexes: pairs come from a sweep
/// over sorted centres.
/// </summary>
internal sealed class PlaneMeasurer(Domain domain, RegionIndex region) : Measurer(new(Slack: 1e-9))
{
    /// <summary>Centres on one spot would make every pair tight; this many of each centre's pairs say enough.</summary>
    private const int PairsInAPile = 20;

    /// <summary>Widens a search so that rounding cannot hide a constraint at its very edge.</summary>
    private const double Leeway = 1 + 1e-12;

    private readonly double speed = domain.Slowest;

    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop)
    {
        var tightest = new Tightest(
            2 * Box.Around([centres[0], .. domain.Fixed]).Union(domain.Region.Bounds).Size / speed,
            slack
        );
        AddPairs(centres, slack, tightest);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            foreach (
                var index in region.FixedNear(centres[circle], domain.TimeFor(tightest.Ceiling, 0) * speed * Leeway)
            )
            {
                var apart = centres[circle] - domain.Fixed[index];
                tightest.Add(
                    domain.PairConstraint(
                        circle,
                        Constraint.ToFixed(index),
                        apart.Length / speed,
                        1 / speed * apart.Unit,
                        default
                    )
                );
            }

            if (domain.ConfinesOnlyCentres)
                continue;

            var reach = Math.Max(0, tightest.Ceiling + domain.Margin) * speed * Leeway;
            foreach (var (distance, away) in region.WallsNear(centres[circle], reach))
                tightest.Add(domain.WallConstraint(circle, distance / speed, 1 / speed * away.Unit));
        }

        return tightest.Constraints;
    }

    public override double Density(Areas areas, Point[] centres, double radius) =>
        areas.OfDiscs(centres.Length, radius * speed);

    /// <summary>
    /// Cuts the region lengthwise into bands, and sweeps each together with the next. Some two of n centres in a box of
    /// area A lie within 3 √(A / n), unless the box is narrower than that, so no pair that matters skips a band.
    /// </summary>
    private void AddPairs(Point[] centres, double slack, Tightest tightest)
    {
        var bounds = domain.Region.Bounds;
        var along = bounds.Width >= bounds.Height ? new Point(1, 0) : new Point(0, 1);
        var across = new Point(along.Y, along.X);
        var corner = new Point(bounds.Left, bounds.Bottom);
        var height = 3 * Math.Sqrt(bounds.Width * bounds.Height / centres.Length) + 2 * slack * speed;
        var bands = Enumerable.Range(0, centres.Length).ToLookup(Band);
        foreach (var band in bands)
            Sweep(band.Key, [.. band, .. bands[band.Key + 1]]);

        int Band(int circle) => (int)((centres[circle] - corner).Dot(across) / height);

        void Sweep(int band, int[] order)
        {
            var places = Array.ConvertAll(order, circle => centres[circle].Dot(along));
            Array.Sort(places, order);
            for (var a = 0; a < order.Length; a++)
            {
                var reach = (2 * tightest.Ceiling + domain.Gap) * speed * Leeway;
                var noted = 0;
                for (var b = a + 1; b < order.Length && places[b] - places[a] <= reach; b++)
                {
                    if (noted >= PairsInAPile && domain.Outer(tightest.Least) <= 0)
                        break;
                    var first = Math.Min(order[a], order[b]);
                    var second = Math.Max(order[a], order[b]);
                    var apart = centres[first] - centres[second];
                    if (apart.LengthSquared > reach * reach)
                        continue;
                    noted++;
                    var slope = 1 / speed * apart.Unit;
                    if (Band(first) == band || Band(second) == band)
                        tightest.Add(domain.PairConstraint(first, second, apart.Length / speed, slope, -1 * slope));
                }
            }
        }
    }

    /// <summary>The constraints within the slack of the least so far.</summary>
    private sealed class Tightest(double least, double slack)
    {
        private readonly List<Constraint> constraints = [];

        public double Least { get; private set; } = least;

        public double Ceiling => Least + slack;

        public List<Constraint> Constraints => constraints.FindAll(constraint => constraint.Radius <= Ceiling);

        public void Add(Constraint constraint)
        {
            Least = Math.Min(Least, constraint.Radius);
            if (constraint.Radius <= Ceiling)
                constraints.Add(constraint);
        }
    }
}
