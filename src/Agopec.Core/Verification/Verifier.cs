using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Surveys;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a packing from its centres alone: against the true boundary, with no neighbour lists, no modes and no
/// routes kept from a search. Centres are in the problem's coordinates, so rounding them to those is measured too. One
/// thread at a time.
/// </summary>
internal sealed class Verifier(Instance instance)
{
    private readonly Arena arena = instance.Arena;
    private (int Count, Survey Survey)? last;

    /// <summary>The travel time by which a wall on the chart may lie off the true one.</summary>
    private double ChartError => arena.Chart.Tolerance / arena.Slowest;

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
        var survey = SurveyOf(centres.Count);
        var surveyed = Math.Max(slack, survey.LeastSlack * arena.TypicalRadius(centres.Count));
        var constraints = instance.RecentSurveys.Get(centres, surveyed, () =>
            survey.Constraints(OnChart(centres), surveyed, stop)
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
                $"the centre of circle {stray}, {centres[stray]}, is outside the region{(arena.HasPoints && arena.Margin > 0 ? " or within its margin" : "")}"
            );
        }

        var survey = SurveyOf(centres.Count);
        var (contacts, holding) = Touching(centres);
        var radius = contacts.Min(contact => contact.Radius);
        var leastPossible = contacts.Min(contact => contact.Radius - contact.Error);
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
            Spacing = arena.Problem.SpacingAt(radius),
            Accuracy = Math.Min(1, error / Math.Max(Math.Abs(radius), 1e-300) + survey.Doubt),
            Density = survey.Density(instance.Areas, OnChart(centres), arena.Problem.DrawnRadius(radius)),
            BarrierDensity = instance.Areas.BarrierDensity,
            Contacts = [.. pairs.Distinct().Order()],
            BoundaryContacts = [.. onBoundary.Distinct().Order()],
            Rattlers = Rattlers.Among(centres.Count, [.. holding, .. edges]),
        };
    }

    private Point[] OnChart(IReadOnlyList<Point> centres) => [.. centres.Select(arena.Chart.ToPlane).Select(OnPaths)];

    /// <summary>A point on the boundary may be a rounding outside it, where no path would reach it.</summary>
    private Point OnPaths(Point centre) =>
        arena.Paths == arena.Region || arena.Paths.Boundary.Contains(centre)
            ? centre
            : arena.Land.OnPaths(centre) ?? centre;

    private bool IsInside(Point centre)
    {
        if (!centre.IsFinite)
            return false;

        var index = instance.Metric.RegionIndex;
        var place = arena.Chart.ToPlane(centre);
        if (!arena.HasPoints)
            return index.Contains(place);

        var land = arena.Land;
        var reach = 1.1 * land.OnChart(arena.Margin, place) + 2 * land.Tolerance;
        var (distance, away) = index.WallsNear(place, reach).Append((reach, default)).MinBy(wall => wall.Item1);
        var depth = index.Contains(place) ? distance : -Math.Abs(distance);
        return depth >= land.OnChart(arena.Margin, place - distance / 2 * away.Unit) - land.Tolerance;
    }

    /// <summary>Stands in when nothing limits the radius, as for a lone point. Any wanted radius is then met.</summary>
    private Constraint Unconstrained() =>
        new(
            0,
            Constraint.Boundary,
            arena.Problem.WantedRadius
                ?? throw new InputException("no path joins two of the points, so their spacing has no limit"),
            default,
            default
        );

    /// <summary>The points that stand on the edge of the land. It holds them, but does not limit the radius.</summary>
    private List<Constraint> EdgeContacts(IReadOnlyList<Point> centres)
    {
        if (!arena.HasPoints)
            return [];

        var typical = arena.TypicalRadius(centres.Count) * arena.TypicalSpeed;
        var reach =
            Math.Max(Rattlers.Play, SurveyOf(centres.Count).ContactTolerance.Slack) * typical + arena.Land.Tolerance;
        return
        [
            .. OnChart(centres)
                .SelectMany(
                    (centre, point) =>
                        arena
                            .Land.LimitsAround(centre, reach)
                            .Select(limit => new Constraint(point, Constraint.Boundary, 0, limit.Inward, default))
                ),
        ];
    }

    /// <summary>The contacts, and the constraints that are tight enough to keep a circle from rattling.</summary>
    private (List<Constraint> Contacts, List<Constraint> Holding) Touching(IReadOnlyList<Point> centres)
    {
        var tolerance = SurveyOf(centres.Count).ContactTolerance;
        var typical = arena.TypicalRadius(centres.Count);
        var slack = tolerance.Slack * typical + 2 * Rounding(centres) + ChartError;
        var near = Constraints(centres, Math.Max(slack, Math.Max(tolerance.Reach, Rattlers.Play) * typical));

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
        return 1e-15 * largest * arena.Chart.GroundUnits(centres[0]).Length / arena.Slowest;
    }

    private Survey SurveyOf(int count)
    {
        if (last?.Count != count)
            last = (count, instance.Metric.Survey(count));
        return last!.Value.Survey;
    }
}
