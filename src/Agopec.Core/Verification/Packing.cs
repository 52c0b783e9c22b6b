using Agopec.Core.Verification;

namespace Agopec;

/// <summary>
/// Centres, and what the verifier measured from them. Circles are numbered from 0, in the order of the centres.
/// </summary>
public sealed record Packing
{
    private readonly Figure figure = Figure.PackingRadius;

    /// <summary>The measured value, unless it is <see cref="Radius"/>.</summary>
    private readonly double? otherValue;

    internal Packing() { }

    /// <summary>The centres, in the problem's coordinates.</summary>
    public IReadOnlyList<Point> Centers { get; internal init; } = [];

    /// <summary>
    /// The largest radius that the centres allow. It is negative if they do not even keep the gap or the margin. For a
    /// covering it is the radius within which every point of the region is reached. Where sizes are given, it is the
    /// largest.
    /// </summary>
    public double Radius { get; internal init; }

    /// <summary>
    /// For points: the least distance from one to another, or to a fixed one. The radius is half of it, less the gap.
    /// </summary>
    public double? Spacing { get; internal init; }

    /// <summary>For a covering: the point of the region that is reached last.</summary>
    public Point? Farthest { get; internal init; }

    /// <summary>
    /// A place outside the region on the path that decides the radius; null if that path keeps inside.
    /// </summary>
    internal Point? Excursion { get; init; }

    /// <summary>For a least container: the diameter, the side or the height that these centres need.</summary>
    public double? Size => Measured.As(Figure.Size);

    /// <summary>
    /// For a list of sizes in a given container: the factor by which all circles could grow. They fit if it is at least
    /// 1.
    /// </summary>
    public double? Scale => Measured.As(Figure.Scale);

    /// <summary>For rows and for ellipses: their direction, in degrees clockwise from north.</summary>
    public double? Bearing { get; internal init; }

    /// <summary>The demand that these centres and the fixed ones reach together. It is never overstated.</summary>
    public double? Reached => Measured.As(Figure.Reached);

    /// <summary>The demand that the fixed centres reach alone.</summary>
    public double? ReachedBefore { get; internal init; }

    /// <summary>For each centre, the demand that would be lost without it; none if there is no demand.</summary>
    public IReadOnlyList<double> Gains { get; internal init; } = [];

    /// <summary>The demand that lies where no path goes.</summary>
    internal double? Unreachable { get; init; }

    /// <summary>What the verifier measured, by which answers are compared.</summary>
    internal Measurement Measured
    {
        get => new(figure, otherValue ?? Radius);
        init => (figure, otherValue) = (value.Figure, value.Figure.IsRadius ? null : value.Value);
    }

    /// <summary>
    /// An estimate of the relative error of <see cref="Radius"/>, <see cref="Size"/> or <see cref="Scale"/>.
    /// </summary>
    public double Accuracy { get; internal init; }

    /// <summary>
    /// The share of the container's plain area that the circles cover. For a covering it is n·π·radius² over the
    /// region's area, both measured in travel time. With demand it is the share that is reached.
    /// </summary>
    public double Density { get; internal init; }

    /// <summary>The share of the container's plain area that the holes cover.</summary>
    public double BarrierDensity { get; internal init; }

    /// <summary>The pairs of circles that touch.</summary>
    public IReadOnlyList<(int First, int Second)> Contacts { get; internal init; } = [];

    /// <summary>The circles that touch the boundary.</summary>
    public IReadOnlyList<int> BoundaryContacts { get; internal init; } = [];

    /// <summary>The circles that their contacts do not hold in place.</summary>
    public IReadOnlyList<int> Rattlers { get; internal init; } = [];
}
