using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Metrics;

/// <summary>
/// A bound on a count from a fractional cover, which holds in any metric. By the triangle inequality, no place is less
/// than half a spacing from two centres. So if weights are put on some places, and every possible centre has a weight
/// of 1 that near, no more centres fit than the weights add up to. Only the times of real paths are used.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="travel">What is certain of its times.</param>
/// <param name="room">Where a centre may stand.</param>
/// <param name="mostIn">Another bound, for a tiny box that cannot be cut into pieces.</param>
internal sealed class FractionalCoverBound(
    Domain domain,
    TravelBounds travel,
    RoomForOne room,
    Func<Box, double> mostIn
)
{
    /// <summary>
    /// As a share of half the spacing, the time across half a piece. Less gives a closer bound, more slowly.
    /// </summary>
    private static readonly ValueRange PieceShare = new(0.2, 0.4);

    /// <summary>Pieces are made larger, within <see cref="PieceShare"/>, to keep them to about this many.</summary>
    private const double WantedPieces = 50_000;

    /// <summary>If more boxes than this are tried, there is no bound.</summary>
    private const int MostBoxes = 400_000;

    /// <summary>The most times that a box is divided.</summary>
    private const int MostDepth = 12;

    /// <summary>A box is divided while more straight walls than this cross it.</summary>
    private const int MostWalls = 4;

    /// <summary>
    /// A tile's corner is moved this share of the way to its middle, to be plainly on one side of a wall.
    /// </summary>
    private const double Nudge = 1e-9;

    /// <summary>In its own sizes, how far from a piece its neighbours lie. That includes a knight's move.</summary>
    private const double NeighbourReach = 2.3;

    /// <summary>The places that get weights lie this share of half a spacing apart.</summary>
    private const double SourceSpacing = 0.35;

    /// <summary>The rounds in which the weights are evened out.</summary>
    private const int Rounds = 30;

    private readonly double halfSpacing = room.Spacing / 2;
    private readonly List<Piece> pieces = [];
    private readonly List<int> walls = [];

    private int boxes;

    /// <summary>Infinite if the ground is too large or too broken.</summary>
    public double Most()
    {
        // A square whose half diagonal takes t has an area of 2t², and a quadtree's squares average half their limit.
        var share = Math.Max(PieceShare.Low, Math.Sqrt(domain.TimeArea / WantedPieces) / halfSpacing);
        var bounds = domain.Region.Bounds;
        var square = new Box(bounds.Left, bounds.Bottom, bounds.Left + bounds.Size, bounds.Bottom + bounds.Size);
        if (share > PieceShare.High)
            return double.PositiveInfinity;
        var inUncutBoxes = Quadtree.Bound(square, (box, depth) => Cut(box, depth, share * halfSpacing));
        if (double.IsInfinity(inUncutBoxes))
            return inUncutBoxes;
        return inUncutBoxes + Math.Floor(TotalWeight(Balls(Links())) * (1 + 1e-9));
    }

    /// <summary>
    /// Tries to cut a box into pieces that are each reached from one place within a time. The bound that it returns
    /// counts only the centres that no piece accounts for.
    /// </summary>
    private BoxBound Cut(Box whole, int depth, double mostTime)
    {
        var bounds = domain.Region.Bounds;
        var settled = new BoxBound(0, Divides: false);
        if (++boxes > MostBoxes)
            return new(double.PositiveInfinity, Divides: false);
        if (!whole.Meets(bounds))
            return settled;
        var box = new Box(
            whole.Left,
            whole.Bottom,
            Math.Min(whole.Right, bounds.Right),
            Math.Min(whole.Top, bounds.Top)
        );
        var slowness = travel.SlownessAtMost(box);
        if (room.HoldsNone(box, slowness))
            return settled;
        var halfDiagonal = new Point(box.Width, box.Height).Length / 2;
        if (halfDiagonal * slowness <= mostTime && AddPieces(box, Math.ScaleB(bounds.Size, -depth), slowness))
            return settled;
        return depth < MostDepth ? new(double.PositiveInfinity, Divides: true) : new(mostIn(box), Divides: false);
    }

    /// <summary>
    /// The lines of the straight walls cut a box into convex tiles, in each of which paths may go straight.
    /// </summary>
    private bool AddPieces(Box box, double side, double slowness)
    {
        var boundary = domain.Paths.Boundary;
        walls.Clear();
        if (travel.Barriers is not null)
            boundary.Within(box, walls);
        var byRoundness = walls.Select(index => boundary.Walls[index]).ToLookup(wall => wall.IsRound);
        var round = byRoundness[true]
            .Where(wall => wall.Enters(Tile.Of(box).Corners, box.Centre, rounding: 0))
            .ToList();
        var straight = byRoundness[false].ToList();
        if (straight.Count > MostWalls || round.Count > 1)
            return false;

        // What a round container leaves of a box is convex.
        if (round is [{ Radius: < 0, Start: var centre }])
        {
            if (straight.Count == 0)
                Add(
                    new(Math.Clamp(centre.X, box.Left, box.Right), Math.Clamp(centre.Y, box.Bottom, box.Top)),
                    Tile.Of(box)
                );
            return straight.Count == 0;
        }

        // Beside a round hole, every place of a tile sees one of the tile's corners: one beyond its tangent.
        foreach (var tile in Tiles(box, straight))
        {
            var places =
                round.Count == 0
                    ? [tile.Middle]
                    : tile.Corners.Select(corner => corner + Nudge * (tile.Middle - corner));
            foreach (var place in places.Where(place => travel.Barriers is null || boundary.Contains(place)))
                Add(place, tile);
        }
        return true;

        void Add(Point place, Tile tile) =>
            pieces.Add(new(side, place, slowness * tile.Corners.Max(corner => (corner - place).Length)));
    }

    private static List<Tile> Tiles(Box box, List<Wall> straight)
    {
        List<Tile> tiles = [Tile.Of(box)];
        foreach (var wall in straight)
        {
            var normal = wall.Along.Left.Unit;
            var halves = tiles.Select(tile => tile.Split(new(normal, normal.Dot(wall.Start))));
            tiles =
            [
                .. halves.SelectMany(half => new[] { half.Below, half.Above }).Where(tile => tile.Corners.Length > 2),
            ];
        }
        return tiles;
    }

    /// <summary>For each piece, its neighbours and the time of the straight path to each.</summary>
    private List<(int Piece, double Time)>[] Links()
    {
        List<(int Piece, double Time)>[] links = [.. pieces.Select(_ => new List<(int, double)>())];
        var grid = new CellGrid();
        foreach (var level in pieces.Index().GroupBy(each => each.Item.Side, each => each.Index))
        {
            // Each piece is joined to the near ones of its own size, and to the smaller ones along its sides.
            int[] members = [.. level];
            grid.Build([.. members.Select(member => pieces[member].Place)], NeighbourReach * level.Key);
            foreach (var (number, piece) in pieces.Index().Where(each => each.Item.Side <= level.Key))
            {
                var isPeer = piece.Side == level.Key;
                foreach (
                    var near in grid.Near(piece.Place, isPeer ? NeighbourReach * level.Key : level.Key + piece.Side)
                )
                {
                    if (isPeer && members[near] <= number)
                        continue;
                    var time = travel.TimeAtMost(piece.Place, pieces[members[near]].Place);
                    links[number].Add((members[near], time));
                    links[members[near]].Add((number, time));
                }
            }
        }
        return links;
    }

    /// <summary>For each of some well spread places, the pieces that lie wholly within half a spacing of it.</summary>
    [MethodImpl(Lanes.Kernel)]
    private List<int[]> Balls(List<(int Piece, double Time)>[] links)
    {
        var times = new double[pieces.Count];
        Array.Fill(times, double.PositiveInfinity);
        var isNearSource = new bool[pieces.Count];
        PriorityQueue<int, double> front = new();
        List<int> reached = [];
        List<int[]> balls = [];
        foreach (var source in Enumerable.Range(0, pieces.Count).Where(piece => !isNearSource[piece]))
        {
            Offer(source, 0);
            while (front.TryDequeue(out var piece, out var time))
            {
                if (time > times[piece])
                    continue;
                foreach (var link in CollectionsMarshal.AsSpan(links[piece]))
                {
                    if (time + link.Time < double.MinNative(times[link.Piece], halfSpacing))
                        Offer(link.Piece, time + link.Time);
                }
            }
            balls.Add([.. reached.Where(piece => times[piece] + pieces[piece].Time < halfSpacing)]);
            foreach (var piece in balls[^1].Where(piece => times[piece] < SourceSpacing * halfSpacing))
                isNearSource[piece] = true;
            reached.ForEach(piece => times[piece] = double.PositiveInfinity);
            reached.Clear();
        }
        return balls;

        void Offer(int piece, double time)
        {
            if (double.IsPositiveInfinity(times[piece]))
                reached.Add(piece);
            times[piece] = time;
            front.Enqueue(piece, time);
        }
    }

    /// <summary>
    /// Weights move to the balls whose pieces are short of weight. At the end each is scaled so that even the poorest
    /// of its pieces has 1.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double TotalWeight(List<int[]> balls)
    {
        double[] weights = [.. balls.Select(_ => 1.0)];
        var needs = new double[pieces.Count];
        Array.Fill(needs, 1);
        var covers = new double[pieces.Count];
        for (var round = 0; round < Rounds; round++)
        {
            AddUp();
            for (var piece = 0; piece < needs.Length; piece++)
                needs[piece] /= Math.Sqrt(covers[piece]);
            for (var ball = 0; ball < weights.Length; ball++)
            {
                var (wanted, had) = (0.0, 0.0);
                foreach (var piece in balls[ball])
                {
                    wanted += needs[piece] / covers[piece];
                    had += needs[piece];
                }
                weights[ball] *= wanted / had;
            }
        }
        AddUp();
        return balls.Select((ball, number) => weights[number] / ball.Min(piece => covers[piece])).Sum();

        void AddUp()
        {
            Array.Clear(covers);
            for (var ball = 0; ball < weights.Length; ball++)
            {
                foreach (var piece in balls[ball])
                    covers[piece] += weights[ball];
            }
        }
    }

    /// <summary>A part of a box of this side, and a place from which all of it is reached within a time.</summary>
    private sealed record Piece(double Side, Point Place, double Time);
}
