using Agopec.Core.Covering.Polishing;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Covering;

/// <summary>What all runs of a covering share: its samples, and its tables of sites.</summary>
internal sealed class CoverModel
{
    /// <summary>
    /// The least number of samples of the land. More see finer features, and make every wave cost more.
    /// </summary>
    private const double LeastSamples = 8_000;

    /// <summary>The least number of samples for each circle.</summary>
    private const double SamplesPerCircle = 100;

    /// <summary>The most times that the number of samples is doubled, which bounds the memory.</summary>
    private const int MostOctave = 4;

    /// <summary>A polish by real paths ends at a gain of this share of the accuracy that they have.</summary>
    private const double LeastGainShare = 0.1;

    /// <summary>Where times have all their digits, a polish ends at a gain of this share of the radius.</summary>
    private const double LeastSmoothGain = 1e-10;

    private readonly Memo<int, SampledGround> groundsByOctave;
    private readonly Memo<int, CoverTable> tablesByCount;
    private readonly Lazy<ClosedRegion> land;

    public CoverModel(Metric metric)
    {
        Metric = metric;
        groundsByOctave = new(octave => metric.SampledGround(Math.ScaleB(LeastSamples, octave)));
        tablesByCount = new(count => new(Domain, Ground(count), count));
        land = new(() => new(Domain.Region));
    }

    public Metric Metric { get; }

    public Domain Domain => Metric.Domain;

    public SampledGround Ground(int count) =>
        groundsByOctave[
            (int)Math.Clamp(Math.Ceiling(Math.Log2(SamplesPerCircle * count / LeastSamples)), 0, MostOctave)
        ];

    /// <summary>
    /// Counts that agree in their first two binary digits share the table of the least, which reaches furthest.
    /// </summary>
    public CoverTable Table(int count)
    {
        var dropped = Math.Max(0, int.Log2(count) - 1);
        return tablesByCount[count >> dropped << dropped];
    }

    public FarthestFirst Greedy(int count, SeededRandom random) => new(Domain, Ground(count), random);

    public PeakFinder Peaks(int count)
    {
        if (Metric.Arrivals(count + Domain.Fixed.Length, forVerifier: false) is not { } arrivals)
            return new PlanePeaks(Domain, land.Value);

        var leastGain = arrivals.IsSmooth ? LeastSmoothGain : LeastGainShare * Metric.PromisedAccuracy;
        return new ClimbedPeaks(Domain, Ground(count), arrivals, leastGain);
    }
}
