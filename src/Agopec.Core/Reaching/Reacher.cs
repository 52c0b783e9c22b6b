using Agopec.Core.Problems;

namespace Agopec.Core.Reaching;

/// <summary>
/// Replaces a list with the places of demand that a site on the chart reaches. Those that the fixed centres reach may
/// be among them. One thread at a time.
/// </summary>
internal delegate void RowFinder(Point site, List<int> found);

/// <summary>The search's own times from sites to demand. Shared between threads.</summary>
internal abstract class Reacher(Domain domain)
{
    protected Domain Domain => domain;

    protected ChartedDemand Demand { get; } = domain.Demand!;

    /// <summary>The usual distance on the chart that a site reaches.</summary>
    public double TypicalReach => Demand.Within * domain.TypicalSpeed;

    /// <summary>The limit by which the search goes.</summary>
    public virtual double SearchLimit => Demand.Within;

    /// <summary>A limit within which these times take in all that is truly reached.</summary>
    public abstract double GenerousLimit { get; }

    /// <summary>About how many nodes are visited to find a row, besides its places.</summary>
    public virtual double NodesPerRow => 0;

    public abstract RowFinder NewFinder(double limit);

    /// <summary>For each place of demand, whether the fixed centres reach it.</summary>
    public abstract bool[] ReachedByFixed(double limit);
}

/// <summary>
/// Times at a constant speed. On the globe they go by chords, which are a little shorter than geodesics.
/// </summary>
internal sealed class StraightReacher : Reacher
{
    /// <summary>The share by which the search lets a distance be over. The verifier allows more.</summary>
    private const double SearchRounding = 1e-10;

    /// <summary>A share that is above the verifier's allowance for rounding.</summary>
    private const double BoundRounding = 2e-9;

    /// <summary>In metres: the earth's least radius of curvature.</summary>
    private const double LeastCurvatureRadius = 6_335_000;

    private readonly GlobePlace middle;

    /// <summary>The demand in space; null in the plane.</summary>
    private readonly GlobePlace[]? inSpace;

    /// <summary>The demand in a plane in which no distance is longer than the true one.</summary>
    private readonly Point[] flat;

    public StraightReacher(Domain domain)
        : base(domain)
    {
        if (domain.Problem.Crs == Crs.Wgs84)
        {
            middle = GlobePlace.Of(domain.Chart, domain.Region.Bounds.Centre);
            inSpace = Array.ConvertAll(Demand.Places, place => GlobePlace.Of(domain.Chart, place));
        }

        flat = inSpace is null ? Demand.Places : Array.ConvertAll(inSpace, place => place.SeenAbove(middle));
    }

    public override double SearchLimit
    {
        get
        {
            var halfAngle = Math.Min(Math.PI / 2, Demand.Within * Speed / (2 * LeastCurvatureRadius));
            return Demand.Within * (1 + SearchRounding) * (inSpace is null ? 1 : Math.Sin(halfAngle) / halfAngle);
        }
    }

    public override double GenerousLimit => Demand.Within * (1 + BoundRounding);

    private double Speed => Domain.Problem.Speed.Value;

    public override RowFinder NewFinder(double limit)
    {
        var length = limit * Speed;
        var grid = new CellGrid();
        grid.Build(flat, length / 2);
        return (site, found) =>
        {
            found.Clear();
            if (inSpace is null)
            {
                found.AddRange(grid.Near(site, length));
                return;
            }

            var from = GlobePlace.Of(Domain.Chart, site);
            foreach (var place in grid.Near(from.SeenAbove(middle), length))
            {
                if (from.Chord(inSpace[place]) <= length)
                    found.Add(place);
            }
        };
    }

    public override bool[] ReachedByFixed(double limit)
    {
        var isReached = new bool[flat.Length];
        var find = NewFinder(limit);
        List<int> found = [];
        foreach (var centre in Domain.Fixed)
        {
            find(centre, found);
            found.ForEach(place => isReached[place] = true);
        }

        return isReached;
    }
}
