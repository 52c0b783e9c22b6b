using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace Agopec.Core.Questions;

/// <summary>
/// The parts of a region at constant speed, in groups so far apart that centres in one never limit those in another.
/// How many fit is a separate problem in each group, so the best of each can be taken from different packings.
/// </summary>
internal sealed class Parcels
{
    /// <summary>As a share of its radius: the most by which a disc differs from its polygon in the outline.</summary>
    private const double FlatteningError = 5e-3;

    /// <summary>The safety factor on the distance within which two parts are one group.</summary>
    private const double ReachSafety = 1.05;

    private readonly Chart chart;
    private readonly Polygon[] parts;
    private readonly IndexedFacetDistance?[] edges;
    private readonly IndexedPointInAreaLocator[] insides;
    private readonly STRtree<int> index = new();
    private readonly int[] groups;
    private readonly double leeway;

    public Parcels(Domain domain, double radius)
    {
        chart = domain.Chart;
        parts = [.. domain.Region.Outline.Parts()];
        edges = new IndexedFacetDistance?[parts.Length];
        insides = Array.ConvertAll(parts, part => new IndexedPointInAreaLocator(part));
        leeway =
            domain.Feasible.Tolerance
            + domain
                .Region.RoundHoles.Append(domain.Region.RoundContainer ?? default)
                .Max(disc => FlatteningError * disc.Radius);
        foreach (var (k, part) in parts.Index())
            index.Insert(part.Bounds().Grown(leeway).ToEnvelope(), k);
        index.Build();

        // Between the edges of two parts lies what is left of the spacing once both centres have kept their clearance.
        var outerRadius = domain.Outer(radius);
        var between = 2 * (outerRadius - domain.Clearance(outerRadius));
        var reach = domain.ConfinesOnlyCentres ? 2 * outerRadius : between;

        groups = [.. Enumerable.Range(0, parts.Length)];
        if (between > 0)
            JoinWithin(ReachSafety * reach * domain.Fastest + 2 * leeway);

        groups = Array.ConvertAll(groups, Root);
        Count = groups.Distinct().Count();
    }

    public int Count { get; }

    /// <summary>
    /// For each group, the centres of whichever packing has more there. The outcome does not depend on the order in
    /// which packings are combined. Centres are in the problem's coordinates.
    /// </summary>
    public Point[] Combine(Point[] one, Point[] other)
    {
        var first = one.ToLookup(GroupOf);
        var second = other.ToLookup(GroupOf);
        return [.. groups.Distinct().Order().SelectMany(group => Better([.. first[group]], [.. second[group]]))];
    }

    private static Point[] Better(Point[] one, Point[] other)
    {
        if (one.Length != other.Length)
            return one.Length > other.Length ? one : other;

        var (left, right) = one.Zip(other).FirstOrDefault(pair => pair.First != pair.Second);
        return (left.X, left.Y).CompareTo((right.X, right.Y)) <= 0 ? one : other;
    }

    private void JoinWithin(double reach)
    {
        for (var part = 0; part < parts.Length; part++)
        {
            IndexedFacetDistance? own = null;
            foreach (var other in index.Query(parts[part].Bounds().Grown(reach).ToEnvelope()))
            {
                if (other <= part || Root(other) == Root(part))
                    continue;

                own ??= new(parts[part]);
                if (own.IsWithinDistance(parts[other], reach))
                    groups[Root(other)] = Root(part);
            }
        }
    }

    private int Root(int part)
    {
        for (; groups[part] != part; part = groups[part])
            groups[part] = groups[groups[part]];
        return part;
    }

    private int GroupOf(Point centre)
    {
        var place = chart.ToPlane(centre).ToCoordinate();
        var near = index.Query(new(place));

        // The indexes are built at the first question, which must not come from two threads.
        lock (index)
            return groups[near.Count > 1 ? near.MinBy(Distance) : near.FirstOrDefault()];

        double Distance(int part) =>
            insides[part].Locate(place) == Location.Exterior
                ? (edges[part] ??= new(parts[part])).Distance(Polygons.Factory.CreatePoint(place))
                : 0;
    }
}
