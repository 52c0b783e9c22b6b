using Agopec.Core.Problems;

namespace Agopec.Core.Reaching;

/// <summary>Chooses the sites of a table, so that it stays within its memory. Places are on the chart.</summary>
internal sealed class CandidateSites
{
    /// <summary>The most entries of a table before its places are merged. Each takes four bytes.</summary>
    private const double MostEntries = 5e7;

    /// <summary>The most sites on a lattice.</summary>
    private const double MostOnLattice = 30_000;

    /// <summary>A lattice has up to this many steps to a site's usual reach.</summary>
    private const double StepsPerReach = 10;

    /// <summary>The rows from whose lengths the size of a table is estimated.</summary>
    private const int SampledRows = 24;

    /// <summary>
    /// Up to this many places of demand are sites themselves, so that none is left out for lying apart.
    /// </summary>
    private const int MostOwnSites = 20_000;

    /// <summary>The fastest place in a block of the lattice is sought among up to this many, each way.</summary>
    private const int MostSamplesAcross = 12;

    /// <summary>
    /// A site stands in the middle of its raster cell if a block of the lattice is this many cells wide.
    /// </summary>
    private const double LeastCellsToSnap = 4;

    private readonly Domain domain;
    private readonly Reacher reacher;
    private readonly Point[] demand;

    /// <summary>The mean length of the row of a site that stands on demand.</summary>
    private readonly double rowLength;

    public CandidateSites(Domain domain, Reacher reacher)
    {
        (this.domain, this.reacher) = (domain, reacher);
        var isFixed = reacher.ReachedByFixed(reacher.SearchLimit);
        demand = [.. domain.Demand!.Places.Where((_, place) => domain.Demand.IsOnPaths[place] && !isFixed[place])];
        rowLength = MeanRowLength(domain.Sites.Area is null ? domain.Sites.Points : demand);
        var affordable = Math.Min(MostOnLattice, MostEntries / rowLength);
        Step = Math.Max(reacher.TypicalReach / StepsPerReach, Math.Sqrt(OccupiedArea() / affordable));
    }

    /// <summary>The step of the lattice.</summary>
    public double Step { get; }

    /// <summary>The least distance by which it is worth moving a site that may stand anywhere.</summary>
    public double LeastMove => SnapsToCells ? domain.Ground!.CellSide : Step / MostSamplesAcross / 2;

    /// <summary>Whether the table can hold all given sites.</summary>
    public bool HoldsAllGiven => domain.Sites.Points.Length * rowLength <= 2 * MostEntries;

    private bool SnapsToCells => LeastCellsToSnap * domain.Ground?.CellSide <= Step;

    /// <param name="leastCount">There are at least this many, if the problem has so many.</param>
    public Point[] ForSearch(int leastCount)
    {
        if (domain.Sites.Area is null)
        {
            var given = domain.Sites.Points;
            return HoldsAllGiven
                ? given
                : [.. given.DistinctBy(site => BlockOf(site, Step)).Union(given.Take(leastCount))];
        }

        var own = demand.Length <= MostOwnSites && demand.Length * rowLength <= MostEntries ? demand : [];
        var crossings = domain.PathsAreStraight ? Crossings.Of(domain, own, MostEntries / rowLength) : null;
        var inArea = crossings?.FindAll(domain.Sites.Allows);
        var lattice = inArea?.Count == crossings?.Count && crossings is not null ? [] : Lattice();
        var (area, feasible) = domain.Sites.Area.Value;
        var edge =
            area.Bounds.Covers(Box.Around(domain.Demand!.Places)) && area.IsConvex
                ? []
                : feasible.EdgeSites(0, Step).DistinctBy(site => BlockOf(site, Step / 2));
        HashSet<Point> sites =
        [
            .. (inArea ?? [])
                .Concat(own.Select(domain.Sites.Nearest))
                .Concat(lattice)
                .Concat(domain.PathsAreStraight ? edge : []),
        ];
        var random = new SeededRandom(0);
        while (sites.Count < leastCount)
            sites.Add(area.RandomPoint(random));
        return [.. sites];
    }

    /// <summary>The middles of the lattice's blocks in which a site could stand and reach some demand.</summary>
    /// <param name="reach">The longest distance on the chart that a site reaches.</param>
    public Point[] BlockMiddles(double reach)
    {
        var bounds = domain.Sites.Area!.Value.Region.Bounds.Grown(Step);
        var blocksAcross = (int)Math.Ceiling(reach / Step);
        var side = blocksAcross * Step;
        var near = demand
            .Select(place => BlockOf(place, side))
            .Distinct()
            .SelectMany(block => Square(block.Column - 1, block.Row - 1, 3))
            .Distinct();
        var blocks = near.SelectMany(block =>
            Square(block.Column * blocksAcross, block.Row * blocksAcross, blocksAcross)
        );
        return
        [
            .. blocks
                .Select(block => Step * new Point(block.Column + 0.5, block.Row + 0.5))
                .Where(middle => bounds.DistanceSquared(middle) == 0),
        ];
    }

    /// <summary>An allowed site at or near a place; null if there is none.</summary>
    public Point? At(Point place)
    {
        var site = SnapsToCells ? domain.Ground!.CellCentre(place) : place;
        return domain.Sites.Area!.Value.Region.Boundary.Contains(site) ? site : null;
    }

    private static (long Column, long Row) BlockOf(Point place, double side) =>
        ((long)Math.Floor(place.X / side), (long)Math.Floor(place.Y / side));

    private static IEnumerable<(long Column, long Row)> Square(long left, long bottom, int across) =>
        Enumerable.Range(0, across * across).Select(k => (left + k % across, bottom + k / across));

    /// <summary>The fastest allowed place of each block, since good sites lie on roads.</summary>
    private List<Point> Lattice()
    {
        var across = domain.PathsAreStraight
            ? 1
            : (int)Math.Clamp(Math.Ceiling(Step / LeastMove), 1, MostSamplesAcross);
        var offsets = Square(0, 0, across)
            .Select(sample => Step * new Point((sample.Column + 0.5) / across - 0.5, (sample.Row + 0.5) / across - 0.5))
            .OrderBy(offset => offset.LengthSquared)
            .ToList();
        return [.. BlockMiddles(reacher.TypicalReach).Select(Fastest).OfType<Point>()];

        Point? Fastest(Point middle) =>
            offsets
                .Select(offset => middle + offset)
                .OrderBy(place => (float)(domain.SlownessAt(place) * domain.Chart.Scale(middle)))
                .Select(At)
                .FirstOrDefault(site => site is not null);
    }

    /// <summary>The area of the squares, each as wide as a site's usual reach, that hold demand.</summary>
    private double OccupiedArea()
    {
        var side = reacher.TypicalReach;
        var squares = demand
            .Select(place => BlockOf(place, side))
            .Distinct()
            .SelectMany(block => Square(block.Column - 1, block.Row - 1, 3))
            .Distinct()
            .Count();
        return Math.Min(squares * side * side, domain.Sites.Area?.Region.Area ?? double.PositiveInfinity);
    }

    private double MeanRowLength(Point[] sites)
    {
        var find = reacher.NewFinder(reacher.SearchLimit);
        var random = new SeededRandom(0);
        List<int> found = [];
        var sum = 0.0;
        for (var sample = 0; sample < SampledRows && sites.Length > 0; sample++)
        {
            find(sites[random.Below(sites.Length)], found);
            sum += found.Count;
        }

        return 1 + Math.Max(sum / SampledRows, reacher.NodesPerRow);
    }
}
