using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;

namespace Agopec.Core.Questions;

/// <summary>
/// Points with two spacings, as points with one on a chart that is turned and stretched. Margins and setbacks are taken
/// first, so they stay true lengths on the ground.
/// </summary>
internal sealed class StretchedProblem
{
    /// <summary>The sides of a quarter turn, where a round wall or a margin's corner becomes a polygon.</summary>
    private const int QuarterSides = 32;

    /// <summary>The factor by which such a polygon's chords may lie inside their arc.</summary>
    private static readonly double Sag = 1 / double.CosPi(0.375 / QuarterSides);

    private readonly Domain domain;
    private readonly GroundPlane plane;
    private readonly Ellipse ellipse;
    private readonly Point heading;
    private readonly Region land;
    private readonly Lazy<Instance> inner;

    public StretchedProblem(Domain domain)
    {
        this.domain = domain;
        plane = new(domain.Problem);
        ellipse = domain.Ask.Ellipse!;
        heading = Ellipse.Heading(domain.Problem.Bearing!.Value);
        land = plane.Land(domain);
        inner = new(() => Stretched(errorSide: 1));
    }

    /// <summary>The problem whose answers are all answers of the true one.</summary>
    public Instance Inner => inner.Value;

    /// <summary>A count that no answer of the true problem exceeds.</summary>
    public double? Bound =>
        (
            domain.Margin == 0 && plane.Leeway == 0 && land is { RoundContainer: null, RoundHoles: [] }
                ? Inner
                : Stretched(errorSide: -1)
        ).Bound;

    /// <summary>The inner problem's radius for a unit of the true one.</summary>
    public double Unit => plane.Unit;

    public Point[] ToInner(Point[] world) =>
        Array.ConvertAll(plane.ToPlane(world), place => ellipse.Stretched(place, heading));

    public Point[] ToWorld(Point[] stretched) =>
        Array.ConvertAll(stretched, place => plane.ToWorld(ellipse.Unstretched(place, heading)));

    /// <param name="errorSide">1 if every approximation is to cost land, and −1 if it is to add some.</param>
    private Instance Stretched(int errorSide)
    {
        var unit = errorSide > 0 ? plane.Unit : domain.Problem.Speed.Value;
        var feasible = Feasible(domain.Margin * unit + errorSide * plane.WallError, errorSide > 0 ? Sag : 1 / Sag);
        if (feasible.IsEmpty)
            throw new InputException("the margin leaves no room for a point", "margin");
        var stretched = feasible
            .Map(ring => Array.ConvertAll(ring, place => ellipse.Stretched(place, heading)))
            .Valid();
        return new(new(new(stretched)) { Spacing = ellipse.Along * unit, Fixed = ToInner([.. domain.Problem.Fixed]) });
    }

    private Geometry Feasible(double margin, double widening)
    {
        var rounding = new BufferParameters(QuarterSides) { SimplifyFactor = Sag - 1 };
        var cornerMargin = land.IsConvex ? margin : margin * widening;
        var straight =
            land.RoundContainer is { } disc
                ? Circle(disc.Centre, Math.Max(0, disc.Radius - margin) / widening)
                    .Less(land.Straight.Buffer(margin * widening, rounding))
            : margin == 0 ? land.Straight
            : land.Straight.Buffer(-cornerMargin, rounding);
        return straight.Less(
            Polygons.Union([.. land.RoundHoles.Select(hole => Circle(hole.Centre, (hole.Radius + margin) * widening))])
        );

        static Geometry Circle(Point centre, double radius) =>
            Polygons.Factory.CreatePoint(centre.ToCoordinate()).Buffer(radius, QuarterSides);
    }
}
