using Agopec.Core.Problems;
using Agopec.Core.Search.Paper;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// First layouts for a search: random centres spread by the paper's iterations, lattices, or a given packing made to
/// the right count.
/// </summary>
internal sealed class Starts(
    Springs springs,
    int count,
    StartTuning tuning,
    Lazy<PaperIteration> iteration,
    Func<SeededRandom, Lattice> drawLattice
)
{
    /// <summary>In radii: the height of the bands in which centres are ordered.</summary>
    private const double BandHeight = 4;

    /// <summary>In radii: how far apart two rings lie, whose circles are not in step.</summary>
    private const double RingPitch = 1.85;

    /// <summary>A lattice's sites may differ from the count by this share.</summary>
    private const double MiscountShare = 0.05;

    /// <summary>A large lattice may differ by only this share, and <see cref="MiscountSites"/> more.</summary>
    private const double LargeMiscountShare = 0.01;

    /// <summary>See <see cref="LargeMiscountShare"/>.</summary>
    private const double MiscountSites = 30;

    /// <summary>In radii: the randomness in which sites are dropped along a line.</summary>
    private const double LineBlur = 2;

    /// <summary>In radii: the randomness in which sites are dropped along the walls.</summary>
    private const double WallBlur = 0.2;

    private readonly Domain domain = springs.Domain;
    private readonly Vacancies vacancies = new(springs.Domain, springs.Boundary);

    /// <summary>The most by which a lattice's sites are meant to differ from the count: a few percent.</summary>
    private double LargestMiscount => Math.Min(MiscountShare * count, MiscountSites + LargeMiscountShare * count);

    /// <summary>Step 1 of AGOPEC-MCD, and then a few of its iterations.</summary>
    public Point[] Random(SeededRandom random, int iterations, CancellationToken stop)
    {
        Point[] centres = [.. Enumerable.Range(0, count).Select(_ => domain.RandomPoint(random))];
        for (var k = 0; k < iterations; k++)
            iteration.Value.Apply(centres, stop);
        return centres;
    }

    /// <summary>
    /// A lattice with a few sites too few or too many, made to the count; null where no lattice suits. A
    /// <paramref name="full"/> one is never short of sites, so it is a fair packing as it stands.
    /// </summary>
    public Point[]? OnLattice(SeededRandom random, double radius, bool full)
    {
        var lattice = drawLattice(random);
        if (!lattice.IsAffordable(radius))
            return null;

        var miscount = random.Next() * random.Next() * LargestMiscount;
        var surplus = 0;
        if (!full)
            surplus = random.Chance(0.5) ? -random.Below(3 + (int)(miscount / 2)) : (int)miscount;
        return ResizedIfNear(lattice.About(Math.Max(1, count + surplus), radius, random), radius, random);
    }

    /// <summary>
    /// Two lattices that meet along a random line, so that each can follow a wall of its own; null where none suits.
    /// </summary>
    public Point[]? InGrains(SeededRandom random, double radius)
    {
        var first = drawLattice(random);
        var second = drawLattice(random);
        if (!first.IsAffordable(radius) || !second.IsAffordable(radius))
            return null;

        var through = 0.5 * (domain.RandomPoint(random) + domain.RandomPoint(random));
        var across = random.InDisc().Unit;
        var clearance = random.Within(Lattice.WallClearance);
        var closest = random.Within(tuning.GrainSeam) * radius;
        var sites = Joined(
            first.Touching(radius, clearance),
            second.Touching(radius, clearance),
            through,
            across,
            closest
        );
        return ResizedIfNear(sites, radius, random);
    }

    /// <summary>
    /// The first sites on one side of a line, and the second on the other, less any that come closer than
    /// <paramref name="closest"/> to one of the first.
    /// </summary>
    public List<Point> Joined(List<Point> first, IEnumerable<Point> second, Point through, Point across, double closest)
    {
        var sites = first.FindAll(site => Beyond(site) < 0);
        var seam = sites.FindAll(site => Beyond(site) > -closest);
        sites.AddRange(second.Where(site => Beyond(site) >= closest || (Beyond(site) >= 0 && ClearsSeam(site))));
        return sites;

        double Beyond(Point site) => (site - through).Dot(across) * domain.SlownessAt(site);

        bool ClearsSeam(Point site) =>
            seam.TrueForAll(other => (other - site).Length * domain.SlownessAt(site) >= closest);
    }

    /// <summary>
    /// A <see cref="CornerBlock"/> and its two grains, in a region that is nearly a rectangle; null where that does not
    /// suit.
    /// </summary>
    public Point[]? FromCorner(SeededRandom random, double radius)
    {
        var (corner, axis) = domain.Region.LongEdges.Draw(random);
        var inset = domain.Clearance(radius) * domain.TypicalSpeed;
        var step = 2 * radius * domain.TypicalSpeed * axis;
        var block = new CornerBlock(corner + inset * (axis + axis.Left), step, 1 + random.Below(tuning.MostBlockRows));
        var steps = (int)Math.Min(count, domain.Region.Bounds.Size / step.Length);
        var clearance = domain.Clearance(random.Within(Lattice.WallClearance) * radius) * domain.TypicalSpeed;

        var across = (axis.Left - axis + tuning.SeamTilt * random.InDisc()).Unit;
        var grains = Joined(
            [.. block.Grain(alongFirstWall: true, steps).Where(IsClear)],
            block.Grain(alongFirstWall: false, steps).Where(IsClear),
            block.Tip,
            across,
            random.Within(tuning.GrainSeam) * radius
        );
        return ResizedIfNear([.. block.Sites(), .. grains], radius, random);

        bool IsClear(Point site) => springs.Boundary.Contains(site) && springs.Boundary.Distance(site) >= clearance;
    }

    /// <summary>Rings along the wall of a round container, about a lattice; null where that does not suit.</summary>
    public Point[]? InRings(SeededRandom random, double radius)
    {
        if (domain.Region.RoundContainer is not { } disc)
            return null;
        var length = radius * domain.TypicalSpeed;
        var reach = disc.Radius - domain.Clearance(radius) * domain.TypicalSpeed;
        List<Point> sites = [];
        for (var rings = 1 + random.LowRank(tuning.MostRings); rings > 0 && reach > length; rings--)
        {
            sites.AddRange(Ring(disc.Centre, reach, length, random));
            reach -= RingPitch * length;
        }
        var core = reach + (RingPitch - random.Within(tuning.GrainSeam)) * length;
        sites.AddRange(drawLattice(random).Touching(radius, 0).Where(site => (site - disc.Centre).Length < core));
        return ResizedIfNear(sites, radius, random);
    }

    /// <summary>Drops surplus centres, or fills the largest vacancies. Centres outside the region go first.</summary>
    public Point[] Resized(IEnumerable<Point> given, double radius, SeededRandom random)
    {
        var sites = given.Where(domain.Region.Boundary.Contains).ToList();
        if (sites.Count > count)
            sites = WithoutSurplus(sites, radius, random);
        while (sites.Count < count)
        {
            // The vacancies are found afresh each time the layout has grown by an eighth.
            var missing = Math.Min(count - sites.Count, sites.Count / 8 + 1);
            vacancies.Find([.. sites], radius, missing + 8, random);
            sites.AddRange(Enumerable.Range(0, Math.Min(missing, vacancies.Count)).Select(rank => vacancies[rank]));
        }

        return [.. sites];
    }

    /// <summary>
    /// The centres, each nudged off any symmetry that could trap them, and ordered so that neighbours are near in
    /// memory.
    /// </summary>
    public Point[] Jittered(Point[] centres, double radius, SeededRandom random)
    {
        var band = BandHeight * radius * domain.TypicalSpeed;
        return [.. centres.Select(Nudged).OrderBy(centre => (Math.Floor(centre.Y / band), centre.X))];

        Point Nudged(Point centre)
        {
            var moved = centre + tuning.Jitter * radius / domain.SlownessAt(centre) * random.InDisc();
            return domain.Region.Boundary.Contains(moved) ? moved : centre;
        }
    }

    /// <summary>
    /// Circles that touch one another around a ring. It is stepped out with no sines, so that all machines agree.
    /// </summary>
    private static IEnumerable<Point> Ring(Point centre, double reach, double length, SeededRandom random)
    {
        var circles = (int)(Math.PI * reach / length);
        var half = Math.PI / circles;
        var halfTurn = new Point(1, half + half * half * half / 3).Unit;
        var spoke = reach * random.InDisc().Unit;
        for (var k = 0; k < circles; k++)
        {
            yield return centre + spoke;
            spoke = spoke.Turned(halfTurn).Turned(halfTurn);
        }
    }

    /// <summary>
    /// Where the vacancies are left decides which rows can slip: anywhere, along a line, or, half the time, by the
    /// walls.
    /// </summary>
    private List<Point> WithoutSurplus(List<Point> sites, double radius, SeededRandom random)
    {
        var through = domain.RandomPoint(random);
        var across = random.InDisc().Unit;
        Converter<Point, double> worthKeeping = random.Below(4) switch
        {
            0 => _ => random.Next(),
            1 => site => InRadii(Math.Abs((site - through).Dot(across)), site) + LineBlur * random.Next(),
            _ => site => InRadii(springs.Boundary.Distance(site), site) + WallBlur * random.Next(),
        };
        var worth = sites.ConvertAll(worthKeeping);
        var kept = Enumerable.Range(0, sites.Count).OrderByDescending(site => worth[site]).Take(count);
        return [.. kept.Order().Select(site => sites[site])];

        double InRadii(double length, Point at) => length * domain.SlownessAt(at) / radius;
    }

    private Point[]? ResizedIfNear(List<Point> sites, double radius, SeededRandom random)
    {
        var isNear =
            sites.Count >= tuning.UsefulSites.Low * count && sites.Count <= tuning.UsefulSites.High * count + 3;
        return isNear ? Resized(sites, radius, random) : null;
    }
}
