using Agopec.Core.Regions;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Sizes;

/// <summary>
/// The polish's constraints for circles of several sizes. A constraint's radius is that of a circle of size 1 at the
/// largest scale that it allows. Lengths are on the chart.
/// </summary>
/// <param name="boundary">The walls.</param>
/// <param name="sizes">The sizes, in falling order.</param>
/// <param name="gap">What circles keep between them.</param>
/// <param name="margin">What they keep from the walls.</param>
internal sealed class SizedConstraints(Boundary boundary, double[] sizes, double gap, double margin) : PolishConstraints
{
    /// <summary>The most walls that are listed for one circle, of the nearest.</summary>
    private const int MostWalls = 24;

    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];

    /// <summary>The largest radius for the size 1 that the pairs allow, up to a ceiling.</summary>
    public double PairsAllow(Point[] centres, double ceiling)
    {
        grid.Build(centres, Box.Around(centres).Size is > 0 and var across ? across / Math.Sqrt(centres.Length) : 1);
        for (var one = 0; one < centres.Length; one++)
        {
            foreach (var other in grid.Near(centres[one], 2 * Math.Max(0, ceiling) * sizes[one] + gap, one))
                ceiling = Math.Min(
                    ceiling,
                    ((centres[one] - centres[other]).Length - gap) / (sizes[one] + sizes[other])
                );
        }
        return ceiling;
    }

    /// <summary>The slack is a length, since a step moves small circles as far as large ones.</summary>
    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        var wallsAllow = centres.Select((centre, circle) => (boundary.Distance(centre) - margin) / sizes[circle]).Min();
        var least = Math.Max(0, PairsAllow(centres, wallsAllow));
        List<Constraint> constraints = [];
        foreach (var (circle, centre) in centres.Index())
        {
            foreach (var other in grid.Near(centre, 2 * least * sizes[circle] + gap + 2 * slack, circle))
            {
                var (away, both) = (centre - centres[other], sizes[circle] + sizes[other]);
                if (away.Length <= least * both + gap + 2 * slack)
                    constraints.Add(
                        new(circle, other, (away.Length - gap) / both, 2 / both * away.Unit, -2 / both * away.Unit)
                    );
            }

            boundary.Near(centre, least * sizes[circle] + margin + slack, walls);
            var ways = walls.Select(wall => centre - boundary.Walls[wall].Foot(centre)).Distinct();
            foreach (var away in ways.OrderBy(way => way.LengthSquared).Take(MostWalls))
                constraints.Add(
                    new(
                        circle,
                        Constraint.Boundary,
                        (away.Length - margin) / sizes[circle],
                        1 / sizes[circle] * away.Unit,
                        default
                    )
                );
        }
        return new(centres, constraints, []);
    }
}
