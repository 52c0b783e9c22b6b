using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// A raster, or a formula with jumps or thin features. Its paths are sought in a network, and lattices mean nothing.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="integrator">Gives the times along segments.</param>
/// <param name="isSmooth">Whether the speed is smooth, and needs a network only because paths leave the region.</param>
internal sealed class RoughMetric(Domain domain, Integrator integrator, bool isSmooth)
    : TravelTimeMetric(domain, integrator)
{
    /// <summary>Up to this count, every other run on smooth ground chooses among sites too.</summary>
    private const int FewCircles = 150;

    /// <summary>The polish goes on for gains of this share of a path's stated error, so that the circles jam.</summary>
    private const double LeastGainShare = 0.03;

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = PolishTuning.Bumpy with { LeastGain = LeastGainShare * integrator.Tuning.PathError },
            Counting = FieldTuning.Counting with { LatticesSuit = false, EstimateShare = 0 },
            Effort = FieldTuning.Effort with
            {
                VerifiesQuicklyUpTo = 0,
                ConcludesWithPolishUpTo = 300,
                CirclesPerVerification = 50,
                PlaneCirclesPerVerification = integrator.HasJumps ? 2000 : 1000,
            },
        };

    protected override GridResolution QuickIterationGrid =>
        base.QuickIterationGrid with
        {
            FeaturesPerStep = 4,
            MostNodes = 20_000,
        };

    protected override GridResolution IterationGrid =>
        base.IterationGrid with
        {
            FeaturesPerStep = 2,
            MostNodes = 60_000,
        };

    protected override int SampleCost => 3;

    protected override bool IsSmooth => isSmooth;

    /// <summary>Springs see no winding road and no barrier, but they order many circles on smooth ground.</summary>
    public override bool ChoosesSitesForCount(int count, long run) =>
        !SpringsSuit(count) || (count <= FewCircles && run % 2 == 1);

    public override bool ChoosesSitesAtRadius(long run) => true;

    public override PolishConstraints PolishConstraints(int count) =>
        new GraphConstraints(Paths, stop => Ground.ForRoutes(count, stop));

    public override PolishConstraints ThoroughConstraints(int count) =>
        new GraphConstraints(Paths, stop => Ground.ForRoutes(count, stop))
        {
            FirstRoutes = new NetworkRoutes(Network(count), RouteCare.Close),
        };

    public override List<Constraint> ConstraintsBelow(
        Point[] centres,
        double radius,
        double slack,
        CancellationToken stop
    ) =>
        new NetworkRoutes(IsVast ? SmoothlyMergedNetwork(centres.Length) : Network(centres.Length), RouteCare.Full)
        {
            MostRadius = radius,
        }.Constraints(centres, Domain.Fixed.Length > 0 ? slack : 0, [], stop);

    public override Measurer Measurer(int count) => NetworkMeasurer(count);

    /// <summary>Whether the circles fill one region, in which the speed is smooth at their scale.</summary>
    private bool SpringsSuit(int count) =>
        !Domain.IsScattered && Domain.SmoothLength >= Domain.TypicalRadius(count) * Domain.TypicalSpeed;
}
