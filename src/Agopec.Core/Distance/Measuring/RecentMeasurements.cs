namespace Agopec.Core.Distance.Measuring;

/// <summary>
/// The last few measurements of a problem. A run's best packing is measured again by its coordinator, often in the same
/// process, and on rough ground each measurement takes a second or so. They are shared, and must not be changed.
/// </summary>
internal sealed class RecentMeasurements<T>
{
    /// <summary>How many measurements are remembered.</summary>
    private const int Kept = 8;

    private readonly Queue<(Point[] Centres, double Slack, T Measurement)> recent = new();

    /// <summary>How many measurements have been made, and not merely remembered.</summary>
    public long Made { get; private set; }

    /// <summary>
    /// The measurement of these very centres at this very slack: as lately measured, or else measured now.
    /// </summary>
    public T Get(IReadOnlyList<Point> centres, double slack, Func<T> measure)
    {
        lock (recent)
        {
            foreach (var known in recent)
            {
                if (known.Slack == slack && known.Centres.SequenceEqual(centres))
                    return known.Measurement;
            }
        }

        var measurement = measure();
        lock (recent)
        {
            Made++;
            recent.Enqueue(([.. centres], slack, measurement));
            if (recent.Count > Kept)
                recent.Dequeue();
        }

        return measurement;
    }
}
