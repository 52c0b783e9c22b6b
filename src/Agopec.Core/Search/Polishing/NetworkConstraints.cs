using Agopec.Core.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints on rough ground. A whole survey is dear, so it lists more than is asked for, and its routes
/// are then only refitted until the centres have moved so far that another could be tight.
/// </summary>
internal sealed class NetworkConstraints(Arena arena, Lazy<NetworkSurvey> survey, Lazy<NetworkSurvey> lastSurvey)
    : PolishConstraints
{
    /// <summary>
    /// In radii: the slack that a whole survey lists, and how far a centre may then move. More takes longer to list.
    /// </summary>
    private const double ListedSlack = 0.05;

    /// <summary>The same for the last survey, which is as fine as the verifier's.</summary>
    private const double LastSlack = 0.008;

    private Point[] surveyed = [];
    private double leeway;

    public override Listing List(
        Point[] centres,
        double slack,
        double unit,
        Listing? earlier,
        CancellationToken stop
    ) =>
        earlier is null
            ? Surveyed(survey.Value, centres, ListedSlack * unit, stop)
            : new(centres, survey.Value.Refitted(centres, earlier.Routes, stop), survey.Value.Routes);

    /// <summary>
    /// The routes that are known stay, since a survey lists only some of those that differ by little.
    /// </summary>
    public override Listing? Renewed(Listing listing, double unit, bool isLast, CancellationToken stop)
    {
        var fresh = Surveyed(
            (isLast ? lastSurvey : survey).Value,
            listing.Centres,
            (isLast ? LastSlack : ListedSlack) * unit,
            stop
        );
        return new(
            listing.Centres,
            [.. fresh.Constraints, .. listing.Constraints],
            [.. fresh.Routes, .. listing.Routes]
        );
    }

    public override bool IsOutrunBy(Point[] centres) => surveyed.Zip(centres, arena.Medium!.Time).Max() > leeway;

    private Listing Surveyed(NetworkSurvey by, Point[] centres, double slack, CancellationToken stop)
    {
        surveyed = centres;
        leeway = 1.2 * slack;
        return new(centres, by.Constraints(centres, slack, [], stop), by.Routes);
    }
}
