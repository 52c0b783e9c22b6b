using Agopec.Core.Covering.Polishing;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Covering.Soft;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Ground;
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

    /// <summary>It ends at a gain of this share of the radius at the latest.</summary>
    private const double LeastRoughGain = 1e-4;

    /// <summary>Where times have all their digits, a polish ends at a gain of this share of the radius.</summary>
    private const double LeastSmoothGain = 1e-10;

    private readonly Memo<int, SampledGround> groundsByOctave;
    private readonly Memo<int, CoverTable> tablesByCount;
    private readonly Memo<int, CoveringTable> softTablesByCount;
    private readonly Memo<(int Count, double Radius), CoverTable> tablesByRadius;
    private readonly Lazy<ClosedRegion> land;

    public CoverModel(Metric metric)
    {
        Metric = metric;
        groundsByOctave = new(octave =>
            metric.SampledGround(
                Math.ScaleB(LeastSamples, octave),
                (int)(Math.ScaleB(LeastSamples, octave) / SamplesPerCircle)
            )
        );
        tablesByCount = new(count =>
            new(Domain, Ground(count), count, Math.Max(GreedyRadius(count), Ground(count).Step / Domain.Fastest))
        );
        tablesByRadius = new(key => new(Domain, Ground(key.Count), key.Count, key.Radius));
        softTablesByCount = new(count => new(metric.Ground!, count, SoftRadius(count)));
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
    public CoverTable Table(int count) => tablesByCount[SearchGround.RoundedCount(count)];

    /// <summary>The table for a radius that about this many circles need.</summary>
    public CoverTable Table(int count, double radius) => tablesByRadius[(count, radius)];

    /// <summary>
    /// The table for soft circles under a varying speed, which is shared by counts that agree in three.
    /// </summary>
    public CoveringTable SoftTable(int count) => softTablesByCount[SearchGround.RoundedCount(count, digits: 3)];

    /// <summary>About the most time from a place of the land to its nearest sample.</summary>
    public double TimeBetweenSamples(int count) => Ground(count).Step / Domain.TypicalSpeed / 2;

    public FarthestFirst Greedy(int count, SeededRandom random) => new(Domain, Ground(count), random);

    public PeakFinder Peaks(int count)
    {
        if (Metric.Arrivals(count + Domain.Fixed.Length, forVerifier: false) is not { } arrivals)
            return new PlanePeaks(Domain, land.Value);

        var leastGain = arrivals.IsSmooth
            ? LeastSmoothGain
            : Math.Max(LeastRoughGain, LeastGainShare * Metric.PromisedAccuracy);
        return new ClimbedPeaks(Domain, Ground(count), arrivals, leastGain);
    }

    private double GreedyRadius(int count)
    {
        var greedy = Greedy(count, new(0));
        greedy.Grow(count, 0, default);
        return Math.Max(greedy.Radius, greedy.OutOfReach?.Time ?? 0);
    }

    private double SoftRadius(int count)
    {
        var radius = GreedyRadius(count);
        return Math.Max(
            double.IsFinite(radius) ? radius : Domain.TypicalRadius(1),
            2 * Ground(count).Step / Domain.TypicalSpeed
        );
    }
}
