using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;
using Agopec.Core.Search.Ground;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// What the metrics of a formula or a raster share: networks in which shortest paths are sought, and sites on them.
/// </summary>
internal abstract class TravelTimeMetric : FieldMetric
{
    /// <summary>
    /// The least number of blocks in the verifier's network. More see thinner features, and take longer.
    /// </summary>
    private const double LeastBlocks = 9_000;

    /// <summary>The least number of blocks in that network for each circle.</summary>
    private const double BlocksPerCircle = 60;

    /// <summary>
    /// The polish's network merges a raster's cells if they are over this many times the blocks it needs.
    /// </summary>
    private const double MostBlockSurplus = 2.5;

    /// <summary>The share of a run's effort that each count gets, when the problem asks how many fit.</summary>
    private const double CountingShare = 0.3;

    /// <summary>Up to this distortion every run searches in the plane, if there is one.</summary>
    private const double SlightDistortion = 0.01;

    /// <summary>Where paths may go far beyond the region, the blocks grow rather than exceed this many.</summary>
    private const double MostSurroundingBlocks = 200_000;

    /// <summary>
    /// The widest gap that the verifier's network measures and may count as a contact, in typical radii.
    /// </summary>
    private const double NetworkReach = 2e-3;

    /// <summary>A gap under this many typical radii is always a contact in a network.</summary>
    private const double ContactSlack = 1e-4;

    /// <summary>A gap within this many times the paths' error is a contact in a network.</summary>
    private const double ContactErrors = 4;

    /// <summary>
    /// A covering's verifier merges the cells of smooth ground only where it has more blocks than this.
    /// </summary>
    private const double MostUnmergedBlocks = 60_000;

    /// <summary>Ground of more blocks than this is vast.</summary>
    private const double VastBlocks = 250_000;

    private readonly Memo<int, BlockNetwork> networksByOctave;
    private readonly Memo<int, BlockNetwork> coarseNetworksByOctave;
    private readonly Memo<int, BlockNetwork> mergedNetworksByOctave;
    private Lazy<SearchGround> ground;
    private readonly Lazy<SearchSpace?> flatSpace;
    private readonly Lazy<PathSpace> paths;
    private readonly Lazy<bool> isVast;

    protected TravelTimeMetric(Domain domain, Integrator integrator)
        : base(domain)
    {
        Integrator = integrator;
        paths = new(() => new(domain, integrator));
        networksByOctave = new(octave => new(paths.Value, FineBlocks(octave)));
        coarseNetworksByOctave = new(Coarsened);
        mergedNetworksByOctave = new(SmoothlyMerged);
        ground = new(() => new(paths.Value));
        flatSpace = new(() => FlatGround.Of(domain));
        isVast = new(() => domain.Problem.Speed.Raster is not null && FineBlocks(0).Count > VastBlocks);
    }

    public Integrator Integrator { get; }

    public override bool IsVast => isVast.Value;

    public override double PromisedAccuracy => 2 * Integrator.Tuning.PathError;

    protected static RouteTuning PolishRoutes { get; } =
        new()
        {
            Grid = new(LeastNodes: 8_000, NodesPerCircle: 80, FeaturesPerStep: 2),
            MostFirstPieces = 256,
            Steps = 30,
            FollowsCurvedWalls = false,
        };

    public override bool ChoosesSitesForCount(int count, long run) => ChoosesSitesAtRadius(run);

    public override bool ChoosesSitesAtRadius(long run) => Domain.IsScattered && run % 2 == 0;

    public override void ShareGroundOf(Metric other) => ground = other is TravelTimeMetric same ? same.ground : ground;

    public override SearchSpace? FlatSpace => flatSpace.Value;

    public override SearchSpace SpaceFor(long run, Inheritance inheritance) =>
        inheritance.Kind != InheritanceKind.Polish
        && FlatSpace is { } flat
        && (flat.Distortion <= SlightDistortion || run % 2 == 0)
            ? flat
            : OwnSpace;

    public override SiteStage SitesForCount(int count, double effort, Inheritance inheritance) =>
        new TableStage(Ground, Domain, Tuning.Polish, count, effort)
        {
            Inheritance = inheritance,
            IsSlowToVerify = IsVast || Integrator.Tuning.IsSlowToVerify,
        };

    public override SiteStage SitesAtRadius(double outerRadius, int count, double effort) =>
        new TableStage(Ground, Domain, Tuning.Polish, count, CountingShare * effort) { WantedRadius = outerRadius };

    public override Point[] Vacancies(Point[] centres, double outerRadius, CancellationToken stop) =>
        Ground.ForRoutes(Math.Max(1, centres.Length), stop).Vacancies(centres, outerRadius);

    public override SampledGround SampledGround(double places, int count) =>
        new GraphGround(Ground.Graph(count, default), Math.Sqrt(Domain.Region.Area / places));

    public override ArrivalFinder Arrivals(int count, bool forVerifier) =>
        forVerifier
            ? new NetworkArrivals(SmoothlyMergedNetwork(count), ArrivalCare.Full, IsSmooth, () => Network(count))
            : new NetworkArrivals(CoarseNetwork(count), ArrivalCare.Quick, IsSmooth, () => CoarseNetwork(count));

    /// <summary>Whether the speed has neither jumps nor kinks, so that paths can be found to many digits.</summary>
    protected virtual bool IsSmooth => true;

    protected override TravelBounds TravelBounds =>
        new(Integrator.SlownessAtMost, paths.Value.Time, paths.Value.Barriers);

    public override PathSpace Paths => paths.Value;

    public override SearchGround Ground => ground.Value;

    protected WaveRoutes Routes(int count, RouteTuning tuning) => new(Domain, Grids.For(count, tuning.Grid), tuning);

    protected PolishConstraints RouteConstraints(int count, RouteTuning tuning, double spare = 0) =>
        new RouteConstraints(Domain, new(() => Confined(Routes(count, tuning), count, RouteCare.Close)), spare);

    /// <summary>
    /// Routes that keep to the region: the free ones, unless one that matters leaves it, and then those of a network.
    /// </summary>
    protected RouteFinder Confined(WaveRoutes free, int count, RouteCare care) =>
        paths.Value.Barriers is null
            ? free
            : new ConfinedRoutes(free, paths.Value, new(() => new(Network(count), care)));

    protected BlockNetwork Network(int count) => networksByOctave[Octave(BlocksPerCircle * count / LeastBlocks)];

    protected BlockNetwork CoarseNetwork(int count) =>
        coarseNetworksByOctave[Octave(BlocksPerCircle * count / LeastBlocks)];

    /// <summary>The measurement that holds under any speed.</summary>
    protected Measurer NetworkMeasurer(int count)
    {
        var routes = new NetworkRoutes(Network(count), RouteCare.Full);
        var contacts = new ContactTolerance(Slack: ContactSlack, Reach: NetworkReach, Errors: ContactErrors);
        return new WaveMeasurer(Domain, routes, new(() => Grids.For(count, IterationGrid)), contacts)
        {
            LeastSlack = NetworkReach,
        };
    }

    private static int Octave(double factor) => (int)Math.Max(0, Math.Ceiling(Math.Log2(factor)));

    /// <summary>The verifier's network, with a fine raster's cells merged.</summary>
    private BlockNetwork Coarsened(int octave)
    {
        var blocks = Blocks(Math.ScaleB(LeastBlocks, octave), MostBlockSurplus);
        return blocks.Count < FineBlocks(octave).Count ? new(paths.Value, blocks) : networksByOctave[octave];
    }

    protected BlockNetwork SmoothlyMergedNetwork(int count) =>
        mergedNetworksByOctave[Octave(BlocksPerCircle * count / LeastBlocks)];

    /// <summary>The verifier's network, with a large raster's cells merged as far as the speed is smooth.</summary>
    private BlockNetwork SmoothlyMerged(int octave)
    {
        var fine = FineBlocks(octave);
        var enough = Math.Max(MostUnmergedBlocks, Math.ScaleB(LeastBlocks, octave));
        var across = (int)Math.Min(Math.Sqrt(fine.Count / enough), Domain.SmoothLength / fine.Side);
        return across > 1 ? new(paths.Value, fine.Merged(across)) : networksByOctave[octave];
    }

    private Blocks FineBlocks(int octave) => Blocks(Math.ScaleB(LeastBlocks, octave), double.PositiveInfinity);

    private Blocks Blocks(double inRegion, double mostTimesWanted)
    {
        var wanted = Math.Min(
            inRegion * Domain.Paths.Area / Domain.Region.Area,
            Math.Max(inRegion, MostSurroundingBlocks)
        );
        return Integrator.Blocks(Domain.Paths, wanted, mostTimesWanted * wanted);
    }
}
