using Agopec.Core.Search.Compression;

namespace Agopec.Core.Sizes.Soft;

/// <summary>
/// Basin hopping with Metropolis's rule on soft circles of several sizes. A layout holds the largest circles of the
/// list, in falling order. In a large layout, each hop moves only a patch.
/// </summary>
internal sealed class SwapAnnealer(SoftWalls walls, double[] sizes)
{
    /// <summary>Up to this count every hop moves all circles.</summary>
    private const int WholeUpTo = 110;

    /// <summary>The circles that move in a patch.</summary>
    private const int PatchCircles = 36;

    /// <summary>The hops in one patch.</summary>
    private const int PatchHops = 100;

    /// <summary>Circles within this many units of a patch's are frozen around it.</summary>
    private const double FrozenReach = 1.5;

    /// <summary>A relaxation ends when the typical force is this share of the pressure.</summary>
    private const double Tolerance = 0.02;

    /// <summary>A hop's relaxation is looked at after each of these many steps.</summary>
    private const int StepsPerLook = 4;

    /// <summary>A hop is given up if this many times the last fall of its enthalpy would not be enough.</summary>
    private const double Patience = 2;

    /// <summary>
    /// What takes the place of <see cref="Patience"/> between hard walls, where the enthalpy falls more slowly.
    /// </summary>
    private const double HardPatience = 15;

    /// <summary>The most looks at one hop, after the first.</summary>
    private const int MostLooks = 60;

    /// <summary>The most steps of the minimiser on a whole layout.</summary>
    private const int RelaxingSteps = 400;

    private readonly Lbfgs<SizedSprings> minimiser = new(new(walls));

    /// <summary>
    /// The typical step from one size to the next, among the circles that a hop moves. With one size it is taken as 1.
    /// </summary>
    public double SizeStep { get; } =
        sizes[0] == sizes[^1]
            ? 1
            : (sizes[0] - sizes[^1])
                / (Math.Min(sizes.Distinct().Count(), sizes.Length > WholeUpTo ? PatchCircles : WholeUpTo) - 1);

    /// <summary>
    /// The scale at which hard walls take the circles. It is above their own, so that they leave the pockets that bound
    /// it.
    /// </summary>
    public double HardScale { get; set; }

    /// <summary>Whether a small layout among pockets keeps its extent from one spell of hops to the next.</summary>
    public bool IsSteady { get; set; }

    public SizedSprings Springs => minimiser.Energy;

    /// <summary>The whole layout at rest, with its extent.</summary>
    public Layout Relaxed(Point[] centres, double extent, CancellationToken stop)
    {
        Use(sizes, holdsExtent: false);
        minimiser.Load(centres, centres.Length, extent);
        minimiser.Descend(RelaxingSteps, Tolerance / 4, stop);
        return Settled(centres.Length);
    }

    /// <summary>
    /// Hops until this much work is done, and gives the layout that it ends with and the best that it met. There is no
    /// best where the extent is held and then released, since the enthalpies of two such spells cannot be compared.
    /// </summary>
    public (Layout Current, Layout? Leader) Hopped(
        Layout layout,
        double temperature,
        long work,
        SeededRandom random,
        CancellationToken stop
    )
    {
        if (layout.Centres.Length > WholeUpTo)
            return (Relaxed(HoppedInPatches(layout, temperature, work, random, stop), layout.Extent, stop), null);

        var (current, leader) = HoppedWhole(layout, temperature, work, random, stop);
        return walls.HasPockets && !IsSteady
            ? (Relaxed(current.Centres, current.Extent, stop), null)
            : (current, leader);
    }

    /// <summary>
    /// About −ln u for a uniform u, by square roots, since logarithms differ between maths libraries.
    /// </summary>
    private static double Exponential(SeededRandom random) =>
        8 * (1 / Math.Sqrt(Math.Sqrt(Math.Sqrt(1 - random.Next()))) - 1);

    private (Layout Current, Layout Leader) HoppedWhole(
        Layout layout,
        double temperature,
        long work,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var until = Springs.Work + work;
        var moves = new SizeMoves(walls, sizes, layout.Centres.Length, isWhole: true);
        var trial = new Point[layout.Centres.Length];
        Use(sizes, holdsExtent: walls.HasPockets);
        var leader = layout = AtRest(layout.Centres, trial.Length, layout.Extent, stop);
        while (Springs.Work < until)
        {
            layout = Hop(layout, trial, moves, trial.Length, temperature, random, stop);
            leader = layout.Enthalpy < leader.Enthalpy ? layout : leader;
        }
        return (layout, leader);
    }

    /// <summary>The centres after hops in one patch after another, at a fixed extent.</summary>
    private Point[] HoppedInPatches(
        Layout layout,
        double temperature,
        long work,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var centres = layout.Centres.ToArray();
        for (var until = Springs.Work + work; Springs.Work < until; )
        {
            var members = PatchAround(centres, centres[random.Below(centres.Length)], walls.Scale(layout.Extent));
            Use(Array.ConvertAll(members, circle => sizes[circle]), holdsExtent: true);
            var trial = Array.ConvertAll(members, circle => centres[circle]);
            var patch = AtRest(trial, PatchCircles, layout.Extent, stop);
            var moves = new SizeMoves(walls, Springs.Sizes, PatchCircles, isWhole: false);
            for (var hop = 0; hop < PatchHops; hop++)
                patch = Hop(patch, trial, moves, PatchCircles, temperature, random, stop);
            for (var member = 0; member < PatchCircles; member++)
                centres[members[member]] = patch.Centres[member];
        }
        return centres;
    }

    private Layout Hop(
        Layout layout,
        Point[] trial,
        SizeMoves moves,
        int movable,
        double temperature,
        SeededRandom random,
        CancellationToken stop
    )
    {
        layout.Centres.CopyTo(trial, 0);
        moves.Disturb(trial, layout.Extent, random);
        var allowed = layout.Enthalpy + temperature * Exponential(random);
        minimiser.Load(trial, movable, layout.Extent);
        var descent = new HopefulDescent(
            StepsPerLook,
            1 + MostLooks,
            walls.HasPockets ? HardPatience : Patience,
            Tolerance
        );
        return descent.Relax(minimiser, allowed, stop) <= allowed ? Settled(trial.Length) : layout;
    }

    /// <summary>The circles nearest to a place, in the order of the list, and then those around them.</summary>
    private int[] PatchAround(Point[] centres, Point middle, double scale)
    {
        var nearest = new PriorityQueue<int, double>();
        for (var circle = 0; circle < centres.Length; circle++)
        {
            nearest.Enqueue(circle, -Edge(circle));
            if (nearest.Count > PatchCircles)
                nearest.Dequeue();
        }

        int[] inner = [.. nearest.UnorderedItems.Select(item => item.Element).Order()];
        var reach = inner.Max(circle => Edge(circle) + 2 * Radius(circle)) + FrozenReach;
        var around = Enumerable
            .Range(0, centres.Length)
            .Where(circle => Edge(circle) < reach && Array.BinarySearch(inner, circle) < 0);
        return [.. inner, .. around.Where(circle => Array.Exists(inner, own => IsBeside(own, circle)))];

        double Radius(int circle) => scale * sizes[circle] + walls.HalfGap;

        double Edge(int circle) => (centres[circle] - middle).Length - Radius(circle);

        bool IsBeside(int one, int other) =>
            (centres[one] - centres[other]).Length < Radius(one) + Radius(other) + FrozenReach;
    }

    private void Use(double[] loadedSizes, bool holdsExtent)
    {
        (Springs.Sizes, Springs.HoldsExtent) = (loadedSizes, holdsExtent);
        walls.HardScale = holdsExtent ? HardScale : null;
    }

    private Layout AtRest(Point[] centres, int movable, double extent, CancellationToken stop)
    {
        minimiser.Load(centres, movable, extent);
        minimiser.Descend(MostLooks * StepsPerLook, Tolerance, stop);
        return Settled(centres.Length);
    }

    private Layout Settled(int count)
    {
        var centres = new Point[count];
        minimiser.Read(centres);
        return new(centres, minimiser.Extent, minimiser.Enthalpy);
    }
}
