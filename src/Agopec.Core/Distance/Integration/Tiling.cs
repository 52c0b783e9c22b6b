using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// Cuts a region's box along straight lines until in every tile a formula is constant, or gentle enough for Gauss's
/// rule, or the tile is a band so thin that its fastest speed can stand for all of it. Jumps, kinks and ridges are thus
/// found from the formula's bounds, not from samples.
/// </summary>
internal sealed class Tiling
{
    /// <summary>
    /// The most tiles. Those that are still in doubt then take the fastest speed that their bounds allow.
    /// </summary>
    public const int MostTiles = 400_000;

    /// <summary>In a gentle tile the speed varies by at most this factor.</summary>
    private const double GentleFactor = 1.5;

    /// <summary>In a gentle tile Gauss's rule errs by at most this share.</summary>
    private const double GentleRoughness = 2e-6;

    /// <summary>The thickest band at the typical speed, as a share of the region's size.</summary>
    private const double BandThickness = 1e-7;

    /// <summary>
    /// A band may also save this share of the time that a path spends near it, which is long in a thick slow wall.
    /// </summary>
    private const double CrossingShare = 1e-5;

    /// <summary>The thinnest band, as a share of the region's size.</summary>
    private const double ThinnestBand = 3e-11;

    /// <summary>The rounding of a cut, as a share of the region's size.</summary>
    private const double RoundingShare = 1e-12;

    /// <summary>
    /// A tile is steep if at its gradient the speed would change by a factor of e within this share of the region's
    /// size.
    /// </summary>
    private const double SteepLength = 1.0 / 200;

    /// <summary>A tile in which the speed changes by less than this share is never steep.</summary>
    private const double LeastSteepChange = 1e-5;

    /// <summary>A smooth feature finer than this share of the region's size is beyond the waves' grids.</summary>
    private const double FinestSmoothFeature = 1.0 / 400;

    /// <summary>Where a formula may fall to zero, it is not followed below this share of the typical speed.</summary>
    private const double StandstillShare = 1e-4;

    /// <summary>
    /// Where even the bounds say nothing, the speed is taken to be within this factor of its samples.
    /// </summary>
    private const double DoubtFactor = 1e3;

    /// <summary>
    /// A tile that is thinner than this share of the region's size only follows a curve, and marks no corner.
    /// </summary>
    private const double ThickTile = 2e-5;

    /// <summary>A speed that changes by less than this share over a tile is constant there.</summary>
    private const double ConstantChange = 1e-9;

    private readonly List<(Point Place, double Slowness)> thickCorners = [];
    private readonly SpeedField field;
    private readonly Region region;
    private readonly Region checkedRegion;

    /// <summary>The most time that crossing one band should save against the formula.</summary>
    private readonly double bandAllowance;
    private readonly BandSampler sampler;
    private readonly Encloser encloser;
    private readonly RoadFinder roadFinder;
    private readonly Probe probe = new();
    private readonly double size;
    private readonly double standstill;
    private readonly Queue<(int Part, Tile Tile, bool Inside, Residual Formula)> open = new();

    /// <param name="field">The formula.</param>
    /// <param name="region">Where paths may go.</param>
    /// <param name="checkedRegion">The part of that in which the speed is known to be positive.</param>
    /// <param name="typicalSpeed">Sets the scale of times.</param>
    public Tiling(SpeedField field, Region region, Region checkedRegion, double typicalSpeed)
    {
        this.checkedRegion = checkedRegion;
        standstill = StandstillShare * typicalSpeed;
        this.field = field;
        this.region = region;
        size = region.Bounds.Size;
        Rounding = RoundingShare * size;
        bandAllowance = BandThickness * size / typicalSpeed;
        encloser = new(field.Nodes, field.SpeedNode, SmoothTips.Of(field, region), Rounding);
        sampler = new(field, region.Boundary, ThickestBand, Rounding);
        roadFinder = new(field, ThickestBand);
        Parts.Add(default);
        open.Enqueue((0, Tile.Of(region.Bounds), false, encloser.Whole));
        while (open.TryDequeue(out var next))
            Settle(next.Part, next.Tile, next.Inside, next.Formula);
        if (IsAbrupt)
            Corners = SlowGroundsCorners();
        else
            Roads.Clear();
    }

    /// <summary>A tree of cuts, root first, whose leaves are the tiles.</summary>
    public List<TileNode> Parts { get; } = [];

    /// <summary>The tiles that have slower ground on both sides, if the speed jumps.</summary>
    public List<Road> Roads { get; } = [];

    /// <summary>
    /// The places that paths bend round, if the speed jumps. Tiles are convex, so each is the corner of a tile.
    /// </summary>
    public List<Point> Corners { get; private set; } = [];

    /// <summary>No band is thicker than this.</summary>
    public double ThickestBand => BandThickness * size;

    /// <summary>The distance within which a point is on a cut.</summary>
    public double Rounding { get; }

    /// <summary>The most that crossing a wall takes which lies wholly within a band.</summary>
    public double HiddenWallTime { get; private set; }

    /// <summary>The range of the speeds at the middles of the tiles that lie in the region.</summary>
    public double Slowest { get; private set; } = double.MaxValue;

    public double Fastest { get; private set; }

    public bool HasKinks => encloser.MetKink;

    /// <summary>Whether the speed jumps, or has features too thin or too steep for a grid.</summary>
    public bool IsAbrupt { get; private set; }

    /// <summary>A place where the bounds did not close within the limits, if there is one.</summary>
    public Point? Unresolved { get; private set; }

    private List<Point> SlowGroundsCorners()
    {
        var inner = region.Bounds.Grown(-ThickestBand);
        var candidates = thickCorners.Distinct().Where(corner => inner.DistanceSquared(corner.Place) == 0);
        return new SlowCorners(field, size).Among([.. candidates]);
    }

    private void Settle(int part, Tile tile, bool inside, Residual formula)
    {
        var middle = tile.Middle;
        if (!inside)
        {
            var overlap = region.Boundary.Overlap(tile.Corners, middle, Rounding);
            if (overlap == Overlap.None)
                return;
            inside = overlap == Overlap.Whole;
        }
        var speed = encloser.Enclose(tile.Corners, middle, formula);
        var isRough = !(speed.Roughness <= GentleRoughness * Math.Abs(speed.Low));
        var across = tile.Across();
        var thickness = tile.Width(across);
        if (speed.High <= 0)
            Keep(part, tile, across, TileNode.Constant(SpeedField.Blocked));
        else if (Fading(speed, tile) is { } fading)
            Keep(part, tile, across, fading);
        else if (!isRough && speed.High <= GentleFactor * speed.Low && Integrates(speed, tile, across))
            Keep(part, tile, across, Gentle(speed, tile, across));
        else if (Band(speed, tile, across, thickness) is { } band)
            Keep(part, tile, across, band);
        else if (Parts.Count >= 2 * MostTiles)
            Keep(part, tile, across, Doubtful(speed, tile, across));
        else
            Divide(part, tile, inside, isRough, across, encloser.Narrowed(formula));
    }

    private void Keep(int part, Tile tile, Point across, TileNode leaf)
    {
        Parts[part] = leaf;
        var speed = leaf.Slowness > 0 ? 1 / leaf.Slowness : field.SpeedAt(tile.Middle);
        if (roadFinder.Of(tile, across, 1 / speed) is { } road)
            Roads.Add(road);
        if (leaf is { IsSteep: false, IsDoubtful: false } && tile.Width(across) > ThickTile * size)
            thickCorners.AddRange(tile.Corners.Select(corner => (corner, 1 / speed)));
        if (
            !(speed > 1 / SpeedField.Blocked)
            || (speed >= Slowest && speed <= Fastest)
            || !region.Boundary.Contains(tile.Middle)
        )
        {
            return;
        }
        Slowest = Math.Min(Slowest, speed);
        Fastest = Math.Max(Fastest, speed);
    }

    /// <summary>
    /// The bounds say nothing of a polynomial's degree, so the rule is also tried along the tile and across it.
    /// </summary>
    private bool Integrates(Enclosure speed, Tile tile, Point across) =>
        speed.Width <= GentleRoughness * speed.Low
        || new[] { across, across.Left }
            .Select(tile.Chord)
            .All(chord => Gauss.Error(field, probe, chord.From, chord.To) <= 2 * GentleRoughness);

    private TileNode Gentle(Enclosure speed, Tile tile, Point across)
    {
        var change = speed.Width / speed.Low;
        if (change <= ConstantChange)
            return TileNode.Constant(2 / (speed.Low + speed.High));
        var uphill = speed.Slope == default ? across : speed.Slope.Unit;
        var gradient = Math.Max(
            speed.Slope.Length / speed.Low,
            change / Math.Max(tile.Width(uphill), tile.Width(uphill.Left))
        );
        var isSteep = change > LeastSteepChange && gradient * SteepLength * size > 1;
        IsAbrupt |= isSteep;
        return new()
        {
            Line = new(uphill, 0),
            IsSteep = isSteep,
            SlownessAtMost = 1 / speed.Low,
        };
    }

    /// <summary>
    /// The tile as a band, if it is thin enough. Its speed is the greatest that is seen across it, once the bounds
    /// agree.
    /// </summary>
    private TileNode? Band(Enclosure speed, Tile tile, Point across, double thickness)
    {
        if (thickness > BandThickness * size)
            return null;
        var (slowest, fastest, slowerSide) = sampler.AcrossOpenGround(tile, across, out var meetsRoundWall);
        var saving = slowest > 0 ? thickness / slowest - thickness / fastest : double.PositiveInfinity;
        var costsLittle =
            saving <= bandAllowance
            || saving <= bandAllowance + CrossingShare * sampler.TimeAcross(tile.Middle, across);
        var boundAgrees = meetsRoundWall || speed.High <= fastest * (1 + GentleRoughness);
        if (thickness > ThinnestBand * size && !(costsLittle && boundAgrees))
            return null;
        var hidesWall = slowest > 0 && slowest * (1 + LeastSteepChange) < slowerSide;
        HiddenWallTime = Math.Max(HiddenWallTime, hidesWall ? saving : 0);
        IsAbrupt |= meetsRoundWall || fastest > slowest * (1 + LeastSteepChange);
        return TileNode.Constant(fastest > 0 ? 1 / fastest : SpeedField.Blocked) with
        {
            Saving = slowest > 0 ? saving : 0,
        };
    }

    /// <summary>A tile outside the checked region in which the speed fades to nothing, or is undefined.</summary>
    private TileNode? Fading(Enclosure speed, Tile tile)
    {
        if (
            ReferenceEquals(region, checkedRegion)
            || speed.Low > 0
            || checkedRegion.Boundary.Overlap(tile.Corners, tile.Middle, Rounding) != Overlap.None
        )
        {
            return null;
        }
        if (speed.High <= standstill)
            return TileNode.Constant(1 / speed.High);

        var isSmall = tile.Corners.All(corner => (corner - tile.Middle).Length < FinestSmoothFeature * size);
        var isUndefined = isSmall && tile.Corners.Any(corner => double.IsNaN(field.SpeedAt(corner)));
        var fastest = tile.Corners.Select(field.SpeedAt).Where(double.IsFinite).DefaultIfEmpty().Max();
        return isUndefined ? TileNode.Constant(fastest > 0 ? 1 / fastest : SpeedField.Blocked) : null;
    }

    private TileNode Doubtful(Enclosure speed, Tile tile, Point across)
    {
        IsAbrupt = true;
        Unresolved ??= tile.Middle;
        var (slowest, fastest, _) = sampler.Across(tile, across);
        return new()
        {
            Slowness = 1 / Math.Min(speed.High, DoubtFactor * Math.Max(fastest, 1 / SpeedField.Blocked)),
            SlownessAtMost = 1 / Math.Max(speed.Low, Math.Max(slowest / DoubtFactor, 1 / SpeedField.Blocked)),
            IsDoubtful = true,
        };
    }

    private void Divide(int part, Tile tile, bool inside, bool isRough, Point across, Residual formula)
    {
        var lengthwise = across.Left;
        var (low, high) = tile.Extent(lengthwise);
        var inHalf = new Cut(lengthwise, (low + high) / 2);
        var (cut, atSwitch) =
            encloser.CutFor(isRough) is { } advised && Halves(advised.Line, tile) ? advised : (inHalf, false);
        IsAbrupt |= !atSwitch && !HasKinks && tile.Width(cut.Normal) < FinestSmoothFeature * size;
        var (below, above) = tile.Split(cut);
        Parts[part] = new() { Line = cut, FirstChild = Parts.Count };
        open.Enqueue((Parts.Count, below, inside, formula));
        open.Enqueue((Parts.Count + 1, above, inside, formula));
        Parts.AddRange(default(TileNode), default(TileNode));
    }

    private bool Halves(Cut cut, Tile tile)
    {
        var (low, high) = tile.Extent(cut.Normal);
        return cut.Offset > low + Rounding / 2 && cut.Offset < high - Rounding / 2;
    }
}

/// <summary>A node of a <see cref="Tiling"/>'s tree.</summary>
internal readonly record struct TileNode
{
    /// <summary>The cut; in a steep tile, its normal points uphill.</summary>
    public Cut Line { get; init; }

    /// <summary>The part below the cut, which the part above follows; 0 in a tile.</summary>
    public int FirstChild { get; init; }

    /// <summary>The tile's slowness if that is constant; 0 if the formula is to be integrated.</summary>
    public double Slowness { get; init; }

    /// <summary>A bound on the tile's slowness; 0 in a tile outside the region.</summary>
    public double SlownessAtMost { get; init; }

    /// <summary>For a band, the most time that crossing it saves against the formula.</summary>
    public double Saving { get; init; }

    public bool IsSteep { get; init; }

    /// <summary>Whether the tiles ran out here, so that the slowness is only the least that the bounds allow.</summary>
    public bool IsDoubtful { get; init; }

    public static TileNode Constant(double slowness) => new() { Slowness = slowness, SlownessAtMost = slowness };
}
