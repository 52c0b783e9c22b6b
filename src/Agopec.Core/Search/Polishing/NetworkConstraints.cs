using Agopec.Core.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints on rough ground. A whole survey is dear, so it lists more than is asked for, and its routes
/// are then only refitted until the centres have moved so far that another could be tight.
/// </summary>
internal sealed class NetworkConstraints(Arena arena, Lazy<NetworkSurvey> survey) : PolishConstraints
{
    /// <summary>How many times the wanted slack a whole survey lists, and the least that it lists, in radii.</summary>
    private const double Foresight = 2;
    private const double LeastSlack = 0.03;

    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        if (earlier is { Surveyed: { } surveyed } && Drift(surveyed, centres) <= earlier.Leeway)
        {
            var refitted = survey.Value.Refitted(centres, earlier.Routes, stop);
            if (refitted.Count == earlier.Routes.Count)
                return new(centres, refitted, survey.Value.Routes) { Surveyed = surveyed, Leeway = earlier.Leeway };
        }
        var listed = Math.Max(Foresight * slack, LeastSlack * unit);
        var constraints = survey.Value.Constraints(centres, listed, [], stop);
        return new(centres, constraints, survey.Value.Routes) { Surveyed = centres, Leeway = 0.75 * listed };
    }

    private double Drift(Point[] from, Point[] to) => from.Zip(to, arena.Medium!.Time).Max();
}
