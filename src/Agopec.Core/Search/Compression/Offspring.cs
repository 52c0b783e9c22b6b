using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>Starts that are made of earlier packings, or of one part of a packing and its images.</summary>
internal sealed class Offspring(Domain domain, Starts starts, int count, StartTuning tuning)
{
    /// <summary>How many random cuts are tried, to find a cut that gives nearly the right count.</summary>
    private const int Cuts = 6;

    /// <summary>The chance that a cut runs along a row of the first layout.</summary>
    private const double AlongRowChance = 0.5;

    /// <summary>One layout on one side of a line, and on the other an image of a second.</summary>
    public Point[] Spliced(Point[] first, Point[] second, double radius, SeededRandom random)
    {
        var joined = Enumerable
            .Range(0, Cuts)
            .Select(_ => Joined(first, Array.ConvertAll(second, domain.Symmetries.Draw(random).Of), radius, random));
        return starts.Resized(joined.MinBy(sites => Math.Abs(sites.Count - count))!, radius, random);
    }

    /// <summary>Random centres with all their images.</summary>
    public Point[] Symmetric(Orbits orbits, double radius, SeededRandom random)
    {
        Point[] sites = [.. Enumerable.Range(0, count).Select(_ => domain.RandomPoint(random))];
        orbits.Restore(domain, sites, sites);
        return starts.Resized(sites, radius, random);
    }

    private List<Point> Joined(Point[] first, Point[] second, double radius, SeededRandom random)
    {
        var through = first[random.Below(first.Length)];
        var across = random.InDisc().Unit;
        if (first.Length > 1 && random.Chance(AlongRowChance))
        {
            var probe = through + radius / domain.SlownessAt(through) * across;
            across = (
                first.Where(site => site != through).DefaultIfEmpty(probe).MinBy(site => (site - probe).LengthSquared)
                - through
            )
                .Left
                .Unit;
            through += radius / domain.SlownessAt(through) / 2 * across;
        }
        return starts.Joined([.. first], second, through, across, random.Within(tuning.GrainSeam) * radius);
    }
}
