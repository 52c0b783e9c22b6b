using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Verification;

/// <summary>Measures circles that each have a given radius. Their centres are in the order of the list.</summary>
internal abstract class ListVerifier(Metric metric) : Verifier(metric)
{
    /// <summary>How far rounding may move a point, as a share of the largest coordinate.</summary>
    public const double RoundingShare = 5e-16;

    /// <summary>A gap of up to this share of the largest radius counts as a contact.</summary>
    private const double ContactShare = 1e-8;

    protected Problem Problem { get; } = metric.Domain.Problem;

    protected double[] Radii { get; } = [.. metric.Domain.Ask.Radii];

    public override Refutation? Misplaced(IReadOnlyList<Point> centres) =>
        centres.Count == Radii.Length
            ? base.Misplaced(centres)
            : new(
                $"the list has {Counted.Of(Radii.Length, "circle")}, but {Counted.ThereAre(centres.Count, "centre")}",
                []
            );

    public override string? Imprecision(Packing packing) => null;

    /// <summary>The length that the last digits of the coordinates leave in doubt.</summary>
    protected double Doubt(IReadOnlyList<Point> centres) =>
        RoundingShare
        * (
            centres.Max(centre => Math.Abs(centre.X) + Math.Abs(centre.Y))
            + 2 * Radii.Max()
            + Problem.Gap
            + Problem.Margin
        );

    protected void RequirePlaced(IReadOnlyList<Point> centres)
    {
        if (Misplaced(centres) is var (verdict, faults))
            throw new InputException(faults is [var first, ..] ? $"{verdict}: {first}" : verdict);
    }

    /// <summary>The pairs that have less than a slack between them, beyond the gap.</summary>
    /// <param name="centres">The centres.</param>
    /// <param name="scale">The factor on all radii. It is asked for again and again, and may fall meanwhile.</param>
    /// <param name="slack">The slack.</param>
    protected IEnumerable<(int One, int Other, double Distance)> ClosePairs(
        Point[] centres,
        Func<double> scale,
        double slack
    )
    {
        var grid = new CellGrid();
        grid.Build(centres, Math.Max(Box.Around(centres).Size / Math.Sqrt(centres.Length), Radii.Min()));
        for (var one = 0; one < centres.Length; one++)
        {
            // Each pair is found from its larger circle.
            var reach = 2 * Math.Max(0, scale()) * Radii[one] + Problem.Gap + Math.Abs(slack);
            foreach (var other in grid.Near(centres[one], reach * (1 + WantedRadius.Tolerance)).ToArray())
            {
                var distance = (centres[one] - centres[other]).Length;
                var isSmaller = (Radii[other], other).CompareTo((Radii[one], one)) < 0;
                if (isSmaller && distance < scale() * (Radii[one] + Radii[other]) + Problem.Gap + slack)
                    yield return (Math.Min(one, other), Math.Max(one, other), distance);
            }
        }
    }

    /// <summary>The contacts and the rattlers of circles at a scale, among walls that are on the same chart.</summary>
    protected Packing WithContacts(Packing packing, Point[] centres, double scale, Boundary boundary)
    {
        var largest = Math.Abs(scale) * Radii.Max();
        var rounding = 8 * Doubt(packing.Centers);
        var contacts = Within(ContactShare * largest + rounding);
        return packing with
        {
            Radius = Radii.Max(),
            Contacts =
            [
                .. contacts.Where(contact => contact.IsPair).Select(contact => (contact.From, contact.To)).Order(),
            ],
            BoundaryContacts =
            [
                .. contacts.Where(contact => contact.IsWall).Select(contact => contact.From).Distinct(),
            ],
            Rattlers = Rattlers.Among(centres.Length, Within(Rattlers.Play * largest + rounding)),
        };

        List<Constraint> Within(double slack)
        {
            List<Constraint> found = [];
            foreach (var (one, other, _) in ClosePairs(centres, () => scale, slack))
                found.Add(new(one, other, 0, centres[one] - centres[other], centres[other] - centres[one]));

            List<int> walls = [];
            foreach (var (circle, centre) in centres.Index())
            {
                boundary.Near(centre, scale * Radii[circle] + Problem.Margin + slack, walls);
                found.AddRange(
                    walls.Select(wall => new Constraint(
                        circle,
                        Constraint.Boundary,
                        0,
                        centre - boundary.Walls[wall].Foot(centre),
                        default
                    ))
                );
            }
            return found;
        }
    }

    protected double CirclesArea() => Math.PI * Radii.Sum(radius => radius * radius);
}
