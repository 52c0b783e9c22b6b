using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>Ways at constant speed on the globe: the ellipsoid's geodesics.</summary>
internal sealed class GlobeArrivals(Domain domain) : ArrivalFinder
{
    /// <summary>No geodesic is longer than this many times its chord.</summary>
    private const double MostArcPerChord = 1.6;

    /// <summary>In metres on the chart: over this length its scale changes by under a tenth.</summary>
    private const double EvenLength = 5e5;

    /// <summary>A geodesic is bent only to ends within this share of the length that bends.</summary>
    private const double MostBend = 0.25;

    private readonly double speed = domain.Problem.Speed.Value;
    private readonly GlobePlace middle = GlobePlace.Of(domain.Chart, domain.Region.Bounds.Centre);
    private readonly CellGrid grid = new();
    private Point[] centres = [];
    private GlobePlace[] places = [];
    private double spacing;

    public override bool IsSmooth => true;

    public override void Load(Point[] centres, CancellationToken stop)
    {
        this.centres = centres;
        places = Array.ConvertAll(centres, centre => GlobePlace.Of(domain.Chart, centre));
        spacing = 2 * speed * domain.TypicalRadius(centres.Length);
        grid.Build(Array.ConvertAll(places, place => place.SeenAbove(middle)), spacing);
    }

    public override List<(int Centre, double Time)> RoughTimes(Point place) =>
        [
            .. Nearest(place, spacing / 4)
                .Take(2)
                .Select(centre => (centre, Way(centre, place).Time))
                .OrderBy(each => each.Time),
        ];

    public override List<Arrival> At(Point place, double distance, IReadOnlyList<Arrival> known)
    {
        var spare = 2 * MostArcPerChord * distance / domain.Chart.Scale(place);
        return [.. Nearest(place, spare).Select(centre => Way(centre, place)).OrderBy(arrival => arrival.Time)];
    }

    public override Arrival Moved(Arrival arrival, Point centre, Point place) => Way(arrival.Centre, centre, place);

    public override double SlownessAtMost(Box box) => 1 / (speed * domain.Chart.LeastScale(box));

    public override IEnumerable<Incline> Bounds(Arrival arrival, Tile tile)
    {
        yield return Onward(arrival, tile);

        var span = Span(tile, arrival.Place);
        var length = Math.Min(
            arrival.Time / arrival.Slope.Length,
            EvenLength * domain.Chart.Offset / (Math.Tau * Ellipsoid.Equator)
        );
        if (span < MostBend * length)
            yield return Bent(arrival, span, length);
    }

    /// <summary>
    /// The centres whose chords to a place are within so many metres of the least, or so close to it that the
    /// flattening may decide. No chord is shorter than it is seen from above.
    /// </summary>
    private int[] Nearest(Point place, double spare)
    {
        var here = GlobePlace.Of(domain.Chart, place);
        for (var reach = spacing; ; reach *= 2)
        {
            var near = grid.Near(here.SeenAbove(middle), reach).ToArray();
            var chords = Array.ConvertAll(near, centre => places[centre].Chord(here));
            var farthest = chords.DefaultIfEmpty(double.PositiveInfinity).Min() * (1 + Ellipsoid.Flattening) + spare;
            if (farthest > reach && near.Length < centres.Length)
                continue;

            Array.Sort(chords, near);
            return near[..Math.Min(MostArrivals, chords.Count(chord => chord <= farthest))];
        }
    }

    private Arrival Way(int centre, Point place) => Way(centre, centres[centre], place);

    private Arrival Way(int number, Point centre, Point place)
    {
        var way = Ellipsoid.Between(domain.Chart.ToWorld(centre), domain.Chart.ToWorld(place));
        return new(
            number,
            [centre, place],
            (way.Length + way.Error) / speed,
            2 * way.Error / speed,
            1 / (speed * domain.Chart.Scale(place)) * way.Arriving,
            -1 / (speed * domain.Chart.Scale(centre)) * way.Leaving,
            IsSmooth: true
        );
    }
}
