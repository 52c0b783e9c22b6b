namespace Agopec.Core.Surveys;

/// <summary>
/// The last few surveys of a problem. A run's best packing is measured again by its coordinator, often in the same
/// process, and on rough ground each survey takes a second or so. The lists are shared, and must not be changed.
/// </summary>
internal sealed class RecentSurveys
{
    private const int Kept = 8;

    private readonly Queue<(Point[] Centres, double Slack, List<Constraint> Constraints)> recent = new();

    /// <summary>
    /// The constraints of these very centres at this very slack: as lately surveyed, or else surveyed now.
    /// </summary>
    public List<Constraint> Get(IReadOnlyList<Point> centres, double slack, Func<List<Constraint>> survey)
    {
        lock (recent)
        {
            foreach (var known in recent)
            {
                if (known.Slack == slack && known.Centres.SequenceEqual(centres))
                    return known.Constraints;
            }
        }

        var constraints = survey();
        lock (recent)
        {
            recent.Enqueue(([.. centres], slack, constraints));
            if (recent.Count > Kept)
                recent.Dequeue();
        }

        return constraints;
    }
}
