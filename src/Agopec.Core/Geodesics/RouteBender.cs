using System.Numerics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Geodesics;

/// <summary>
/// Bends a route into the geodesic beside it. The number of pieces doubles until the time settles. On a smooth field the error
/// goes in even powers of the piece length, and Richardson's extrapolation removes the first two.
/// </summary>
/// <param name="arena">The problem; its speed must vary.</param>
/// <param name="thorough">Whether to go on to finer pieces where kinks keep the extrapolation from working.</param>
internal sealed class RouteBender(Arena arena, bool thorough)
{
    private readonly Polyline line = new(arena.Field!, arena.FeatureSize);

    /// <summary>The geodesic and its constraint. One that plainly allows more than <paramref name="ceiling"/> is left coarse.</summary>
    public (Route Route, Link Link) Bend(Route route, double ceiling)
    {
        Wall? wall = route.To == Link.Boundary ? arena.Region.Boundary.Walls[route.Wall] : null;
        var wanted =
            Polyline.Length(route.Points)
            / arena.FeatureSize
            / (
                arena.Texture == Texture.Rough
                    ? thorough
                        ? 1.5
                        : 3
                    : 4
            );
        var pieces = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(wanted, 8, thorough ? 1024 : 256));
        var (finest, tolerance, steps) = (arena.Texture, thorough) switch
        {
            (Texture.Rough, true) => (4 * pieces, 1e-6, 100),
            (Texture.Rough, false) => (2 * pieces, 1e-4, 20),
            (Texture.Kinked, false) => (Math.Max(4 * pieces, 64), 1e-12, 30),
            _ => (Math.Max(8 * pieces, 512), 1e-14, thorough ? 100 : 30),
        };

        Settle(route, pieces, wall, Math.Max(tolerance, 1e-6), steps);
        double time = 0,
            change = double.NaN,
            once = double.NaN,
            estimate,
            error;
        for (var level = 0; ; level++, pieces *= 2)
        {
            line.Lay(line.Points, pieces, wall);
            var (coarser, earlierChange, earlierOnce) = (time, change, once);
            time = line.Tighten(wall, tolerance, steps);
            if (level == 0)
                continue;
            change = time - coarser;
            once = time + change / 3;
            (estimate, error) =
                Math.Abs(earlierChange - 4 * change) <= 0.1 * Math.Abs(change) + 1e-14 * time
                    ? (
                        once + (once - earlierOnce) / 15,
                        Math.Abs(once - earlierOnce) / (arena.Texture == Texture.Smooth ? 15 : 1)
                    )
                    : (time, Math.Abs(change) + (level > 1 ? Math.Abs(earlierChange) / 4 : 0));
            if (
                pieces >= finest
                || (level > 1 && error <= 2e-11 * time)
                || LinkOf(route, estimate - 2 * error, 0).Radius > ceiling
            )
                return (route with { Points = line.Points.ToArray() }, LinkOf(route, estimate, error));
        }
    }

    /// <summary>An end that meets its wall aslant slides by only about a piece before the points bunch up, so they are laid afresh until it rests.</summary>
    private void Settle(Route route, int pieces, Wall? wall, double tolerance, int steps)
    {
        for (var round = 0; round < 16; round++)
        {
            line.Lay(round == 0 ? route.Points : line.Points, pieces, wall);
            var end = line.Points[^1];
            line.Tighten(wall, tolerance, steps);
            if ((line.Points[^1] - end).Length <= 0.05 * Polyline.Length(line.Points) / pieces)
                return;
        }
    }

    private Link LinkOf(Route route, double time, double error) =>
        route.To == Link.Boundary
            ? arena.WallLink(route.From, time, line.StartSlope, error)
            : arena.PairLink(route.From, route.To, time, line.StartSlope, line.EndSlope, error);
}
