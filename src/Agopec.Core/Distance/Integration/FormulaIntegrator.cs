using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>A formula, integrated piece by piece through the tiles of its <see cref="Tiling"/>.</summary>
internal sealed class FormulaIntegrator(SpeedField field, Tiling tiling) : Integrator
{
    /// <summary>In steep tiles, a seam is marked each time the slowness has changed by this share.</summary>
    private const double SteepSeamChange = 0.1;

    /// <summary>A ramp up to this many times as wide as the thickest band counts as a jump.</summary>
    private const int RampBands = 4;

    /// <summary>A path is taken to cross at most this many walls so thin that they lie wholly in a band.</summary>
    private const int MostHiddenWalls = 8;

    /// <summary>A path crosses a jump where its slowness changes by more than this share.</summary>
    private const double LeastCrossing = 1e-3;

    /// <summary>Ground on which a path spends less than this share of its time is only clipped, not crossed.</summary>
    private const double NegligiblePiece = 1e-5;

    /// <summary>How many bands may lie side by side on one jump.</summary>
    private const int BandsPerJump = 2;

    /// <summary>How far to the side a sliding point looks for its seam, as a share of its move.</summary>
    private const double SlideReach = 0.5;

    /// <summary><see cref="IntegratorTuning.ValleyBlocks"/> for a formula.</summary>
    private const double ValleyBlocks = 0.1;

    /// <summary><see cref="IntegratorTuning.ValleyExcess"/> for a formula with jumps.</summary>
    private const double AbruptValleyExcess = 3e-4;

    /// <summary>Two directions that no cut is likely to have.</summary>
    private static readonly Point[] ProbeDirections =
    [
        new(0.7648421872844885, 0.644217687237691),
        new(-0.644217687237691, 0.7648421872844885),
    ];

    [ThreadStatic]
    private static Scratch? scratch;

    private readonly TileNode[] parts = [.. tiling.Parts];
    private readonly double rounding = tiling.Rounding;
    private readonly double rampWidth = RampBands * tiling.ThickestBand;

    public override IntegratorTuning Tuning { get; } =
        new()
        {
            ValleyBlocks = ValleyBlocks,
            ValleyExcess = tiling.IsAbrupt ? AbruptValleyExcess : double.PositiveInfinity,
        };

    public override bool HasJumps => tiling.IsAbrupt;

    public override IReadOnlyList<Point> Corners => tiling.Corners;

    /// <summary>What the bands save where the path crosses a jump, and what it might lose in tiles that are in doubt.</summary>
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

    public override void Seams(Point from, Point to, List<Seam> found)
    {
        found.Clear();
        var pieces = Pieces(from, to);
        var marked = pieces[0].Slowness;
        for (var k = 1; k < pieces.Length; k++)
        {
            var before = parts[pieces[k - 1].Tile];
            var after = parts[pieces[k].Tile];
            var isSteep = before.IsSteep || after.IsSteep;
            var besideConstant = before.Slowness > 0 || after.Slowness > 0;
            var change = Math.Abs(pieces[k].Slowness / (isSteep ? marked : pieces[k - 1].Slowness) - 1);
            if (isSteep && change <= SteepSeamChange)
                continue;
            marked = pieces[k].Slowness;
            if (isSteep)
                found.Add(new(pieces[k].Enters, (after.IsSteep ? after : before).Line.Normal.Left, IsJump: false));
            else if (besideConstant && change > LeastJump && Jumps(from, to, pieces[k - 1], pieces[k]))
                found.Add(new(pieces[k].Enters, parts[pieces[k].EntryCut].Line.Normal.Left, IsJump: true));
        }

        if (found.Count > 1 && found.Exists(seam => !seam.IsJump))
            MergeRamps(to - from, pieces, found);
    }

    public override int SeamsThrough(Point place, Span<Point> directions)
    {
        var seams = (scratch ??= new()).Seams;
        var count = 0;
        foreach (var direction in ProbeDirections)
        {
            var reach = rampWidth * direction;
            Seams(place - reach, place + reach, seams);
            foreach (var seam in seams)
            {
                if (count == 0 || (count == 1 && Math.Abs(seam.Along.Cross(directions[0])) > 0.01))
                    directions[count++] = seam.Along;
            }
        }
        var tile = parts[Pieces(place, place)[0].Tile];
        if (count == 0 && tile.IsSteep)
            directions[count++] = tile.Line.Normal.Left;
        return count;
    }

    public override Point Slide(Point place, Point move)
    {
        var moved = place + move;
        var aside = SlideReach * move.Left;
        var seams = (scratch ??= new()).Seams;
        Seams(moved - aside, moved + aside, seams);
        var nearest = double.MaxValue;
        foreach (var seam in seams)
        {
            var offset = 2 * seam.Share - 1;
            if (seam.IsJump && Math.Abs(offset) < Math.Abs(nearest))
                nearest = offset;
        }
        return nearest <= 1 ? moved + nearest * aside : moved;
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

    /// <summary>
    /// Replaces the seams of each narrow ramp with one jump, at the ramp's fast foot. Vertices that lay so close together
    /// could not slide along a curve as one.
    /// </summary>
    private void MergeRamps(Point along, ReadOnlySpan<Piece> pieces, List<Seam> seams)
    {
        var kept = 0;
        for (int first = 0, last; first < seams.Count; first = last + 1)
        {
            var width = rampWidth / Math.Abs(along.Cross(seams[first].Along));
            for (last = first; last + 1 < seams.Count && seams[last + 1].Share - seams[first].Share <= width; )
                last++;

            var steep = seams.FindIndex(first, last + 1 - first, seam => !seam.IsJump);
            var isRamp = last > first && steep >= 0;
            if (isRamp && FastFoot(pieces, seams[first].Share, seams[last].Share, width) is { } foot)
            {
                seams[kept++] = new(foot, seams[steep].Along, IsJump: true);
                continue;
            }

            for (var k = first; k <= last; k++)
                seams[kept++] = seams[k];
        }
        seams.RemoveRange(kept, seams.Count - kept);
    }

    /// <summary>Where the steep tiles end on the faster side of a stretch; null if they go on for more than a width.</summary>
    private double? FastFoot(ReadOnlySpan<Piece> pieces, double first, double last, double width)
    {
        var before = 0;
        while (before + 1 < pieces.Length && pieces[before + 1].Enters < first)
            before++;
        var after = before;
        while (after + 1 < pieces.Length && pieces[after].Enters < last)
            after++;

        while (before > 0 && parts[pieces[before].Tile].IsSteep && first - pieces[before].Enters < width)
            before--;
        while (after + 1 < pieces.Length && parts[pieces[after].Tile].IsSteep && pieces[after].Exits - last < width)
            after++;

        var (fast, foot) =
            pieces[before].Slowness < pieces[after].Slowness
                ? (before, pieces[before].Exits)
                : (after, pieces[after].Enters);
        return parts[pieces[fast].Tile].IsSteep ? null : foot;
    }

    /// <summary>Whether the slowness jumps between two pieces, of which one at least is constant.</summary>
    private bool Jumps(Point from, Point to, in Piece before, in Piece after)
    {
        if (parts[before.Tile].Slowness > 0 && parts[after.Tile].Slowness > 0)
            return true;
        var (constant, varying) = parts[before.Tile].Slowness > 0 ? (before, after) : (after, before);
        var justInside = after.Enters + 1e-4 * ((varying.Enters + varying.Exits) / 2 - after.Enters);
        return Math.Abs(field.SlownessAt(from + justInside * (to - from)) / constant.Slowness - 1) > 1e-3;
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
