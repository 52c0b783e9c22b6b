using Agopec.Core.Distance.Measuring;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a packing from its centres alone: against the true boundary, with no neighbour lists, no modes and no
/// routes kept from a search. Centres are in the problem's coordinates, so rounding them to those is measured too. One
/// thread at a time.
/// </summary>
/// <param name="metric">How distance is measured.</param>
/// <param name="wantedRadius">The radius that the circles are to have, if that is given.</param>
internal sealed class Verifier(Metric metric, double? wantedRadius)
{
    /// <summary>An exact fit counts as meeting a radius, to this share of it.</summary>
    public const double FitTolerance = 1e-9;

    private readonly Domain domain = metric.Domain;
    private (int Count, Measurer Measurer)? last;

    /// <summary>The travel time by which a wall on the chart may lie off the true one.</summary>
    private double ChartError => domain.Chart.Tolerance / domain.Slowest;

    /// <summary>Whether a measured radius is as large as a wanted one.</summary>
    public static bool Meets(double radius, double wanted) => radius >= wanted * (1 - FitTolerance);

    /// <summary>The wanted radius if a measured one meets it, and else the measured one.</summary>
    public static double DrawnRadius(double radius, double? wanted) =>
        wanted is { } asked && Meets(radius, asked) ? asked : Math.Max(0, radius);

    /// <summary>The circles whose centres are not in the region, or the points that do not keep the margin.</summary>
    public int[] Outside(IReadOnlyList<Point> centres) =>
        [.. Enumerable.Range(0, centres.Count).Where(circle => !IsInside(centres[circle]))];

    /// <summary>The largest radius that the centres allow; minus infinity if one is outside the region.</summary>
    public double Radius(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
        centres.All(IsInside)
            ? Constraints(centres, 0, stop).Min(constraint => constraint.Radius)
            : double.NegativeInfinity;

    /// <summary>
    /// The constraints that allow a radius within <paramref name="slack"/> of the least. All centres must be in the
    /// region.
    /// </summary>
    public List<Constraint> Constraints(IReadOnlyList<Point> centres, double slack, CancellationToken stop = default)
    {
        var measurer = MeasurerOf(centres.Count);
        var measured = Math.Max(slack, measurer.LeastSlack * domain.TypicalRadius(centres.Count));
        var constraints = metric.RecentMeasurements.Get(centres, measured, () =>
            measurer.Constraints(OnChart(centres), measured, stop)
        );
        return constraints.Count > 0 ? constraints : [Unconstrained()];
    }

    /// <summary>The constraints that are tight, as far as the problem's accuracy can tell.</summary>
    public List<Constraint> Contacts(IReadOnlyList<Point> centres) =>
        Touching(centres).Contacts.FindAll(contact => contact.FromSlope != default);

    /// <exception cref="InputException">There is no centre, or one lies outside the region.</exception>
    public Packing Measure(IReadOnlyList<Point> centres)
    {
        Limits.Require(centres.Count, Limits.Circles, "circles");
        if (centres.Count == 0)
            throw new InputException("there are no centres");
        if (Outside(centres) is [var stray, ..])
        {
            throw new InputException(
                $"the centre of circle {stray}, {centres[stray]}, is outside the region{(domain.HasPoints && domain.Margin > 0 ? " or within its margin" : "")}"
            );
        }

        var measurer = MeasurerOf(centres.Count);
        var (contacts, holding) = Touching(centres);
        var radius = contacts.Min(contact => contact.Radius);
        var leastSure = Near(centres).MinBy(constraint => constraint.Radius - constraint.Error);
        var leastPossible = Math.Min(leastSure.Radius - leastSure.Error, RadiusRoundTheBack(centres));
        var error = radius - leastPossible + Rounding(centres) + ChartError;
        var pairs = contacts.Where(contact => contact.IsPair).Select(contact => (contact.From, contact.To));
        var edges = EdgeContacts(centres);
        var onBoundary = contacts
            .Concat(edges)
            .Where(contact => contact.IsWall && contact.FromSlope != default)
            .Select(contact => contact.From);
        return new()
        {
            Centers = centres,
            Radius = radius,
            Spacing = domain.Problem.SpacingAt(radius),
            Accuracy = Math.Min(1, error / Math.Max(Math.Abs(radius), 1e-300) + measurer.Doubt),
            Density = measurer.Density(metric.Areas, OnChart(centres), DrawnRadius(radius, wantedRadius)),
            BarrierDensity = metric.Areas.BarrierDensity,
            Contacts = [.. pairs.Distinct().Order()],
            BoundaryContacts = [.. onBoundary.Distinct().Order()],
            Rattlers = Rattlers.Among(centres.Count, [.. holding, .. edges]),
        };
    }

    /// <summary>
    /// Says where a limit kept a packing from being measured as closely as its metric promises; null if none did.
    /// </summary>
    public string? Imprecision(Packing packing)
    {
        if (packing.Accuracy <= metric.PromisedAccuracy || packing.Radius <= 0)
            return null;

        var leastSure = Near(packing.Centers).MinBy(constraint => constraint.Radius - constraint.Error);
        var place = packing.Centers[leastSure.From];
        return Invariant(
            $"the accuracy is only {packing.Accuracy:0e0}: the shortest path from centre {leastSure.From}, at {place}, is known no better"
        );
    }

    /// <summary>The least radius that a path across the chart's edge could allow: the geodesic at the greatest speed.</summary>
    private double RadiusRoundTheBack(IReadOnlyList<Point> centres)
    {
        if (!domain.PathsCouldWrap)
            return double.PositiveInfinity;

        var fastest = domain.Fastest / domain.Chart.LeastScale(domain.Region.Bounds);
        Point[] places = [.. OnChart(centres).Concat(domain.Fixed).Select(domain.Chart.ToUnwrappedWorld)];
        var lengths =
            from one in places.Take(centres.Count)
            from other in places
            where Math.Abs(one.X - other.X) > 180
            select Ellipsoid.Between(one, other).Length;
        return domain.Inner(lengths.DefaultIfEmpty(double.PositiveInfinity).Min() / fastest / 2);
    }

    private Point[] OnChart(IReadOnlyList<Point> centres) => [.. centres.Select(domain.Chart.ToPlane).Select(OnPaths)];

    /// <summary>A point on the boundary may be a rounding outside it, where no path would reach it.</summary>
    private Point OnPaths(Point centre) =>
        domain.Paths == domain.Region ? centre : domain.Feasible.OnPaths(centre) ?? centre;

    private bool IsInside(Point centre)
    {
        if (!centre.IsFinite)
            return false;

        var index = metric.RegionIndex;
        var place = domain.Chart.ToPlane(centre);
        if (!domain.HasPoints)
            return index.Contains(place);

        var land = domain.Feasible;
        if (domain.Problem.Crs == Crs.Wgs84 && domain.Margin > 0)
            return index.Contains(place) && land.KeepsMarginOnGlobe(place);

        var reach = 1.1 * land.OnChart(domain.Margin, place) + 2 * land.Tolerance;
        var (distance, away) = index.WallsNear(place, reach).Append((reach, default)).MinBy(wall => wall.Item1);
        var depth = index.Contains(place) ? distance : -Math.Abs(distance);
        return depth >= land.OnChart(domain.Margin, place - distance / 2 * away.Unit) - land.Tolerance;
    }

    /// <summary>Stands in when nothing limits the radius, as for a lone point. Any wanted radius is then met.</summary>
    private Constraint Unconstrained() =>
        new(
            0,
            Constraint.Boundary,
            wantedRadius ?? throw new InputException("no path joins two of the points, so their spacing has no limit"),
            default,
            default
        );

    /// <summary>The points that stand on the edge of the land. It holds them, but does not limit the radius.</summary>
    private List<Constraint> EdgeContacts(IReadOnlyList<Point> centres)
    {
        if (!domain.HasPoints)
            return [];

        var typical = domain.TypicalRadius(centres.Count) * domain.TypicalSpeed;
        var reach =
            Math.Max(Rattlers.Play, MeasurerOf(centres.Count).ContactTolerance.Slack) * typical
            + domain.Feasible.Tolerance;
        return
        [
            .. OnChart(centres)
                .SelectMany(
                    (centre, point) =>
                        domain
                            .Feasible.LimitsAround(centre, reach)
                            .Select(limit => new Constraint(point, Constraint.Boundary, 0, limit.Inward, default))
                ),
        ];
    }

    /// <summary>The gap that always counts as a contact.</summary>
    private double ContactSlack(IReadOnlyList<Point> centres) =>
        MeasurerOf(centres.Count).ContactTolerance.Slack * domain.TypicalRadius(centres.Count)
        + 2 * Rounding(centres)
        + ChartError;

    /// <summary>The constraints that may be contacts, or hold a circle.</summary>
    private List<Constraint> Near(IReadOnlyList<Point> centres)
    {
        var reach = Math.Max(MeasurerOf(centres.Count).ContactTolerance.Reach, Rattlers.Play);
        return Constraints(centres, Math.Max(ContactSlack(centres), reach * domain.TypicalRadius(centres.Count)));
    }

    /// <summary>The contacts, and the constraints that are tight enough to keep a circle from rattling.</summary>
    private (List<Constraint> Contacts, List<Constraint> Holding) Touching(IReadOnlyList<Point> centres)
    {
        var tolerance = MeasurerOf(centres.Count).ContactTolerance;
        var typical = domain.TypicalRadius(centres.Count);
        var slack = ContactSlack(centres);
        var near = Near(centres);

        var least = near.Min(constraint => constraint.Radius);
        var touching = least + Math.Max(slack, tolerance.Errors * near.Max(constraint => constraint.Error));
        var holding = Math.Max(touching, least + Rattlers.Play * typical);
        return (
            near.FindAll(constraint => constraint.Radius <= touching),
            near.FindAll(constraint => constraint.Radius <= holding)
        );
    }

    /// <summary>The travel time across the last digits of a coordinate.</summary>
    private double Rounding(IReadOnlyList<Point> centres)
    {
        var largest = centres.Max(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)));
        return 1e-15 * largest * domain.Chart.GroundUnits(centres[0]).Length / domain.Slowest;
    }

    private Measurer MeasurerOf(int count)
    {
        if (last?.Count != count)
            last = (count, metric.Measurer(count));
        return last!.Value.Measurer;
    }
}
