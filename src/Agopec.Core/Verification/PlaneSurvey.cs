using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Verification;

/// <summary>
/// The verifier's plain geometry. It uses none of the search's indexes: pairs come from a sweep over sorted centres,
/// and walls and insides from NetTopologySuite.
/// </summary>
internal sealed class PlaneSurvey
{
    private readonly Arena arena;
    private readonly STRtree<LineSegment> edges = new();
    private readonly STRtree<Disc> holes = new();
    private readonly IndexedPointInAreaLocator? locator;

    public PlaneSurvey(Arena arena)
    {
        this.arena = arena;
        foreach (
            var ring in arena
                .Region.Straight.Parts()
                .SelectMany(part => part.Holes.Append(part.Shell))
                .Select(ring => ring.Coordinates)
        )
        {
            for (var k = 1; k < ring.Length; k++)
                edges.Insert(new(ring[k - 1], ring[k]), new(ring[k - 1], ring[k]));
        }

        foreach (var hole in arena.Region.RoundHoles)
            holes.Insert(hole.Bounds.ToEnvelope(), hole);
        edges.Build();
        holes.Build();

        // The locator builds its index at the first question, which must not come from two threads.
        locator = arena.Region.Straight.IsEmpty ? null : new(arena.Region.Straight);
        locator?.Locate(new(0, 0));
    }

    public bool Contains(Point p)
    {
        var inPolygons = locator is not null && locator.Locate(p.ToCoordinate()) != Location.Exterior;
        return (
                arena.Region.RoundContainer is { } round
                    ? !inPolygons && (p - round.Centre).Length <= round.Radius
                    : inPolygons
            )
            && (
                holes.IsEmpty || holes.Query(new(p.ToCoordinate())).All(hole => (p - hole.Centre).Length >= hole.Radius)
            );
    }

    /// <summary>Every constraint that allows a radius within <paramref name="slack"/> of the least, at constant speed.</summary>
    public List<Link> Links(Point[] centres, double slack)
    {
        var tightest = new Tightest(2 * arena.Region.Bounds.Size / arena.Slowest, slack);
        AddPairs(centres, slack, tightest);
        for (var circle = 0; circle < centres.Length; circle++)
            AddWalls(circle, centres[circle], tightest);
        return tightest.Links;
    }

    /// <summary>
    /// Cuts the region lengthwise into bands, and sweeps each together with the next. Some two of n centres in a box of area A lie
    /// within 3 √(A / n), unless the box is narrower than that, so no pair that matters skips a band.
    /// </summary>
    private void AddPairs(Point[] centres, double slack, Tightest tightest)
    {
        var bounds = arena.Region.Bounds;
        var (along, across) =
            bounds.Width >= bounds.Height ? (new Point(1, 0), new Point(0, 1)) : (new Point(0, 1), new Point(1, 0));
        var (edge, height) = (
            new Point(bounds.Left, bounds.Bottom),
            3 * Math.Sqrt(bounds.Width * bounds.Height / centres.Length) + 2 * slack * arena.Slowest
        );
        var bands = Enumerable.Range(0, centres.Length).ToLookup(Band);
        foreach (var band in bands)
        {
            int[] order = [.. band, .. bands[band.Key + 1]];
            var places = Array.ConvertAll(order, circle => centres[circle].Dot(along));
            Array.Sort(places, order);
            for (var a = 0; a < order.Length; a++)
            {
                // Centres on one spot would make every pair tight; a few of them say enough.
                var reach = (2 * tightest.Ceiling + arena.Gap) * arena.Slowest * (1 + 1e-12);
                for (
                    int b = a + 1, noted = 0;
                    b < order.Length
                        && places[b] - places[a] <= reach
                        && (noted < 20 || tightest.Least > -arena.Gap / 2);
                    b++
                )
                {
                    var (first, second) = (Math.Min(order[a], order[b]), Math.Max(order[a], order[b]));
                    if (centres[first] - centres[second] is var apart && apart.LengthSquared > reach * reach)
                        continue;
                    noted++;
                    var slope = 1 / arena.Slowest * apart.Unit;
                    if (Band(first) == band.Key || Band(second) == band.Key)
                        tightest.Add(arena.PairLink(first, second, apart.Length / arena.Slowest, slope, -1 * slope));
                }
            }
        }

        int Band(int circle) => (int)((centres[circle] - edge).Dot(across) / height);
    }

    private void AddWalls(int circle, Point centre, Tightest tightest)
    {
        var window = Box.Around(centre, centre)
            .Grown(Math.Max(0, tightest.Ceiling + arena.Margin) * arena.Slowest * (1 + 1e-12))
            .ToEnvelope();
        foreach (var edge in edges.Query(window))
            Add(edge.Distance(centre.ToCoordinate()), centre - edge.ClosestPoint(centre.ToCoordinate()).ToPoint());
        foreach (var hole in holes.IsEmpty ? [] : holes.Query(window))
            Add((centre - hole.Centre).Length - hole.Radius, centre - hole.Centre);
        if (arena.Region.RoundContainer is { } round)
            Add(round.Radius - (centre - round.Centre).Length, round.Centre - centre);

        void Add(double distance, Point away) =>
            tightest.Add(arena.WallLink(circle, distance / arena.Slowest, 1 / arena.Slowest * away.Unit));
    }

    /// <summary>The constraints within the slack of the least so far.</summary>
    private sealed class Tightest(double least, double slack)
    {
        private readonly List<Link> links = [];

        public double Least { get; private set; } = least;

        public double Ceiling => Least + slack;

        public List<Link> Links => links.FindAll(link => link.Radius <= Ceiling);

        public void Add(Link link)
        {
            Least = Math.Min(Least, link.Radius);
            if (link.Radius <= Ceiling)
                links.Add(link);
        }
    }
}
