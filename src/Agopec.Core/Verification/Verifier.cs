using Agopec.Core.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a packing from its centres alone: against the true boundary, with no neighbour lists, no modes and no routes
/// kept from a search. Centres are in the problem's coordinates, so rounding them to those is measured too. One thread at a time.
/// </summary>
internal sealed class Verifier(Arena arena)
{
    private readonly PlaneSurvey plane = arena.Shared(0, () => new PlaneSurvey(arena));
    private (int Count, RouteSurvey Survey)? routes;

    /// <summary>The circles whose centres are not in the region.</summary>
    public int[] Strays(IReadOnlyList<Point> centres) =>
        [
            .. Enumerable
                .Range(0, centres.Count)
                .Where(k => !centres[k].IsFinite || !plane.Contains(arena.Chart.ToPlane(centres[k]))),
        ];

    /// <summary>The largest radius that the centres allow; minus infinity if one is outside the region.</summary>
    public double Radius(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
        Strays(centres).Length > 0 ? double.NegativeInfinity : Links(centres, 0, stop).Min(link => link.Radius);

    /// <summary>The constraints that allow a radius within <paramref name="slack"/> of the least. All centres must be in the region.</summary>
    public List<Link> Links(IReadOnlyList<Point> centres, double slack, CancellationToken stop = default)
    {
        Point[] charted = [.. centres.Select(arena.Chart.ToPlane)];
        return arena.Field is null
            ? plane.Links(charted, slack)
            : Survey(charted.Length).Links(charted, slack, [], stop);
    }

    /// <summary>The constraints that are tight, as far as the problem's accuracy can tell.</summary>
    public List<Link> Contacts(IReadOnlyList<Point> centres) => Touching(centres).Contacts;

    /// <exception cref="InputException">There is no centre, or one lies outside the region.</exception>
    public Packing Measure(IReadOnlyList<Point> centres)
    {
        Limits.Require(centres.Count, Limits.Circles, "circles");
        if (centres.Count == 0)
            throw new InputException("there are no centres");
        if (Strays(centres) is [var stray, ..])
            throw new InputException($"the centre of circle {stray}, {centres[stray]}, is outside the region");
        var (contacts, holding) = Touching(centres);
        var radius = contacts.Min(link => link.Radius);
        var error =
            radius
            - contacts.Min(link => link.Radius - link.Error)
            + Rounding(centres)
            + arena.Chart.Tolerance / arena.Slowest;
        var (areas, drawn) = (arena.Shared(0, () => new Areas(arena)), arena.Problem.DrawnRadius(radius));
        return new()
        {
            Centers = centres,
            Radius = radius,
            Accuracy = Math.Min(1, error / Math.Max(Math.Abs(radius), 1e-300) + RouteDoubt(centres.Count)),
            Density = arena.Problem.Speed.IsConstant
                ? areas.OfDiscs(centres.Count, drawn * arena.Problem.Speed.Value)
                : areas.OfFronts(Survey(centres.Count).Cells, drawn),
            BarrierDensity = areas.BarrierDensity,
            Contacts = [.. contacts.Where(link => link.IsPair).Select(link => (link.From, link.To)).Distinct().Order()],
            BoundaryContacts = [.. contacts.Where(link => !link.IsPair).Select(link => link.From).Distinct().Order()],
            Rattlers = Rattlers.Among(centres.Count, holding),
        };
    }

    /// <summary>The contacts, and the constraints that are tight enough to keep a circle from rattling.</summary>
    private (List<Link> Contacts, List<Link> Holding) Touching(IReadOnlyList<Point> centres)
    {
        var share = arena.Texture switch
        {
            Texture.Rough => 5e-3,
            Texture.Kinked => 1e-4,
            _ => arena.Field is null ? 1e-9 : 1e-8,
        };
        var (typical, bent) = (
            arena.TypicalRadius(centres.Count),
            arena.Field is not null && arena.Texture != Texture.Rough
        );
        var slack = share * typical + 2 * Rounding(centres) + arena.Chart.Tolerance / arena.Slowest;
        var near = Links(centres, Math.Max(slack, (bent ? 5e-4 : Rattlers.Play) * typical));

        // Where a sharp feature keeps the times from their usual digits, no polish can have closed the contacts further.
        var least = near.Min(link => link.Radius);
        var tight = least + (bent ? Math.Max(slack, 20 * near.Max(link => link.Error)) : slack);
        return (
            near.FindAll(link => link.Radius <= tight),
            near.FindAll(link => link.Radius <= Math.Max(tight, least + Rattlers.Play * typical))
        );
    }

    /// <summary>The travel time across the last digits of a coordinate.</summary>
    private double Rounding(IReadOnlyList<Point> centres) =>
        1e-15
        * centres.Max(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)))
        * arena.Chart.GroundUnits(centres[0]).Length
        / arena.Slowest;

    /// <summary>What the bending cannot see of its own error: a better route among bumps, or detail finer than the wave grid.</summary>
    private double RouteDoubt(int count)
    {
        if (arena.Field is null)
            return 0;
        var contrast = Math.Log(arena.Fastest / arena.Slowest);
        var unresolved = Math.Max(0, Survey(count).Grid.Step / arena.FeatureSize - 2);
        return arena.Texture switch
            {
                Texture.Rough => 1e-3 * contrast,
                Texture.Kinked => 3e-5 * contrast,
                _ => 2e-11,
            }
            + Math.Min(0.01 * unresolved, 0.1) * contrast;
    }

    private RouteSurvey Survey(int count) =>
        (routes = routes?.Count == count ? routes : (count, new(arena, count, thorough: true))).Value.Survey;
}
