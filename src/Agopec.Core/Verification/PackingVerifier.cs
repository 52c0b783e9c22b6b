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
internal sealed class PackingVerifier(Metric metric, WantedRadius? wantedRadius) : Verifier(metric)
{
    /// <summary>Walls are looked for within this many margins of a point, since a chart's scale varies.</summary>
    private const double MarginReach = 1.1;

    private readonly Domain domain = metric.Domain;
    private (int Count, Measurer Measurer)? last;

    /// <summary>The wanted radius if a measured one meets it, and else the measured one.</summary>
    public static double DrawnRadius(double radius, WantedRadius? wanted) =>
        wanted is { } asked && asked.IsMetByPacking(radius) ? asked.Value : Math.Max(0, radius);

    public override string OutsideWords =>
        $"outside the region{(domain.ConfinesOnlyCentres && domain.Margin > 0 ? " or within its margin" : "")}";

    /// <summary>The largest radius that the centres allow; minus infinity if one is outside the region.</summary>
    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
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
        var constraints = Metric.RecentMeasurements.Get(centres, measured, () =>
            measurer.Constraints(OnChart(centres), measured, stop)
        );
        return constraints.Count > 0 ? constraints : [Unconstrained()];
    }

    /// <summary>The constraints that are tight, as far as the problem's accuracy can tell.</summary>
    public override List<Constraint> Contacts(IReadOnlyList<Point> centres) =>
        Touching(centres).Contacts.FindAll(contact => contact.FromSlope != default);

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequireInside(centres);
        var measurer = MeasurerOf(centres.Count);
        var (contacts, holding) = Touching(centres);
        var radius = contacts.Min(contact => contact.Radius);
        var leastSure = Near(centres).MinBy(constraint => constraint.Radius - constraint.Error);
        var leastPossible = Math.Min(leastSure.Radius - leastSure.Error, RadiusRoundTheBack(centres));
        var rounding = Math.Max(Rounding(centres), WallRounding);
        var error = radius - leastPossible + rounding + ChartError;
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
            Measured = new(Figure.PackingRadius, radius),
            Spacing = domain.Ask.SpacingAt(radius),
            Excursion = domain.ConfinesOnlyCentres
                ? Excursion(contacts.MinBy(contact => contact.Radius), centres)
                : null,
            Accuracy = Math.Min(1, error / Math.Max(Math.Abs(radius), 1e-300) + measurer.Doubt),
            Density = measurer.Density(Metric.Areas, OnChart(centres), DrawnRadius(radius, wantedRadius)),
            BarrierDensity = Metric.Areas.BarrierDensity,
            Contacts = [.. pairs.Distinct().Order()],
            BoundaryContacts = [.. onBoundary.Distinct().Order()],
            Rattlers = Rattlers.Among(centres.Count, [.. holding, .. edges]),
        };
    }

    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        var largest = Math.Max(claimed ?? 0, wantedRadius?.LeastPacking ?? 0);

        // The tolerance is the verifier's own accuracy, never the one that a file states. Where a limit spoils that
        // accuracy, it does not excuse a larger claim.
        var least = largest * (1 - Math.Max(Math.Min(packing.Accuracy, Metric.PromisedAccuracy), rounding));
        if (packing.Radius >= least && packing.Radius > 0)
            return null;

        var slack = Math.Min(least - packing.Radius, domain.TypicalRadius(packing.Centers.Count));
        var offenders = Constraints(packing.Centers, slack)
            .Where(constraint => constraint.Radius <= least)
            .OrderBy(constraint => constraint.Radius)
            .DistinctBy(constraint => (constraint.From, constraint.To));
        var excess =
            packing.Radius > 0 ? Invariant($"; the claim is {100 * (largest / packing.Radius - 1):G3}% too large") : "";
        return new(
            Invariant($"the radius {largest:G15} is claimed, but the centres allow only {packing.Radius:G15}{excess}"),
            [
                .. offenders.Select(constraint =>
                    Invariant($"{Describe(constraint)} above radius {constraint.Radius:G15}")
                ),
            ]
        );
    }

    /// <summary>A constraint that is broken, in words.</summary>
    public static string Describe(Constraint constraint) =>
        constraint switch
        {
            { IsPair: true } => $"circles {constraint.From} and {constraint.To} overlap",
            { IsWall: true } => $"circle {constraint.From} crosses the boundary",
            _ => $"circle {constraint.From} overlaps a fixed one",
        };

    public override string? Imprecision(Packing packing)
    {
        if (packing.Accuracy <= Metric.PromisedAccuracy || packing.Radius <= 0)
            return null;

        if (ChartError > Metric.PromisedAccuracy * packing.Radius / 2)
            return Invariant(
                $"the accuracy is only {packing.Accuracy:0e0}: the region is so large beside the radius that its boundary is drawn only to {ChartError:G2}"
            );

        var leastSure = Near(packing.Centers).MinBy(constraint => constraint.Radius - constraint.Error);
        var place = packing.Centers[leastSure.From];
        return Invariant(
            $"the accuracy is only {packing.Accuracy:0e0}: the shortest path from centre {leastSure.From}, at {place}, is known no better"
        );
    }

    /// <summary>
    /// The least radius that a path across the chart's edge could allow: the geodesic at the greatest speed.
    /// </summary>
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

    protected override bool IsInside(Point centre)
    {
        if (!centre.IsFinite)
            return false;

        var index = Metric.RegionIndex;
        var place = domain.Chart.ToPlane(centre);
        if (!domain.ConfinesOnlyCentres)
            return index.Contains(place);
        if (domain.Margin == 0 && index.Contains(place))
            return true;

        var land = domain.Feasible;
        if (domain.Problem.Crs == Crs.Wgs84 && domain.Margin > 0)
            return index.Contains(place) && land.KeepsMarginOnGlobe(place);

        var reach = MarginReach * land.OnChart(domain.Margin, place) + 2 * land.Tolerance;
        var (distance, away) = index.WallsNear(place, reach).Append((reach, default)).MinBy(wall => wall.Item1);
        var depth = index.Contains(place) ? distance : -Math.Abs(distance);
        return depth >= land.OnChart(domain.Margin, place - distance / 2 * away.Unit) - land.Tolerance;
    }

    private Point? Excursion(Constraint tightest, IReadOnlyList<Point> centres)
    {
        var path = tightest.IsWall ? [] : MeasurerOf(centres.Count).PathOf(tightest, OnChart(centres));
        return domain.Excursion(path) is { } place ? domain.Chart.ToWorld(place) : null;
    }

    /// <summary>Stands in when nothing limits the radius, as for a lone point. Any wanted radius is then met.</summary>
    private Constraint Unconstrained() =>
        new(
            0,
            Constraint.Boundary,
            wantedRadius?.Value
                ?? throw new InputException("no path joins two of the points, so their spacing has no limit"),
            default,
            default
        );

    /// <summary>The points that stand on the edge of the land. It holds them, but does not limit the radius.</summary>
    private List<Constraint> EdgeContacts(IReadOnlyList<Point> centres)
    {
        if (!domain.ConfinesOnlyCentres)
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

    private Measurer MeasurerOf(int count)
    {
        if (last?.Count != count)
            last = (count, Metric.Measurer(count));
        return last!.Value.Measurer;
    }
}
