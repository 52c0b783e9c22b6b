using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>
/// Finds the quickest ways from some centres to any place, and bounds the time to the places around it. Every time is
/// that of a real path. One thread at a time.
/// </summary>
internal abstract class ArrivalFinder
{
    /// <summary>The most ways to one place that are followed.</summary>
    protected const int MostArrivals = 6;

    /// <summary>
    /// Bending the last length ℓ of a geodesic to an end that is δ off adds about slowness·δ²/2ℓ to its first-order
    /// time. The bound has this in place of the half, for the change of the speed along that length.
    /// </summary>
    private const double BendingFactor = 2;

    /// <summary>Whether the speed is smooth, so that most times have nine digits.</summary>
    public abstract bool IsSmooth { get; }

    /// <summary>Takes on the centres from which the ways lead.</summary>
    public abstract void Load(Point[] centres, CancellationToken stop);

    /// <summary>A time within which a place is reached, found quickly; infinite if no way is found.</summary>
    public double RoughTime(Point place) =>
        RoughTimes(place) is [var quickest, ..] ? quickest.Time : double.PositiveInfinity;

    /// <summary>
    /// Rough times to a place from its nearest centre and from the centres that come close, quickest first.
    /// </summary>
    public abstract List<(int Centre, double Time)> RoughTimes(Point place);

    /// <summary>
    /// The quickest way to a place, and those that may be quicker within a distance of it, quickest first.
    /// </summary>
    /// <param name="place">The place.</param>
    /// <param name="distance">The distance, on the chart.</param>
    /// <param name="known">Ways to a place close by.</param>
    public abstract List<Arrival> At(Point place, double distance, IReadOnlyList<Arrival> known);

    /// <summary>
    /// Refits a way to ends that have moved a little. Its time is infinite if a barrier is now in the way.
    /// </summary>
    public abstract Arrival Moved(Arrival arrival, Point centre, Point place);

    /// <summary>The ways to a place after a search that passes over no rival of those that are known.</summary>
    public virtual List<Arrival> Thorough(Point place, List<Arrival> known, CancellationToken stop) => known;

    /// <summary>A slowness that no place in a box exceeds.</summary>
    public abstract double SlownessAtMost(Box box);

    /// <summary>How many walls that paths must go round may run through a box.</summary>
    public virtual int BarriersIn(Box box) => 0;

    /// <summary>
    /// Times within which every place of a tile is reached by continuing a way, given that no barrier enters the tile.
    /// </summary>
    public abstract IEnumerable<Incline> Bounds(Arrival arrival, Tile tile);

    /// <summary>The distance from a place to a tile's farthest corner.</summary>
    public static double Span(Tile tile, Point place) =>
        Math.Sqrt(tile.Corners.Max(corner => (corner - place).LengthSquared));

    /// <summary>The bound from bending this much of a geodesic, to any end within a span of its own.</summary>
    protected static Incline Bent(Arrival arrival, double span, double length) =>
        arrival.Tangent with
        {
            Time = arrival.Time + BendingFactor * arrival.Slope.Length * span * span / length,
        };

    /// <summary>The bound from going straight on from the end of a way.</summary>
    protected Incline Onward(Arrival arrival, Tile tile) =>
        new(
            arrival.Place,
            arrival.Time + Span(tile, arrival.Place) * SlownessAtMost(Box.Around([.. tile.Corners, arrival.Place])),
            default
        );
}
