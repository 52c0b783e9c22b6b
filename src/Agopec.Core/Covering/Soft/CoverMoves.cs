using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Covering.Soft;

/// <summary>The ways in which a soft covering is disturbed, so that it may settle into a better one.</summary>
internal sealed class CoverMoves(Domain domain, Lbfgs<UncoveredArea> minimiser)
{
    /// <summary>The share of hops that move a centre elsewhere.</summary>
    private const double RelocationShare = 0.45;

    /// <summary>The share of hops that move a centre or shake a patch. The rest shake all centres.</summary>
    private const double PatchShare = 0.85;

    /// <summary>The least share of its first layout that a splice keeps.</summary>
    private const double LeastSplicedShare = 0.3;

    /// <summary>The largest share of its first layout that a splice keeps.</summary>
    private const double LargestSplicedShare = 0.8;

    /// <summary>In radii: the size of a patch that is shaken.</summary>
    private static readonly ValueRange PatchReach = new(2, 5);

    /// <summary>In radii: how far its centres are shaken.</summary>
    private static readonly ValueRange PatchShake = new(0.5, 1.2);

    /// <summary>In radii: how far centres move when all are shaken.</summary>
    private static readonly ValueRange WholeShake = new(0.2, 0.8);

    /// <summary>A centre moves to the farthest of this many random places.</summary>
    private const int Probes = 24;

    /// <summary>In radii: how far every centre of a start is shaken, so that it leaves a saddle.</summary>
    private const double StartShake = 0.02;

    public Point[] Disturbed(Layout layout, SeededRandom random)
    {
        var centres = layout.Centres.ToArray();
        var radius = layout.Radius * domain.Slowest;
        var kind = random.Next();
        if (kind < RelocationShare && centres.Length > 1)
            centres[LittleNeeded(layout, random)] = Remote(centres, random);
        else if (kind < PatchShare)
            Shake(
                centres,
                domain.RandomPoint(random),
                radius * random.Within(PatchReach),
                radius * random.Within(PatchShake),
                random
            );
        else
            Shake(centres, default, double.PositiveInfinity, radius * random.Within(WholeShake), random);
        return centres;
    }

    public Point[] Loosened(Point[] centres, SeededRandom random) =>
        Array.ConvertAll(centres, centre =>
            centre + StartShake * minimiser.Energy.Unit * domain.Slowest * random.InDisc()
        );

    /// <summary>
    /// The centres of one layout on one side of a random line, and of another beyond it, this many in all.
    /// </summary>
    public Point[] Spliced(Point[] first, Point[] second, SeededRandom random)
    {
        var normal = random.InDisc().Unit;
        var kept = (int)(first.Length * random.Between(LeastSplicedShare, LargestSplicedShare));
        var map = domain.Symmetries.Draw(random);
        return [.. first.OrderBy(normal.Dot).Take(kept), .. second.Select(map.Of).OrderBy(normal.Dot).Skip(kept)];
    }

    private static void Shake(Point[] centres, Point middle, double reach, double length, SeededRandom random)
    {
        foreach (ref var centre in centres.AsSpan())
        {
            if ((centre - middle).Length <= reach)
                centre += length * random.InDisc();
        }
    }

    private int LittleNeeded(Layout layout, SeededRandom random)
    {
        var areas = new double[layout.Centres.Length];
        minimiser.Load(layout.Centres, areas.Length, layout.Radius);
        minimiser.Stress(areas);
        var rank = (int)(random.Next() * random.Next() * areas.Length);
        return Enumerable.Range(0, areas.Length).OrderBy(centre => areas[centre]).ElementAt(rank);
    }

    private Point Remote(Point[] centres, SeededRandom random)
    {
        Point[] probes = [.. Enumerable.Range(0, Probes).Select(_ => domain.RandomPoint(random))];
        return probes.MaxBy(probe => centres.Concat(domain.Fixed).Min(centre => (centre - probe).LengthSquared));
    }
}
