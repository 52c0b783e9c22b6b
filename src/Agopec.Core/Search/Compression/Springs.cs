using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Soft circles under constant pressure p. With lengths in <see cref="Energy.Unit"/>s, so that R is near 1, the
/// enthalpy is H = Σ overlap² + w Σ (overlap with a wall)² − p·n·(R − 1), a function of the centres and of R. A metric
/// supplies the overlaps.
/// </summary>
/// <remarks>Circles past the movable ones are frozen.</remarks>
internal abstract unsafe class Springs(Domain domain, Boundary boundary) : Energy
{
    /// <summary>How many times stiffer a wall's spring is than a pair's.</summary>
    public const double WallWeight = 2;

    /// <summary>
    /// Circles whose centres may come within this share of their outer radius of a wall are held by the penalty.
    /// </summary>
    private const double ThinClearance = 0.5;

    /// <summary>How much further than touching the neighbour lists look.</summary>
    protected const double Skin = 0.8;

    private readonly AlignedVectors anchor = new();
    private readonly BoundaryPenalty penalty = new(domain, boundary);
    private bool isFenced;
    private double listedRadius;
    private bool listed;
    private bool radiusFree;

    /// <summary>Whether R stays as it was loaded, even if no circle is frozen.</summary>
    public bool HoldsRadius { get; set; }

    public BoundaryPenalty BoundaryPenalty => penalty;

    /// <summary>The pressure below which the metric's own error hides the differences between layouts.</summary>
    public virtual double LeastPressure => 0;

    /// <summary>In radii: a circle that is shaken by less than this is sure to stay in the region.</summary>
    public virtual double SafeShake => 0;

    public Domain Domain => domain;

    /// <summary>The region's boundary, less detail that is too fine to matter at this size of circle.</summary>
    public Boundary Boundary => domain.ConfinesOnlyCentres ? domain.Region.Boundary : boundary;

    public int Count { get; private set; }

    protected int Movable { get; private set; }

    /// <summary>Whether the metric is to supply the overlaps with walls.</summary>
    protected bool HasOwnWalls => !penalty.HasWalls;

    protected double OuterMargin { get; private set; }

    public sealed override void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables)
    {
        Count = centres.Length;
        Movable = movable;
        radiusFree = movable == centres.Length && !HoldsRadius;
        listed = false;
        Vectors = 2 * Lanes.For(Count + 2);
        ExtentStretch = Math.Sqrt(6.0 * Count);
        OuterMargin = domain.OuterMargin / Unit;
        variables.Reserve(Vectors);
        anchor.Reserve(Vectors);
        variables.Points[0] = new(extent / Unit * ExtentStretch, 0);
        ToVariables(centres, new(variables.Points + 1, Count));
        var hasThinWalls = domain.ConfinesOnlyCentres || (domain.PathsAreStraight && 1 + OuterMargin < ThinClearance);
        isFenced = hasThinWalls || domain.Fixed.Length > 0;
        var lengths = penalty.Begin(isFenced ? Count : 0, Unit, hasThinWalls);
        for (var circle = 0; circle < lengths.Length; circle++)
            lengths[circle] = Length(circle);
        new Span<Point>(variables.Points + 1 + Count, 4 * Vectors - 1 - Count).Fill(new(-1e12, -1e12));
    }

    public sealed override void Read(Wide* z, Span<Point> centres)
    {
        ToCentres(z, centres);
        penalty.Confine(centres);
    }

    [MethodImpl(Lanes.Kernel)]
    public sealed override double Evaluate(Wide* z, Wide* gradient)
    {
        var radius = *(double*)z / ExtentStretch;
        var drift = Wide.Zero;
        *anchor.Numbers = *(double*)z;
        for (Wide* now = z, then = anchor.Start, end = z + Vectors; now < end; now += 2, then += 2)
        {
            Wide even = now[0] - then[0];
            Wide odd = now[1] - then[1];
            drift = Vector512.MaxNative(
                drift,
                Vector512.MaxNative(Lanes.PairSums(even * even), Lanes.PairSums(odd * odd))
            );
        }

        var closing = 2 * Math.Sqrt(Lanes.Largest(drift)) + 2 * Math.Max(0, radius - listedRadius);
        if (!listed || closing > Skin)
        {
            listed = true;
            listedRadius = radius;
            new Span<Wide>(z, Vectors).CopyTo(anchor.First(Vectors));
            ListNeighbours(new((Point*)z + 1, Count), radius);
            if (isFenced)
                penalty.List(new((Point*)z + 1, Movable), radius, Skin);
        }

        var (energy, push) = Forces((Point*)z + 1, (Point*)gradient + 1, radius);
        if (isFenced)
        {
            var (fenceEnergy, fencePush) = penalty.Add(
                new((Point*)z + 1, Count),
                radius,
                new((Point*)gradient + 1, Count),
                []
            );
            energy += fenceEnergy;
            push += fencePush;
            Work += Movable;
        }

        new Span<Point>((Point*)gradient + 1 + Movable, Count - Movable).Clear();
        *(Point*)gradient = new(radiusFree ? (push - Pressure * Count) / ExtentStretch : 0, 0);
        return radiusFree ? energy - Pressure * Count * (radius - 1) : energy;
    }

    /// <summary>Adds to each circle the energy of its overlaps.</summary>
    public sealed override void Stress(Wide* z, Span<double> stress)
    {
        AddStress(z, stress);
        if (isFenced)
            penalty.Add(new((Point*)z + 1, Count), Extent(z) / Unit, new Point[Count], stress);
    }

    protected abstract void ToCentres(Wide* z, Span<Point> centres);

    protected abstract void AddStress(Wide* z, Span<double> stress);

    /// <summary>The chart's length of a unit of a circle's variables.</summary>
    protected abstract double Length(int circle);

    protected abstract void ToVariables(ReadOnlySpan<Point> centres, Span<Point> variables);

    protected abstract void ListNeighbours(ReadOnlySpan<Point> z, double radius);

    /// <summary>
    /// Writes the overlaps' gradient in the centres, and returns their energy and its derivative in R.
    /// </summary>
    protected abstract (double Energy, double Push) Forces(Point* z, Point* gradient, double radius);
}
