using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Fractions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Verification;

/// <summary>
/// Decides in rational arithmetic whether centres allow a radius, in the plane at constant speed. Doubles serve only to
/// pick the pairs and the walls that are near enough to matter.
/// </summary>
internal sealed class ExactVerifier
{
    /// <summary>
    /// Boxes of doubles are widened by this share of their size and place, far more than they are rounded.
    /// </summary>
    private const double Leeway = 1e-12;

    private readonly ExactPoint[] centres;
    private readonly ExactPoint[] standing;
    private readonly ExactShape container;
    private readonly STRtree<ExactShape> holes = new();

    /// <summary>Each centre by its index, and each fixed one by what <see cref="Constraint.ToFixed"/> gives.</summary>
    private readonly STRtree<int> others = new();
    private readonly bool confinesOnlyCentres;
    private readonly Fraction speed;
    private readonly Fraction gap;
    private readonly Fraction margin;

    /// <param name="problem">The problem.</param>
    /// <param name="exact">The exact value that a number of the problem stands for.</param>
    /// <param name="centres">The centres.</param>
    /// <param name="container">The container, if it is not the problem's.</param>
    public ExactVerifier(
        Problem problem,
        Func<double, Fraction> exact,
        ExactPoint[] centres,
        ExactShape? container = null
    )
    {
        RequireSuited(problem);
        this.centres = centres;
        standing = [.. problem.Fixed.Select(centre => new ExactPoint(exact(centre.X), exact(centre.Y)))];
        this.container = container ?? ExactShape.Of(problem.Container, exact);
        confinesOnlyCentres = problem.Ask.ConfinesOnlyCentres;
        speed = problem.Speed.IsPlain ? 1 : exact(problem.Speed.Value);
        gap = exact(problem.Gap);
        margin = exact(problem.Margin);
        foreach (var hole in problem.Holes)
        {
            var bounds = hole.Bounds.ToEnvelope();
            bounds.ExpandBy(Leeway * hole.Bounds.Size);
            holes.Insert(bounds, ExactShape.Of(hole, exact));
        }
        foreach (var (index, centre) in centres.Index())
            others.Insert(Around(centre.Rounded, 0), index);
        foreach (var (index, centre) in standing.Index())
            others.Insert(Around(centre.Rounded, 0), Constraint.ToFixed(index));
    }

    public static void RequireSuited(Problem problem)
    {
        if (problem.Ask is Ask.Cover)
            throw new InputException(
                "exact arithmetic is for packings; a covering's radius is rounded up, and so is never too small"
            );
        if (problem is not { Crs: Crs.Plane, HasStraightPaths: true })
            throw new InputException(
                "exact arithmetic is for the plane at constant speed; elsewhere distances are not algebraic"
            );
    }

    /// <summary>
    /// A box that surely holds all that is within a distance of the point that was rounded to this one.
    /// </summary>
    public static Envelope Around(Point rounded, double distance)
    {
        var reach = distance + Leeway * (distance + Math.Abs(rounded.X) + Math.Abs(rounded.Y)) + double.Epsilon;
        return new(rounded.X - reach, rounded.X + reach, rounded.Y - reach, rounded.Y + reach);
    }

    /// <summary>
    /// What is too close at this radius, as the two ends of a <see cref="Constraint"/>. A centre outside the region is
    /// too close to the boundary.
    /// </summary>
    public IEnumerable<(int From, int To)> Faults(Fraction radius) => Faults(Array.ConvertAll(centres, _ => radius));

    /// <summary>
    /// The constraints that are broken when each circle has its own radius. A pair is found from its larger circle.
    /// </summary>
    public IEnumerable<(int From, int To)> Faults(Fraction[] radii)
    {
        foreach (var (circle, centre) in centres.Index())
        {
            var radius = radii[circle];
            if (!IsInRegion(centre, speed * (confinesOnlyCentres ? margin : radius + margin)))
                yield return (circle, Constraint.Boundary);

            var reach = speed * (2 * radius + gap);
            foreach (var other in others.Query(Around(centre.Rounded, reach.ToDouble())).Order())
            {
                var isFixed = other < 0;
                if (!isFixed && (radii[other] > radius || (radii[other] == radius && other <= circle)))
                    continue;

                var place = isFixed ? standing[Constraint.ToFixed(other)] : centres[other];
                var apart = isFixed ? reach : speed * (radius + radii[other] + gap);
                if ((place - centre).SquaredLength < apart * apart)
                    yield return (circle, other);
            }
        }
    }

    private bool IsInRegion(ExactPoint centre, Fraction clearance) =>
        container.Side(centre) >= 0
        && container.IsClear(centre, clearance)
        && holes
            .Query(Around(centre.Rounded, clearance.ToDouble()))
            .All(hole => hole.Side(centre) <= 0 && hole.IsClear(centre, clearance));
}
