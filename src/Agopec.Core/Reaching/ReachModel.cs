using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Ground;
using Agopec.Core.Verification.Reach;

namespace Agopec.Core.Reaching;

/// <summary>
/// What all runs that reach one demand share. None of it depends on the count, so a sweep's rows share it too.
/// </summary>
internal sealed class ReachModel
{
    /// <summary>
    /// The table has at least this many sites where they may stand anywhere, so that most counts find enough.
    /// </summary>
    private const int LeastSites = 100;

    private readonly Domain domain;
    private readonly Lazy<Catchments> catchments;
    private readonly Lazy<Reacher> reacher;
    private readonly Lazy<CandidateSites> candidates;
    private readonly Lazy<ReachTable> table;
    private readonly Lazy<ReachTable?> generousTable;

    public ReachModel(Metric metric)
    {
        domain = metric.Domain;
        catchments = new(() => Catchments.For(metric));
        reacher = new(() => metric.Ground is { } ground ? OnGraph(ground) : new StraightReacher(domain));
        candidates = new(() => new(domain, Reacher));
        table = new(() => new(Candidates.ForSearch(LeastSites), Reacher, Reacher.SearchLimit, Demand.Weights));
        generousTable = new(Generous);
    }

    public ChartedDemand Demand => domain.Demand!;

    /// <summary>The verifier's side, which shares nothing else with the search.</summary>
    public Catchments Catchments => catchments.Value;

    public Reacher Reacher => reacher.Value;

    public CandidateSites Candidates => candidates.Value;

    /// <summary>The search's table.</summary>
    public ReachTable Table => table.Value;

    /// <summary>No choice of sites, however many, reaches more than this.</summary>
    public double Reachable =>
        Math.Min(
            Demand.Given.WeightOf(place => Demand.IsOnPaths[place]),
            generousTable.Value?.Reachable * (1 + 1e-11) ?? double.PositiveInfinity
        );

    /// <summary>About how many sites would reach every place. It sets how fine the graph is.</summary>
    private int CoveringCount =>
        (int)Math.Clamp(domain.TimeArea / (Math.PI * Demand.Within * Demand.Within), 1, Limits.CoveringCircles);

    /// <summary>No choice of so many sites reaches more than this.</summary>
    public double MostReached(int count)
    {
        var most = Math.Min(
            Reachable,
            generousTable.Value is { } generous ? new LagrangianBound(generous).Most(count) : double.PositiveInfinity
        );
        return Array.TrueForAll(Demand.Weights, double.IsInteger) ? Math.Floor(most) : most;
    }

    /// <summary>No fewer sites than this reach so much.</summary>
    public int LeastCount(double needed) =>
        generousTable.Value is { } generous ? new LagrangianBound(generous).LeastCount(needed) : 0;

    /// <summary>
    /// The first answer waits for both the graph and the verifier's grid. So a second thread makes the grid, and then
    /// helps to link the graph.
    /// </summary>
    private GraphReacher OnGraph(SearchGround ground)
    {
        Parallel.Invoke(
            () => ground.Graph(CoveringCount, default),
            () => _ = (Catchments.OfFixed, ground.Graph(CoveringCount, default))
        );
        return new(ground.Graph(CoveringCount, default));
    }

    /// <summary>
    /// A table in which some site's row holds all that any allowed centre reaches; null if there can be none. Where
    /// centres stand anywhere, a row is what is reached from anywhere in a block of the lattice.
    /// </summary>
    private ReachTable? Generous()
    {
        if (domain.Sites.Area is not var (area, _))
            return Candidates.HoldsAllGiven
                ? new(domain.Sites.Points, Reacher, Reacher.GenerousLimit, Demand.Weights)
                : null;

        var around = area.Bounds.Union(Box.Around(Demand.Places)).Grown(Candidates.Step);
        var mayWrap =
            domain.Problem.Crs == Crs.Wgs84 && around.Grown(Reacher.TypicalReach).Width > domain.Chart.Offset / 2;
        if (!domain.PathsAreStraight || mayWrap)
            return null;

        var speed = domain.Problem.Speed.Value;
        var limit = Reacher.GenerousLimit + Candidates.Step / Math.Sqrt(2) / domain.Chart.LeastScale(around) / speed;
        var reach = Reacher.GenerousLimit * speed * domain.Chart.GreatestScale(around);
        return new(Candidates.BlockMiddles(reach), Reacher, limit, Demand.Weights);
    }
}
