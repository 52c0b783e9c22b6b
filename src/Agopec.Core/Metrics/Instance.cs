using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>
/// A problem made ready for computing: checked, charted, and given its metric. All runs of a study share one.
/// </summary>
internal sealed class Instance
{
    private readonly Lazy<Areas> areas;
    private readonly Lazy<Parcels?> parcels;
    private readonly Lazy<int?> upperBound;

    /// <exception cref="InputException">The problem is unsound.</exception>
    public Instance(Problem problem)
    {
        Arena = new(problem);
        Metric = Metric.For(Arena);
        areas = new(() => new(Arena));
        parcels = new(SeparateParcels);
        RequireRoomForPoints();
        upperBound = new(() => problem.WantedRadius is { } radius ? Metric.MostThatFit(radius) : null);
    }

    public Problem Problem => Arena.Problem;

    public Arena Arena { get; }

    public Metric Metric { get; }

    public Areas Areas => areas.Value;

    /// <summary>When the problem asks how many circles fit: a count that no packing can exceed.</summary>
    public int? UpperBound => upperBound.Value;

    public RecentSurveys RecentSurveys { get; } = new();

    /// <summary>
    /// When the problem asks how many fit in several groups of parts that cannot touch: those groups.
    /// </summary>
    public Parcels? Parcels => parcels.Value;

    private Parcels? SeparateParcels()
    {
        if (
            Problem.WantedRadius is not { } radius
            || Arena.Region.Outline.NumGeometries == 1
            || !Problem.Speed.IsConstant
        )
        {
            return null;
        }

        var found = new Parcels(Arena, radius);
        return found.Count > 1 ? found : null;
    }

    /// <summary>
    /// How many points can stand where nothing limits their spacing: one in each part that no fixed centre is in.
    /// </summary>
    private int UnboundedPoints()
    {
        if (Problem.Speed.IsConstant)
            return Arena.Fixed.Length == 0 ? 1 : 0;
        var standing = Polygons.Factory.CreateMultiPointFromCoords(
            Array.ConvertAll(Arena.Fixed, Polygons.ToCoordinate)
        );
        var parts = Arena.Paths.Outline.Parts().ToList();
        var withLand = parts.Count == 1 ? parts : parts.Where(part => part.Intersects(Arena.Region.Outline));
        return withLand.Count(part => !part.Intersects(standing));
    }

    private void RequireRoomForPoints()
    {
        if (!Problem.HasPoints)
            return;
        if (Arena.Margin > 0 && Arena.Land.SomePlace is null)
            throw new InputException("the margin leaves no room for a point", "margin");

        var apart = UnboundedPoints();
        if (Problem.Count <= apart)
        {
            var cause =
                Problem.Count == 1
                    ? "one point has nothing to keep away from"
                    : $"{apart} points can stand where no path joins them";
            throw new InputException($"{cause}, so the spacing has no limit; ask for at least {apart + 1}", "n");
        }
    }
}
