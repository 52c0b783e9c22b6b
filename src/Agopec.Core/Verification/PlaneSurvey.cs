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
        foreach (var ring in arena.Region.Straight.Parts().SelectMany(part => part.Holes.Append(part.Shell)).Select(ring => ring.Coordinates))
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
        return (arena.Region.RoundContainer is { } round ? !inPolygons && (p - round.Centre).Length <= round.Radius : inPolygons)
            && (holes.IsEmpty || holes.Query(new(p.ToCoordinate())).All(hole => (p - hole.Centre).Length >= hole.Radius));
    }

    /// <summary>Every constraint that allows a radius within <paramref name="slack"/> of the least, at constant speed.</summary>
    public List<Link> Links(Point[] centres, double slack)
    {
        var (speed, links, least) = (arena.Slowest, new List<Link>(), 2 * arena.Region.Bounds.Size / arena.Slowest);
        var wide = arena.Region.Bounds.Width >= arena.Region.Bounds.Height;
        var (along, order) = (Array.ConvertAll(centres, p => wide ? p.X : p.Y), Enumerable.Range(0, centres.Length).ToArray());
        Array.Sort(along, order);
        var sorted = Array.ConvertAll(order, k => centres[k]);
        for (var a = 0; a < sorted.Length; a++)
        {
            // Centres on one spot would make every pair tight; a few of them say enough.
            var reach = (2 * (least + slack) + arena.Gap) * speed * (1 + 1e-12);
            for (int b = a + 1, noted = 0; b < sorted.Length && along[b] - along[a] <= reach && (noted < 20 || least > -arena.Gap / 2); b++)
            {
                if (sorted[a] - sorted[b] is var apart && apart.LengthSquared > reach * reach)
                    continue;
                var (first, second, away) = order[a] < order[b] ? (order[a], order[b], apart.Unit) : (order[b], order[a], -1 * apart.Unit);
                Note(arena.PairLink(first, second, apart.Length / speed, 1 / speed * away, -1 / speed * away));
                noted++;
            }
        }

        for (var i = 0; i < centres.Length; i++)
        {
            var centre = centres[i];
            var window = Box.Around(centre, centre).Grown(Math.Max(0, least + slack + arena.Margin) * speed * (1 + 1e-12)).ToEnvelope();
            foreach (var edge in edges.Query(window))
                NoteWall(i, edge.Distance(centre.ToCoordinate()), centre - edge.ClosestPoint(centre.ToCoordinate()).ToPoint());
            foreach (var hole in holes.Query(window))
                NoteWall(i, (centre - hole.Centre).Length - hole.Radius, centre - hole.Centre);
            if (arena.Region.RoundContainer is { } round)
                NoteWall(i, round.Radius - (centre - round.Centre).Length, round.Centre - centre);
        }

        links.RemoveAll(link => link.Radius > least + slack);
        return links;

        void NoteWall(int circle, double distance, Point away) => Note(arena.WallLink(circle, distance / speed, 1 / speed * away.Unit));

        void Note(Link link)
        {
            least = Math.Min(least, link.Radius);
            if (link.Radius <= least + slack)
                links.Add(link);
        }
    }
}
