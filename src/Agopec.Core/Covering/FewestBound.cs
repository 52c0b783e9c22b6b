using Agopec.Core.Problems;

namespace Agopec.Core.Covering;

/// <summary>A number of circles of one radius that no covering can do with fewer than.</summary>
internal sealed class FewestBound(CoverModel model, double radius)
{
    /// <summary>The samples' times are rough, so witnesses are chosen this many diameters apart.</summary>
    private const double CloseSeparation = 1.04;

    /// <summary>
    /// On a large raster they are chosen so far apart that the verifier's network shows it with no closer look, which
    /// would take seconds for each pair.
    /// </summary>
    private const double PlainSeparation = 1.1;

    /// <summary>Their times are then measured in merged cells, and must exceed a diameter by this share.</summary>
    private const double MergingError = 0.02;

    /// <summary>
    /// The area of a region with round walls is that of a polygon, which may be too large by this share.
    /// </summary>
    private const double AreaError = 1e-3;

    private readonly Domain domain = model.Domain;

    private double Separation => model.Metric.IsVast ? PlainSeparation : CloseSeparation;

    private double Leeway => model.Metric.IsVast ? MergingError : AreaError;

    /// <param name="count">About how many circles cover.</param>
    public int Least(int count) => Math.Max(1, Math.Max(ByArea(), BySeparation(count)));

    /// <summary>No circle covers more than πR², in the plane or on the globe.</summary>
    private int ByArea()
    {
        if (!domain.PathsAreStraight)
            return 0;

        var length = radius * domain.Problem.Speed.Value;
        var circles = model.Metric.Areas.OfRegion * (1 - AreaError) / (Math.PI * length * length);
        return (int)Math.Ceiling(circles) - domain.Fixed.Length;
    }

    /// <summary>
    /// By the triangle inequality, no circle covers two places that are more than a diameter apart. So each of some
    /// such witnesses needs its own, unless a fixed one reaches it. Their times are measured as a packing's are.
    /// </summary>
    private int BySeparation(int count)
    {
        var witnesses = Witnesses(count);
        var slack = domain.Fixed.Length > 0 ? radius / 2 : 0;
        while (witnesses.Length > 0 && witnesses.Length + domain.Fixed.Length > 1)
        {
            var constraints = model.Metric.ConstraintsBelow(
                witnesses,
                radius * (1 + Leeway + AreaError),
                slack + (Separation - 1) * radius,
                default
            );

            // A constraint's radius is half the time between its ends.
            var tooClose = constraints.Where(each =>
                (each.IsPair ? 1 : 2) * (each.Radius - each.Error) <= radius * (1 + Leeway)
            );
            var dropped = tooClose.Select(each => each.From).ToHashSet();
            if (dropped.Count == 0)
                break;
            witnesses = [.. witnesses.Where((_, k) => !dropped.Contains(k))];
        }
        return witnesses.Length;
    }

    /// <summary>
    /// Samples of the land, taken along its edge and then row by row, wherever there is room for one.
    /// </summary>
    private Point[] Witnesses(int count)
    {
        var ground = model.Ground(count);
        var spread = ground.NewSpreader();
        var isNear = new bool[ground.Places.Length];
        Array.ForEach(domain.Fixed, centre => Block(centre, radius));
        List<Point> witnesses = [];
        foreach (var node in ground.Edge.Concat(ground.Inland).Where(node => !isNear[node]))
        {
            witnesses.Add(ground.Places[node]);
            Block(ground.Places[node], 2 * radius);
        }
        return [.. witnesses];

        void Block(Point place, double time)
        {
            foreach (var (node, _) in spread(place, Separation * time))
                isNear[node] = true;
        }
    }
}
