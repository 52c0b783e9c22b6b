using Agopec.Core.Geodesics;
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
/// It sees the true boundary, and under a varying speed the routes that the waves find.
/// </summary>
internal sealed class Polisher(Arena arena, int count)
{
    /// <summary>The cost of a factorisation grows as n², and above this count a polish is not worth it.</summary>
    public const int MostCircles = 8000;

    /// <summary>The same limit in multiplications, for layouts whose circles differ much in size.</summary>
    private const double Affordable = 4e9;

    private readonly ContactProgram program = new();
    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];
    private RouteSurvey? routes;

    private bool Rough => arena.Texture == Texture.Rough;

    /// <summary>The gain that is too small to go on for.</summary>
    private double Floor =>
        arena.Texture switch
        {
            Texture.Rough => 1e-4,
            Texture.Kinked => 1e-7,
            _ => arena.Field is null ? 1e-13 : 3e-11,
        };

    /// <summary>Takes up to this many steps. The result is never worse than the start.</summary>
    public Polish Improve(Polish polish, double unit, int steps, CancellationToken stop)
    {
        var (centres, trust, damping, gain, taken, _) = polish;
        var (links, known) = Links(centres, 1.5 * trust, unit, [], stop);
        var best = (Centres: centres, Radius: Least(links));
        for (; steps > 0; steps--, taken++)
        {
            if (
                trust < 10 * Floor
                || Propose(centres, links, unit, trust, damping, ref gain, stop) is not var (moved, reach)
            )
                return new(best.Centres, Done: true);
            var (movedLinks, movedRoutes) = Array.TrueForAll(moved, arena.Region.Boundary.Contains)
                ? Links(moved, 1.5 * trust, unit, known, stop)
                : ([], known);
            var scale = Math.Min(1, trust / reach);
            var (step, promised) = (scale * reach, scale * gain);
            var shortfall =
                movedLinks.Count == 0 ? double.MaxValue : promised - (Least(movedLinks) - Least(links)) / unit;

            // A good step loses a little to a curved wall or metric, and more to the bumps of a raster; the next one wins it back.
            if (shortfall < promised || (gain > Floor && shortfall < (Rough ? step : 0.3 * step * step)))
                (centres, links, known) = (moved, movedLinks, movedRoutes);
            else if (routes is not null)
                (links, known) = Links(centres, 1.5 * trust, unit, [.. known, .. movedRoutes], stop);
            if (Least(links) > best.Radius)
                best = (centres, Least(links));
            if (!(gain > Floor) && (damping < 1e-4 || reach > trust / 4))
                return new(best.Centres, Done: true);

            (trust, damping) = Steer(
                trust,
                damping,
                reach,
                disappointed: shortfall > (Rough ? 1 : 0.7) * promised && gain > Floor
            );
        }

        return new(best.Centres, trust, damping, gain, taken);
    }

    /// <summary>Shrinks the trust region after a step that fell short, and sets the damping so that the next step about fills it.</summary>
    private (double Trust, double Damping) Steer(double trust, double damping, double reach, bool disappointed)
    {
        var excess = reach / trust;
        if (disappointed && !Rough)
            return (Math.Clamp(Math.Min(reach, trust) / 2, trust / 8, trust), damping * Math.Clamp(excess, 3, 30));
        var next =
            disappointed ? 0.7 * trust
            : excess > 1 && !Rough ? Math.Min(0.15, 1.5 * trust)
            : trust;
        return (next, Math.Max(1e-7, damping * (excess > 1 ? Math.Min(excess, 30) : Math.Clamp(2 * excess, 0.05, 1))));
    }

    /// <summary>The centres after a Newton step that is cut to the trust region, and how long the uncut step was. Null if no step can be had.</summary>
    private (Point[] Centres, double Reach)? Propose(
        Point[] centres,
        List<Link> links,
        double unit,
        double trust,
        double damping,
        ref double gain,
        CancellationToken stop
    )
    {
        var (least, places) = (Least(links), Order(centres, links));
        var lengths = Array.ConvertAll(centres, centre => unit / arena.SlownessAt(centre));
        var scaled = links.Select(link =>
            link.IsPair
                ? new Link(
                    places[link.From],
                    places[link.To],
                    (link.Radius - least) / unit,
                    lengths[link.From] / unit / 2 * link.FromSlope,
                    lengths[link.To] / unit / 2 * link.ToSlope
                )
                : new Link(
                    places[link.From],
                    Link.Boundary,
                    (link.Radius - least) / unit,
                    lengths[link.From] / unit * link.FromSlope,
                    default
                )
        );

        // One more constraint stands for all those that were too slack to list.
        program.Set(count, scaled.Append(new(0, Link.Boundary, trust / 2, default, default)));
        if (program.Cost > Affordable)
            return null;
        gain = program.Solve(damping, Math.Min(gain, trust), stop);
        var reach = Enumerable.Range(0, count).Max(k => program.Move(k).Length);
        return double.IsFinite(reach)
            ? (
                [
                    .. centres.Select(
                        (centre, i) => centre + Math.Min(1, trust / reach) * lengths[i] * program.Move(places[i])
                    ),
                ],
                reach
            )
            : null;
    }

    private static double Least(List<Link> links) => links.Min(link => link.Radius);

    /// <summary>Numbers the circles along x or along y, whichever keeps the matrix narrower.</summary>
    private static int[] Order(Point[] centres, List<Link> links) =>
        new[] { new Point(1, 1e-3), new Point(1e-3, 1) }
            .Select(axis =>
            {
                var places = new int[centres.Length];
                foreach (
                    var (place, circle) in Enumerable
                        .Range(0, centres.Length)
                        .OrderBy(k => centres[k].Dot(axis))
                        .Index()
                )
                    places[circle] = place;
                return places;
            })
            .MinBy(places =>
                links.Where(link => link.IsPair).Sum(link => (long)Math.Abs(places[link.From] - places[link.To]))
            )!;

    private (List<Link> Links, List<Route> Routes) Links(
        Point[] centres,
        double slack,
        double unit,
        List<Route> known,
        CancellationToken stop
    )
    {
        if (arena.Field is null)
            return (PlaneLinks(centres, slack * unit, unit), known);
        routes ??= new(arena, count, thorough: false);
        return (routes.Links(centres, slack * unit, known, stop), routes.Routes);
    }

    private List<Link> PlaneLinks(Point[] centres, double slack, double unit)
    {
        var (speed, boundary, links) = (arena.Slowest, arena.Region.Boundary, new List<Link>());
        for (var ceiling = 1.05 * unit - arena.Gap / 2 + slack; ; ceiling += ceiling + arena.Gap)
        {
            links.Clear();
            grid.Build(centres, (2 * ceiling + arena.Gap) * speed);
            for (var i = 0; i < count; i++)
            {
                foreach (var j in grid.Near(centres[i], (2 * ceiling + arena.Gap) * speed, i))
                {
                    var away = centres[i] - centres[j];
                    links.Add(arena.PairLink(i, j, away.Length / speed, 1 / speed * away.Unit, -1 / speed * away.Unit));
                }

                AddWalls(
                    links,
                    i,
                    centres[i],
                    Math.Min(Math.Max(0, ceiling + arena.Margin) * speed, boundary.Distance(centres[i]) + slack * speed)
                );
            }

            if (links.Count > 0 && Least(links) is var least && least + slack <= ceiling)
                return links.FindAll(link => link.Radius <= least + slack);
        }
    }

    /// <summary>On a finely divided coast, the nearest wall in each of 64 directions stands for the rest.</summary>
    private void AddWalls(List<Link> links, int circle, Point centre, double reach)
    {
        var boundary = arena.Region.Boundary;
        boundary.Near(centre, reach, walls);
        var ways = walls.Select(wall => centre - boundary.Walls[wall].Foot(centre)).Distinct();
        if (walls.Count > 16)
            ways = ways.OrderBy(away => away.LengthSquared)
                .DistinctBy(away => (Math.Floor(8 * away.Unit.X), Math.Floor(8 * away.Unit.Y)))
                .Union(ways.OrderBy(away => away.LengthSquared).Take(8));
        links.AddRange(
            ways.Select(away => arena.WallLink(circle, away.Length / arena.Slowest, 1 / arena.Slowest * away.Unit))
        );
    }
}
