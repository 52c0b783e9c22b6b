using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>A formula, integrated piece by piece through the tiles of its <see cref="Tiling"/>.</summary>
internal sealed partial class FormulaIntegrator(SpeedField field, Tiling tiling) : Integrator
{
    /// <summary>A path is taken to cross at most this many walls so thin that they lie wholly in a band.</summary>
    private const int MostHiddenWalls = 8;

    /// <summary>A path crosses a jump where its slowness changes by more than this share.</summary>
    private const double LeastCrossing = 1e-3;

    /// <summary>Ground on which a path spends less than this share of its time is only clipped, not crossed.</summary>
    private const double NegligiblePiece = 1e-5;

    /// <summary>
    /// Without a jump at a box's edge, the time round it changes by less than this share just inside it.
    /// </summary>
    private const double LeastJumpAtEdge = 1e-5;

    /// <summary>Just inside a box is at least this many roundings of a cut from its edge.</summary>
    private const double InsetRoundings = 1e3;

    /// <summary>How many bands may lie side by side on one jump.</summary>
    private const int BandsPerJump = 2;

    /// <summary><see cref="IntegratorTuning.ValleyBlocks"/> for a formula.</summary>
    private const double ValleyBlocks = 0.1;

    /// <summary><see cref="IntegratorTuning.ValleyExcess"/> for a formula with jumps.</summary>
    private const double AbruptValleyExcess = 3e-4;

    [ThreadStatic]
    private static Scratch? scratch;

    private readonly TileNode[] parts = [.. tiling.Parts];
    private readonly double rounding = tiling.Rounding;
    private readonly double rampWidth = RampBands * tiling.ThickestBand;

    public override IntegratorTuning Tuning { get; } =
        new()
        {
            HasManyValleys = false,
            IsSlowToVerify = true,
            ValleyBlocks = ValleyBlocks,
            ValleyExcess = tiling.IsAbrupt ? AbruptValleyExcess : double.PositiveInfinity,
        };

    public override bool HasJumps => tiling.IsAbrupt;

    public override double JumpWidth => HasJumps ? rampWidth : 0;

    public override IReadOnlyList<Point> Corners => tiling.Corners;

    /// <summary>
    /// What the bands save where the path crosses a jump, and what it might lose in tiles that are in doubt.
    /// </summary>
    public override double Doubt(Point[] path)
    {
        var doubt = Math.Min(path.Length, MostHiddenWalls) * tiling.HiddenWallTime;
        var negligible = NegligiblePiece * path.Zip(path.Skip(1), Time).Sum();
        var lastSlowness = double.NaN;
        var savingSinceThen = 0.0;
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            foreach (ref readonly var piece in Pieces(from, to))
            {
                var tile = parts[piece.Tile];
                var length = (piece.Exits - piece.Enters) * (to - from).Length;
                doubt += tile.IsDoubtful ? length * (tile.SlownessAtMost - tile.Slowness) : 0;
                savingSinceThen = Math.Max(savingSinceThen, tile.Saving);
                if (length * piece.Slowness < negligible)
                    continue;

                doubt +=
                    Math.Abs(piece.Slowness / lastSlowness - 1) > LeastCrossing ? BandsPerJump * savingSinceThen : 0;
                lastSlowness = piece.Slowness;
                savingSinceThen = tile.Saving;
            }
        }
        return doubt;
    }

    /// <summary>The tiles end at the walls, so they may not show a jump that lies just on one.</summary>
    public override bool MayRunAlongJump(Point from, Point to) => true;

    /// <summary>The formula on the edge, or a band along it, may have the speed of the ground beyond.</summary>
    public override bool JumpsAtEdgeOf(Box box)
    {
        var inset = Math.Max(JumpWidth, InsetRoundings * rounding);
        var (outer, inner) = (Tile.Of(box).Corners, Tile.Of(box.Grown(-inset)).Corners);
        return Math.Abs(TimeRound(outer) / TimeRound(inner) - 1) > LeastJumpAtEdge;

        double TimeRound(Point[] ring) => ring.Zip(ring.Skip(1).Append(ring[0]), Time).Sum();
    }

    public override double SlownessAtMost(Box box) => SlownessAtMost(0, Tile.Of(box));

    public override Blocks Blocks(Region region, double wanted, double most) =>
        Integration.Blocks.Over(region.Bounds, Math.Max(Math.Sqrt(region.Area / wanted), region.Bounds.Size / 2000));

    [MethodImpl(Lanes.Kernel)]
    public override double Time(Point from, Point to)
    {
        var mean = 0.0;
        foreach (ref readonly var piece in Pieces(from, to))
            mean += (piece.Exits - piece.Enters) * piece.Slowness;
        return mean * (to - from).Length;
    }

    public override IEnumerable<(Point From, Point To)> ThinRoads(double block) =>
        from road in tiling.Roads
        where road.Width < block
        select road.Middle;

    private double SlownessAtMost(int part, Tile box)
    {
        var node = parts[part];
        if (node.FirstChild == 0)
            return node.SlownessAtMost;

        var (low, high) = box.Extent(node.Line.Normal);
        if (high <= node.Line.Offset || low >= node.Line.Offset)
            return SlownessAtMost(node.FirstChild + (high <= node.Line.Offset ? 0 : 1), box);
        var (below, above) = box.Split(node.Line);
        return Math.Max(SlownessAtMost(node.FirstChild, below), SlownessAtMost(node.FirstChild + 1, above));
    }

    /// <summary>The pieces of a segment, each with its mean slowness. Good until this thread's next call.</summary>
    [MethodImpl(Lanes.Kernel)]
    private ReadOnlySpan<Piece> Pieces(Point from, Point to)
    {
        var own = scratch ??= new();
        own.Pieces.Clear();
        own.Samples.Clear();
        Collect(0, from, to - from, 0, 1, 0, own.Pieces);
        var pieces = CollectionsMarshal.AsSpan(own.Pieces);
        foreach (ref readonly var piece in pieces)
        {
            for (var point = 0; point < Gauss.Points && piece.Slowness == 0; point++)
            {
                own.Samples.Add(
                    from + (piece.Enters + Gauss.Places[point] * (piece.Exits - piece.Enters)) * (to - from)
                );
            }
        }
        if (own.Samples.Count == 0)
            return pieces;
        own.Probe.Read(field, CollectionsMarshal.AsSpan(own.Samples), slopes: false);
        var sample = 0;
        foreach (ref var piece in pieces)
        {
            if (piece.Slowness > 0)
                continue;
            for (var point = 0; point < Gauss.Points; point++)
                piece.Slowness += Gauss.Weights[point] * own.Probe.SlownessAt(sample++);
        }
        return pieces;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Collect(
        int part,
        Point from,
        Point along,
        double enters,
        double exits,
        int entryCut,
        List<Piece> pieces
    )
    {
        while (parts[part].FirstChild > 0)
        {
            ref readonly var node = ref parts[part];
            var height = node.Line.Height(from);
            var rise = node.Line.Normal.Dot(along);
            var first = height + enters * rise;
            var last = height + exits * rise;
            var reachesBelow = double.MinNative(first, last) < -rounding;
            var reachesAbove = double.MaxNative(first, last) > rounding;
            if (reachesBelow && reachesAbove)
            {
                var crossing = -height / rise;
                Collect(node.FirstChild + (first > 0 ? 1 : 0), from, along, enters, crossing, entryCut, pieces);
                enters = crossing;
                entryCut = part;
                part = node.FirstChild + (last > 0 ? 1 : 0);
            }
            else if (reachesBelow || reachesAbove)
            {
                part = node.FirstChild + (reachesAbove ? 1 : 0);
            }
            else
            {
                var middle = from + (enters + exits) / 2 * along;
                part = node.FirstChild + (IsFasterAbove(node, middle) ? 1 : 0);
            }
        }
        pieces.Add(
            new()
            {
                Enters = enters,
                Exits = exits,
                Tile = part,
                EntryCut = entryCut,
                Slowness = parts[part].Slowness,
            }
        );
    }

    /// <summary>Picks the side for a segment that runs along a cut.</summary>
    private bool IsFasterAbove(in TileNode node, Point place) =>
        SlownessIn(node.FirstChild + 1, place) < SlownessIn(node.FirstChild, place);

    private double SlownessIn(int part, Point place)
    {
        while (parts[part].FirstChild > 0)
            part = parts[part].FirstChild + (parts[part].Line.Height(place) > 0 ? 1 : 0);
        return parts[part].Slowness > 0 ? parts[part].Slowness : field.SlownessAt(place);
    }

    /// <summary>A segment's stretch in one tile, between two shares of it, and the cut through which it came.</summary>
    private struct Piece
    {
        public double Enters;
        public double Exits;
        public double Slowness;
        public int Tile;
        public int EntryCut;
    }

    private sealed class Scratch
    {
        public List<Piece> Pieces { get; } = [];

        public List<Point> Samples { get; } = [];

        public List<Seam> Seams { get; } = [];

        public Probe Probe { get; } = new();
    }
}
