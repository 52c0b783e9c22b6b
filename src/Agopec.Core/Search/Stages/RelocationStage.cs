using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// The choice of sites under a varying speed: farthest points, spread by <see cref="Relocation"/>, for the polish to
/// take off the network's nodes.
/// </summary>
internal sealed class RelocationStage(SiteNetwork network, PolishTuning polish, int count, double effort) : SiteStage
{
    /// <summary>The work of a run at <see cref="ReferenceCount"/> circles, for each unit of effort.</summary>
    private const double Budget = 2e7;

    /// <summary>Below this count the work grows with the count, and above it with its root.</summary>
    private const double ReferenceCount = 20;

    /// <summary>
    /// In a network with more nodes than this the work goes with the nodes, since each move's cost does.
    /// </summary>
    private const double ReferenceNodes = 72_000;

    /// <summary>The most work between two checkpoints. The weights begin anew in each step.</summary>
    private const long WorkPerStep = 60_000_000;

    /// <summary>
    /// The share by which the network may overstate a time. A layout with this much to spare needs no polish to fit.
    /// </summary>
    private const double NetworkError = 0.04;

    /// <summary>The share of that work which each count gets, when the problem asks how many fit.</summary>
    private const double CountingShare = 0.2;

    /// <summary>
    /// The share of the work that may go without a gain. More finds rarer layouts, and leaves fewer runs.
    /// </summary>
    private const double PatienceShare = 0.2;

    private readonly Domain domain = network.Domain;

    /// <summary>The outer radius, by the network's times, at which it stops.</summary>
    private double Enough { get; init; } = double.MaxValue;

    /// <summary>The share of a run's work that it gets.</summary>
    private double BudgetShare { get; init; } = 1;

    /// <summary>Whether it packs one of several counts at a given radius.</summary>
    private bool IsCounting => Enough < double.MaxValue;

    /// <summary>How many times the reference's work this problem is given.</summary>
    private double Size
    {
        get
        {
            var circles = count / ReferenceCount;
            var nodes = Math.Max(1, network.Places.Length / ReferenceNodes);
            return circles < 1 ? circles * nodes : Math.Max(Math.Sqrt(circles), nodes);
        }
    }

    public static RelocationStage ForCount(SiteNetwork network, PolishTuning polish, int count, double effort) =>
        new(network, polish, count, effort);

    /// <summary>One of the several counts that a run tries at a given outer radius.</summary>
    public static RelocationStage AtRadius(
        SiteNetwork network,
        PolishTuning polish,
        double outerRadius,
        int count,
        double effort
    ) => new(network, polish, count, effort) { Enough = outerRadius * (1 + NetworkError), BudgetShare = CountingShare };

    /// <summary>From the boundary inwards, or from the depths of slow ground outwards, whichever holds more.</summary>
    public override Point[] Greedy(double outerRadius)
    {
        var needed = outerRadius * (1 + NetworkError);
        int[] roomy =
        [
            .. Enumerable.Range(0, network.Places.Length).Where(node => network.LargestRadii[node] >= needed),
        ];
        var inwards = TakenInTurn(roomy.OrderBy(node => network.LargestRadii[node]), needed);
        var depths = TimesFromFastGround();
        var outwards = TakenInTurn(roomy.OrderByDescending(node => depths[node]), needed);
        return outwards.Length > inwards.Length ? outwards : inwards;
    }

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var (start, radius) = FarthestPoints(state.Leader?.Centres ?? state.Given ?? [], random, stop);
        if (state.Leader is null)
        {
            var first = LayoutOf(start, radius, random);
            return state with
            {
                Given = null,
                Leader = first,
                LengthScale = first.Radius,
                Candidate = IsCounting ? null : first.Centres,
            };
        }

        var budget = Budget * effort * Size * BudgetShare;
        var search = new Relocation(network, start, radius);
        var canMove = start.Length == count && radius is > 0 and < float.MaxValue;
        if (canMove)
            search.Search(
                (long)Math.Min(WorkPerStep, budget - state.Work),
                PatienceShare * budget,
                Enough,
                random,
                stop
            );

        var leader = LayoutOf(search.Best, search.BestRadius, random);
        state = state with { Leader = leader, LengthScale = leader.Radius, Work = state.Work + search.Work };

        // Verifying costs as much as the polish that follows, so a last layout is left to that unless it may fit.
        var goesOn = canMove && state.Work < budget && leader.Radius < Enough && !search.HasStalled;
        state = state with { Candidate = goesOn || IsCounting ? leader.Centres : null };
        return goesOn
            ? state
            : state.Entering(Stage.Polish) with
            {
                Polish = polish.From(leader.Centres, NetworkError / 4),
            };
    }

    private Point[] TakenInTurn(IEnumerable<int> nodes, double outerRadius)
    {
        var wave = new SiteWave(network);
        List<Point> centres = [];
        foreach (var node in nodes.Where(node => wave.Times[node] >= 2 * outerRadius))
        {
            centres.Add(network.Places[node]);
            wave.Offer(node, 0);
            wave.Run((float)(2 * outerRadius));
        }

        return [.. centres];
    }

    /// <summary>
    /// For each node, the time to the faster half of the ground. A circle deep in slow ground is small.
    /// </summary>
    private float[] TimesFromFastGround()
    {
        var slowness = Array.ConvertAll(network.Places, domain.SlownessAt);
        var median = slowness.Order().ElementAt(slowness.Length / 2);
        var wave = new SiteWave(network);
        for (var node = 0; node < slowness.Length; node++)
        {
            if (slowness[node] <= median)
                wave.Offer(node, 0);
        }

        wave.Run();
        return wave.Times;
    }

    /// <summary>If the sites are too few, random points make the count up.</summary>
    private Layout LayoutOf(int[] nodes, double radius, SeededRandom random)
    {
        var missing = Enumerable.Range(0, count - nodes.Length).Select(_ => domain.RandomPoint(random));
        return new(
            [.. nodes.Select(node => network.Places[node]), .. missing],
            radius is > 0 and < float.MaxValue ? radius : domain.TypicalRadius(count),
            0
        );
    }

    /// <summary>
    /// The sites beside the given centres, or a random one; then again and again the site with the most room.
    /// </summary>
    private (int[] Nodes, double Radius) FarthestPoints(Point[] given, SeededRandom random, CancellationToken stop)
    {
        var wave = new SiteWave(network);
        var sites = Enumerable
            .Range(0, network.Places.Length)
            .Where(node => network.LargestRadii[node] > float.NegativeInfinity)
            .ToList();
        var roomiest = new PriorityQueue<int, double>(
            sites.Select(node => (node, -(double)network.LargestRadii[node]))
        );
        List<int> chosen = [];
        var radius = double.MaxValue;
        var typical = Math.Min(
            domain.TypicalRadius(count),
            sites.Select(node => network.LargestRadii[node]).DefaultIfEmpty().Max()
        );
        var roomy = sites.FindAll(node => network.LargestRadii[node] >= typical);
        var first =
            given.Length > 0 || roomy.Count == 0
                ? given.Select(network.Beside).OfType<int>().Distinct()
                : [roomy[random.Below(roomy.Count)]];
        foreach (var node in first.Take(count))
            Choose(node);
        while (chosen.Count < count && roomiest.TryDequeue(out var node, out var promised))
        {
            if (RadiusAt(node) < -promised)
                roomiest.Enqueue(node, -RadiusAt(node));
            else if (wave.Times[node] > 0)
                Choose(node);
        }

        return ([.. chosen], radius);

        double RadiusAt(int node) => Math.Min(network.LargestRadii[node], wave.Times[node] / 2);

        void Choose(int node)
        {
            stop.ThrowIfCancellationRequested();
            radius = Math.Min(radius, RadiusAt(node));
            chosen.Add(node);
            wave.Offer(node, 0);
            wave.Run();
        }
    }
}
