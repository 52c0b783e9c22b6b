namespace Agopec.Core.Distance.Measuring;

/// <summary>
/// The last few measurements of a problem. A run's best packing is measured again by its coordinator, often in the same
/// process, and on rough ground each measurement takes a second or so. The lists are shared, and must not be changed.
/// </summary>
internal sealed class RecentMeasurements
{
    /// <summary>How many measurements are remembered.</summary>
    private const int Kept = 8;

    private readonly Queue<(Point[] Centres, double Slack, List<Constraint> Constraints)> recent = new();

    /// <summary>
    /// The constraints of these very centres at this very slack: as lately measured, or else measured now.
    /// </summary>
    public List<Constraint> Get(IReadOnlyList<Point> centres, double slack, Func<List<Constraint>> measure)
    {
        lock (recent)
        {
            foreach (var known in recent)
            {
                if (known.Slack == slack && known.Centres.SequenceEqual(centres))
                    return known.Constraints;
            }
        }

        var constraints = measure();
        lock (recent)
        {
            recent.Enqueue(([.. centres], slack, constraints));
            if (recent.Count > Kept)
                recent.Dequeue();
        }

        return constraints;
    }
}
