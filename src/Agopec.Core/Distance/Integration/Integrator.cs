using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// A speed field in the form in which the time along any straight segment can be had exactly, however the speed jumps
/// or however thin its features are. It lives on the chart, and is safe to share between threads.
/// </summary>
internal abstract class Integrator
{
    /// <summary>Slownesses closer than this share are the same, and no seam lies between them.</summary>
    protected const double LeastJump = 1e-6;

    public abstract IntegratorTuning Tuning { get; }

    /// <summary>Whether the speed jumps anywhere, or changes so steeply that it might as well.</summary>
    public abstract bool HasJumps { get; }

    /// <summary>
    /// How far the speed of one side of a jump may be lent to the other side. It is zero where jumps run only along the
    /// sides of a network's blocks.
    /// </summary>
    public virtual double JumpWidth => 0;

    /// <summary>False if it is certain that no stretch of a segment runs along a jump.</summary>
    public virtual bool MayRunAlongJump(Point from, Point to) => HasJumps;

    /// <summary>Whether it knows speeds beyond a box, and may jump to them just at the box's edge.</summary>
    public virtual bool JumpsAtEdgeOf(Box box) => false;

    /// <summary>The corners of slow ground that are not on a network's own lines, and perhaps other places.</summary>
    public virtual IReadOnlyList<Point> Corners => [];

    /// <summary>The time by which <see cref="Time"/> may be off the problem's own along a path.</summary>
    public abstract double Doubt(Point[] path);

    /// <summary>
    /// An upper bound on the slowness in the part of a box where paths may go.
    /// </summary>
    public abstract double SlownessAtMost(Box box);

    /// <summary>
    /// An upper bound in a box on how sharply the speed v bends, |∇v|² / v² + |∇²v| / v; infinite if none is known.
    /// </summary>
    public virtual double BendingAtMost(Box box) => double.PositiveInfinity;

    /// <summary>The slowness in a box, if that is known to be the same all over it; else 0.</summary>
    public virtual double EvenSlownessIn(Box box) => 0;

    /// <summary>The middle lines of roads and gaps that may be too thin for a network's blocks.</summary>
    public virtual IEnumerable<(Point From, Point To)> ThinRoads(double block) => [];

    /// <summary>The travel time along a segment. One that runs along a jump has the faster side's speed.</summary>
    public abstract double Time(Point from, Point to);

    /// <summary>Replaces <paramref name="found"/> with the places where a segment crosses a seam, in order.</summary>
    public abstract void Seams(Point from, Point to, List<Seam> found);

    /// <summary>Writes the directions of up to two seams through a point, and returns how many there are.</summary>
    public abstract int SeamsThrough(Point place, Span<Point> directions);

    /// <summary>Moves a point that lies on a seam by about this much, and keeps it on the seam.</summary>
    public abstract Point Slide(Point place, Point move);

    /// <summary>
    /// About this many blocks over a region. If the integrator's own cells are smaller, there are more, up to about the
    /// most.
    /// </summary>
    public abstract Blocks Blocks(Region region, double wanted, double most);
}

/// <summary>A line across which the speed changes so quickly that a shortest path has a corner on it.</summary>
/// <param name="Share">How far along the segment it is crossed, from 0 to 1.</param>
/// <param name="Along">Its direction.</param>
/// <param name="IsJump">Whether the speed jumps exactly here; if not, it only changes steeply.</param>
internal readonly record struct Seam(double Share, Point Along, bool IsJump);

/// <summary>How closely shortest paths are sought in an integrator. Errors are shares of a path's time.</summary>
internal sealed record IntegratorTuning
{
    /// <summary>
    /// Shortening ends when a pass gains less than this. Each tenfold smaller value costs about twice the time.
    /// </summary>
    public double Tolerance { get; init; } = 4e-6;

    /// <summary>
    /// The error that is stated for a path: what shortening leaves, and a shorter path close beside it.
    /// </summary>
    public double PathError { get; init; } = 5e-5;

    /// <summary>
    /// How often the nodes of a corridor are halved. Each halving ranks rival paths four times as finely.
    /// </summary>
    public int Halvings { get; init; } = 2;

    /// <summary>Whether the ground is so bumpy that a network's shortest path often lies in the wrong valley.</summary>
    public bool HasManyValleys { get; init; } = true;

    /// <summary>
    /// Whether a jammed layout takes long to verify. Along a formula's thin roads it has many tight routes, and each is
    /// costly to integrate.
    /// </summary>
    public bool IsSlowToVerify { get; init; }

    /// <summary>A corridor is not halved again once a wave over it tries this many segments.</summary>
    public long MostSegments { get; init; } = 1_000_000;

    /// <summary>
    /// What a network's path loses by going straight through each block: a share, and the time across this many blocks.
    /// </summary>
    public double ChordError { get; init; }

    /// <summary>The length that a network's straight links may lose against a curved path, in blocks.</summary>
    public double ChordBlocks { get; init; } = 0.7;

    /// <summary>In blocks: a path that stays this close to a shorter one is shortened no further.</summary>
    public double ValleyBlocks { get; init; }

    /// <summary>
    /// A path beside a shorter one is dropped only if its time is longer by at most this share. That matters where
    /// features are so thin that two different shortest paths can lie close together.
    /// </summary>
    public double ValleyExcess { get; init; } = double.PositiveInfinity;
}
