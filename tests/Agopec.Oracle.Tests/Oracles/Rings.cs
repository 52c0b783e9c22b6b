namespace Agopec.Oracle.Tests.Oracles;

/// <summary>
/// Travel times among concentric circles about the origin, with one speed in each layer between them. Within a layer
/// the shortest way is known exactly, so only the places where a path crosses the circles are searched for.
/// </summary>
/// <param name="Radii">In rising order.</param>
/// <param name="Speeds">From the middle outwards; there is one more than there are radii.</param>
internal sealed record Rings(double[] Radii, double[] Speeds)
{
    private const int PlacesPerCircle = 600;

    /// <summary>
    /// Each crossing is then offered this many steps either way, and the step is halved this many times.
    /// </summary>
    private const int OfferedSteps = 3;
    private const int Halvings = 36;

    public double Time(Complex from, Complex to)
    {
        // The places straight in and out from each end are the quick ways out of a slow layer.
        var even = Enumerable.Range(0, PlacesPerCircle).Select(k => Math.Tau * k / PlacesPerCircle);
        double[] angles = [from.Phase, to.Phase, .. even];
        Place[] places =
        [
            End(from),
            End(to),
            .. Radii.SelectMany((_, circle) => angles.Select(angle => On(circle, angle))),
        ];
        var outward = ShortestPaths.From(0, places.Length, Legs);
        var homeward = ShortestPaths.From(1, places.Length, Legs);

        // Until its crossings have slid, a way by a circle may seem longer than a rival that it beats.
        var ways = Enumerable
            .Range(2, places.Length - 2)
            .GroupBy(node => places[node].InnerLayer)
            .Select(circle => circle.MinBy(node => outward.Lengths[node] + homeward.Lengths[node]))
            .Select(node => outward.To(node).Concat(homeward.To(node).AsEnumerable().Reverse().Skip(1)))
            .Append(outward.To(1));
        return ways.Min(way => Refined([.. way.Select(node => places[node])]));

        IEnumerable<(int, double)> Legs(int node) => places.Select((other, k) => (k, Leg(places[node], other)));
    }

    private Place End(Complex place)
    {
        var layer = Radii.Count(radius => radius < place.Magnitude);
        return new(place.Magnitude, place.Phase, layer, layer);
    }

    private Place On(int circle, double angle) => new(Radii[circle], angle, circle, circle + 1);

    /// <summary>The least time between two places within one layer; infinite if no layer has both.</summary>
    private double Leg(Place from, Place to)
    {
        var least = double.PositiveInfinity;
        var turn = Math.Abs(Math.IEEERemainder(to.Angle - from.Angle, Math.Tau));
        for (
            var layer = Math.Max(from.InnerLayer, to.InnerLayer);
            layer <= Math.Min(from.OuterLayer, to.OuterLayer);
            layer++
        )
            least = Math.Min(
                least,
                RoundCore(from.Radius, to.Radius, turn, layer == 0 ? 0 : Radii[layer - 1]) / Speeds[layer]
            );
        return least;
    }

    /// <summary>A straight line or, if a disc about the origin is in the way, two tangents and an arc.</summary>
    private static double RoundCore(double first, double second, double turn, double core)
    {
        var arc = core == 0 ? 0 : turn - Math.Acos(core / first) - Math.Acos(core / second);
        if (arc > 0)
            return Math.Sqrt(first * first - core * core) + Math.Sqrt(second * second - core * core) + core * arc;
        return Math.Sqrt(Math.Pow(first - second, 2) + 4 * first * second * Math.Pow(Math.Sin(turn / 2), 2));
    }

    /// <summary>Slides all crossings at once, by dynamic programming over a few offers for each.</summary>
    private double Refined(Place[] path)
    {
        var time = double.PositiveInfinity;
        var step = Math.Tau / PlacesPerCircle;
        for (var halvings = 0; halvings < Halvings; )
        {
            (double Time, Place[] Path)[] best = [(0, [path[0]])];
            foreach (var place in path[1..])
            {
                var reach = place.InnerLayer == place.OuterLayer ? 0 : OfferedSteps;
                var offers = Enumerable
                    .Range(-reach, 2 * reach + 1)
                    .Select(k => place with { Angle = place.Angle + k * step });
                best = [.. offers.Select(offer => BestWayTo(offer, best))];
            }

            if (!(best[0].Time < time * (1 - 1e-11)))
            {
                step /= 2;
                halvings++;
            }
            (time, path) = best[0];
        }
        return time;
    }

    private (double Time, Place[] Path) BestWayTo(Place place, (double Time, Place[] Path)[] ways)
    {
        var (time, path) = ways.Select(way => (Time: way.Time + Leg(way.Path[^1], place), way.Path))
            .MinBy(way => way.Time);
        return (time, [.. path, place]);
    }

    /// <summary>A place in polar form. One on a circle belongs to the layers on both sides.</summary>
    private readonly record struct Place(double Radius, double Angle, int InnerLayer, int OuterLayer);
}
