using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Ground;

/// <summary>What the packings on one graph share: the room at its nodes, first layouts, and tables of sites.</summary>
internal sealed class PackingGround
{
    /// <summary>There are this many tables for each doubling of the radius.</summary>
    private const double TablesPerOctave = 16;

    /// <summary>The best layout is taken to be this many times as wide as a greedy one.</summary>
    private const double HopedGrowth = 1.15;

    /// <summary>The tables that are kept, of those used last.</summary>
    private const int KeptTables = 3;

    /// <summary>A table's horizon, besides the springs' skin, in the largest radii that it serves.</summary>
    private const double HorizonRadii = 2;

    /// <summary>A table's sites have room for this share of that radius.</summary>
    private const double LeastRoom = 0.72;

    /// <summary>The most greedy packings that are made to find a first layout.</summary>
    private const int MostGuesses = 40;

    /// <summary>They end once a radius that fits and one that does not are within this factor.</summary>
    private const double GuessPrecision = 1.04;

    /// <summary>The range of the factor by which a guess falls after it has not fitted.</summary>
    private static readonly ValueRange GuessShrinkage = new(0.5, 0.95);

    /// <summary>The range of the factor by which it rises after it has.</summary>
    private static readonly ValueRange GuessGrowth = new(1.05, 1.6);

    private readonly Memo<int, Layout> firstLayouts;
    private readonly List<((int Rung, int Stride) Key, Lazy<PackingTable> Table)> tables = [];

    public PackingGround(GroundGraph graph)
    {
        Graph = graph;
        Rooms = new(graph);
        firstLayouts = new(Widest);
    }

    public GroundGraph Graph { get; }

    public Rooms Rooms { get; }

    private Domain Domain => Graph.Paths.Domain;

    /// <summary>A greedy packing of a count, with its outer radius by the graph's times.</summary>
    public Layout FirstLayout(int count) => firstLayouts[count];

    /// <summary>About how many nodes could be sites for this many circles.</summary>
    public int RoomyNodes(int count) => WithRoom(LeastRoom * HopedRadius(count));

    /// <summary>The outer radius that the first table for a count must serve.</summary>
    public double HopedRadius(int count) => HopedGrowth * FirstLayout(count).Radius;

    /// <summary>A table that serves outer radii up to this one, or a little more.</summary>
    /// <param name="outerRadius">The radius.</param>
    /// <param name="siteStep">The distance on the chart between sites.</param>
    /// <param name="count">The number of circles.</param>
    public PackingTable Table(double outerRadius, double siteStep, int count)
    {
        var rung = (int)Math.Ceiling(TablesPerOctave * Math.Log2(outerRadius));
        var largest = Math.Pow(2, rung / TablesPerOctave);
        var leastRoom = Math.Min(LeastRoom * largest, Rooms.Radii.Max());
        var stride = SearchGround.Stride(Graph, siteStep, WithRoom(leastRoom), count);
        Lazy<PackingTable> table;
        lock (tables)
        {
            var known = tables.FindIndex(each => each.Key == (rung, stride));
            table = known >= 0 ? tables[known].Table : new(Made);
            if (known >= 0 || tables.Count == KeptTables)
                tables.RemoveAt(Math.Max(known, 0));
            tables.Add(((rung, stride), table));
        }

        return table.Value;

        PackingTable Made()
        {
            var grid = new SiteGrid(Graph.Nodes, stride, node =>
                Rooms.Radii[node] >= leastRoom && Rooms.Radii[node] > float.NegativeInfinity
            );
            var radii = Array.ConvertAll(grid.Nodes, node =>
                node == SiteGrid.None ? float.NegativeInfinity : Rooms.Radii[node]
            );
            var skin = Math.Min(largest, TableSprings.Skin * grid.Step / Domain.TypicalSpeed);
            return new(new(Graph, grid, HorizonRadii * largest + skin), radii, largest);
        }
    }

    /// <summary>
    /// Nodes taken one after another wherever a circle of this outer radius has room: from the boundary inwards, or
    /// from the deepest ground outwards, whichever holds more.
    /// </summary>
    public Point[] Greedy(double outerRadius, int enough = int.MaxValue)
    {
        var wave = new GroundWave(Graph);
        var inwards = TakenInTurn(Rooms.FromWallsInwards, outerRadius, wave);
        if (inwards.Length >= enough)
            return inwards;
        wave.Reset();
        var outwards = TakenInTurn(Enumerable.Reverse(Rooms.FromWallsInwards), outerRadius, wave);
        return outwards.Length > inwards.Length ? outwards : inwards;
    }

    /// <summary>
    /// More centres for a packing, the roomiest node first. The graph's times are never too short, so no node that is
    /// free is missed.
    /// </summary>
    public Point[] Vacancies(Point[] centres, double outerRadius)
    {
        var wave = new GroundWave(Graph);
        Array.ForEach(centres, wave.Offer);
        wave.Run(4 * outerRadius);
        var free = Rooms.FromWallsInwards.Where(node => RoomAt(node) >= outerRadius).OrderByDescending(RoomAt);
        return TakenInTurn([.. free], outerRadius, wave);

        double RoomAt(int node) => Math.Min(Rooms.Radii[node], wave.Times[node] / 2);
    }

    private int WithRoom(double outerRadius) => Rooms.Radii.Count(radius => radius >= outerRadius);

    private Point[] TakenInTurn(IEnumerable<int> nodes, double outerRadius, GroundWave wave)
    {
        List<Point> centres = [];
        foreach (var node in nodes)
        {
            if (Rooms.Radii[node] < outerRadius || wave.Times[node] < 2 * outerRadius)
                continue;
            centres.Add(Graph.Nodes.Places[node]);
            wave.Offer(node, 0);
            wave.Run(2 * outerRadius);
        }

        return [.. centres];
    }

    /// <summary>Finds about the largest radius at which a greedy packing has the count.</summary>
    private Layout Widest(int count)
    {
        var radius = Math.Min(Domain.TypicalRadius(count), Math.Max(Rooms.Radii.Max(), Graph.FastLink));
        Layout? fitted = null;
        Point[] fullest = [];
        var tooLarge = double.MaxValue;
        for (var guess = 0; guess < MostGuesses && !(tooLarge < GuessPrecision * fitted?.Radius); guess++)
        {
            var centres = Greedy(radius, count);
            fullest = centres.Length >= fullest.Length ? centres : fullest;
            if (centres.Length >= count)
                fitted = new(centres[..count], radius, 0);
            else
                tooLarge = radius;

            var (least, most) = centres.Length >= count ? GuessGrowth : GuessShrinkage;
            radius *= Math.Clamp(Math.Sqrt((double)centres.Length / count), least, most);
            if (fitted is not null && (radius >= tooLarge || radius <= fitted.Radius))
                radius = Math.Sqrt(fitted.Radius * tooLarge);
        }

        // There are fewer nodes than circles, so random places make the count up.
        var random = new SeededRandom(0);
        var more = Enumerable.Range(0, Math.Max(0, count - fullest.Length)).Select(_ => Domain.RandomPoint(random));
        return fitted ?? new([.. fullest, .. more], Domain.TypicalRadius(count), 0);
    }
}

/// <summary>A table of sites for packings.</summary>
/// <param name="Sites">The table.</param>
/// <param name="Radii">For each site, the largest outer radius that the boundary and the fixed centres allow.</param>
/// <param name="LargestRadius">The largest outer radius that the table serves.</param>
internal sealed record PackingTable(SiteTable Sites, float[] Radii, double LargestRadius);
