using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// Picks the places that paths bend round from the corners of a formula's tiles. A curved jump has thousands of those,
/// which a network does not need; so each is judged by the slower ground on small circles about it.
/// </summary>
internal sealed class SlowCorners(SpeedField field, double size)
{
    /// <summary>Up to this many candidates are all kept.</summary>
    private const int FewCandidates = 500;

    /// <summary>The samples on each circle.</summary>
    private const int Directions = 48;

    /// <summary>A corner has slower ground within this share of the region's size.</summary>
    private const double CornerReach = 1e-6;

    /// <summary>A corner's angle is measured at this many times <see cref="CornerReach"/>.</summary>
    private const double AngleReaches = 10;

    /// <summary>A place beside a small obstacle has slower ground within this share of the region's size.</summary>
    private const double BesideReach = 2e-4;

    /// <summary>
    /// The obstacle is small if it is seen as one narrow arc on a circle of this share of the region's size.
    /// </summary>
    private const double SmallReach = 5e-3;

    /// <summary>An arc is narrow up to this share of its circle.</summary>
    private const double NarrowShare = 0.44;

    /// <summary>Ground is slower if its slowness is more than this many times that at the place.</summary>
    private const double LeastContrast = 1.02;

    /// <summary>The directions are turned by this share of their spacing, so that none runs along an axis.</summary>
    private const double Skew = 0.37;

    private static readonly Point[] Circle =
    [
        .. Enumerable.Range(0, Directions).Select(k => Point.AtTurn((k + Skew) / Directions)),
    ];

    private readonly Probe probe = new();

    /// <param name="candidates">The corners of tiles, each with its tile's slowness.</param>
    public List<Point> Among(List<(Point Place, double Slowness)> candidates) =>
        [
            .. candidates
                .Where(each => candidates.Count <= FewCandidates || IsBentRound(each.Place, each.Slowness))
                .Select(each => each.Place)
                .Distinct(),
        ];

    private bool IsBentRound(Point place, double slowness)
    {
        if (Slower(BesideReach).Share == 0)
            return false;
        if (Slower(CornerReach).Share > 0 && Slower(AngleReaches * CornerReach).Share <= NarrowShare)
            return true;
        return Slower(SmallReach) is { Share: <= NarrowShare, Arcs: <= 1 };

        (double Share, int Arcs) Slower(double reach)
        {
            probe.Read(field, Array.ConvertAll(Circle, direction => place + reach * size * direction), slopes: false);
            bool[] isSlower =
            [
                .. Enumerable.Range(0, Directions).Select(k => probe.SlownessAt(k) > LeastContrast * slowness),
            ];
            var arcs = isSlower.Where((here, k) => here && !isSlower[(k + 1) % Directions]).Count();
            return ((double)isSlower.Count(here => here) / Directions, arcs);
        }
    }
}
