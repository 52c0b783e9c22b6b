using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification.Reach;

/// <summary>The places of demand that some centres reach.</summary>
/// <param name="Sure">Those to which a way within the limit is known.</param>
/// <param name="Doubtful">Those whose known way is so little too long that a shorter one may exist.</param>
internal sealed record Catchment(int[] Sure, int[] Doubtful);

/// <summary>The verifier's account of which demand each centre reaches. Shared between threads.</summary>
internal abstract class Catchments
{
    /// <summary>A distance counts as within the limit if it is over by this share, for rounding.</summary>
    public const double Rounding = 5e-10;

    /// <summary>The catchments that are remembered hold at most about this many places together.</summary>
    private const long MostRemembered = 16_000_000;

    /// <summary>What a remembered catchment costs besides its places, counted in places.</summary>
    private const int Overhead = 50;

    private readonly Dictionary<Point, Catchment> remembered = [];
    private readonly Lazy<Catchment> ofFixed;
    private long rememberedPlaces;

    protected Catchments(Domain domain)
    {
        Domain = domain;
        ofFixed = new(MeasureFixed);
    }

    /// <summary>What the fixed centres reach together.</summary>
    public Catchment OfFixed => ofFixed.Value;

    protected Domain Domain { get; }

    protected ChartedDemand Demand => Domain.Demand!;

    protected double Limit => Demand.Within * (1 + Rounding);

    public static Catchments For(Metric metric) =>
        metric.Paths is { } paths ? new PathCatchments(new(paths)) : new StraightCatchments(metric.Domain);

    /// <summary>
    /// What a centre in the problem's coordinates reaches. Demand that the fixed ones reach may be left out.
    /// </summary>
    public Catchment Of(Point centre)
    {
        lock (remembered)
        {
            if (remembered.TryGetValue(centre, out var known))
                return known;
        }

        var measured = Measure(centre);
        lock (remembered)
        {
            if (rememberedPlaces > MostRemembered)
            {
                remembered.Clear();
                rememberedPlaces = 0;
            }

            remembered[centre] = measured;
            rememberedPlaces += Overhead + measured.Sure.Length + measured.Doubtful.Length;
        }

        return measured;
    }

    protected abstract Catchment Measure(Point centre);

    protected abstract Catchment MeasureFixed();
}

/// <summary>Catchments at a constant speed: by straight lines in the plane, and by geodesics on the globe.</summary>
internal sealed class StraightCatchments : Catchments
{
    /// <summary>In metres: no degree of latitude is shorter.</summary>
    private const double ShortestDegree = 110_500;

    /// <summary>The places of demand from south to north.</summary>
    private readonly int[] order;
    private readonly double[] heights;

    public StraightCatchments(Domain domain)
        : base(domain)
    {
        heights = Array.ConvertAll(Demand.Given.Places, place => place.Y);
        order = [.. Enumerable.Range(0, heights.Length)];
        Array.Sort(heights, order);
    }

    protected override Catchment MeasureFixed() =>
        new([.. Domain.Problem.Fixed.SelectMany(centre => Measure(centre).Sure).Distinct()], []);

    protected override Catchment Measure(Point centre)
    {
        var length = Limit * Domain.Problem.Speed.Value;
        var isOnGlobe = Domain.Problem.Crs == Crs.Wgs84;
        var band = isOnGlobe ? length / ShortestDegree : length * (1 + Rounding);
        var first = Array.BinarySearch(heights, Math.BitDecrement(centre.Y - band));
        List<int> reached = [];
        for (var rank = first < 0 ? ~first : first; rank < order.Length && heights[rank] <= centre.Y + band; rank++)
        {
            var place = Demand.Given.Places[order[rank]];
            if (isOnGlobe ? IsWithinOnGlobe(centre, place, length, band) : (place - centre).Length <= length)
                reached.Add(order[rank]);
        }

        return new([.. reached], []);
    }

    private static bool IsWithinOnGlobe(Point centre, Point place, double length, double band)
    {
        // No parallel within the band is shorter than the one nearest to a pole.
        var leastDegree = ShortestDegree * double.CosPi(Math.Min(90, Math.Abs(centre.Y) + band) / 180);
        return Math.Abs(Math.IEEERemainder(place.X - centre.X, 360)) * leastDegree <= length
            && Ellipsoid.Between(centre, place).Length <= length;
    }
}
