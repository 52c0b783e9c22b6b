using Agopec.Core.Problems;

namespace Agopec;

/// <summary>What a problem's coordinates mean.</summary>
public enum Crs
{
    /// <summary>Plain Cartesian coordinates, in any one unit.</summary>
    Plane,

    /// <summary>
    /// Longitude and latitude in degrees. Lengths are metres on the WGS 84 ellipsoid, and speeds are in m/s.
    /// </summary>
    Wgs84,
}

/// <summary>
/// A problem of packing, or of covering if <see cref="Cover"/> is set. Set one of <see cref="Count"/>,
/// <see cref="Radius"/>, <see cref="Spacing"/> and <see cref="Radii"/>. A container that is to be made least takes
/// <see cref="Radii"/>, or both <see cref="Count"/> and <see cref="Radius"/>.
/// </summary>
/// <param name="Container">What the circles must lie in.</param>
public sealed record Problem(Shape Container)
{
    /// <summary>Why some problems cannot be swept.</summary>
    internal const string NoSweep =
        "a sweep varies the number of equal circles in a given container, so it takes no list of sizes and no least container";

    /// <summary>What the circles must keep out of. Holes may overlap each other and the container's edge.</summary>
    public IReadOnlyList<Shape> Holes { get; init; } = [];

    /// <summary>The speed of travel; by default 1, which gives plain distance.</summary>
    public Speed Speed { get; init; } = Speed.Constant(1);

    /// <summary>How many circles to pack, with the largest radius.</summary>
    public int? Count { get; init; }

    /// <summary>The radius at which to pack as many circles as fit.</summary>
    public double? Radius { get; init; }

    /// <summary>
    /// The radii of circles that must all be placed. In a given container, the factor by which they could all grow is
    /// made largest.
    /// </summary>
    public IReadOnlyList<double> Radii { get; init; } = [];

    /// <summary>A name for each of <see cref="Radii"/>, which the outputs show; or none.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The distance at which to place as many points as fit. It implies <see cref="Points"/>.</summary>
    public double? Spacing { get; init; }

    /// <summary>
    /// Whether only the centres must lie in the region. They may stand on its boundary, or <see cref="Margin"/> from
    /// it. With <see cref="Count"/>, the least distance between them is made largest.
    /// </summary>
    public bool Points { get; init; }

    /// <summary>
    /// Whether the circles must cover the region, so that every point of it is within the radius of a centre. With
    /// <see cref="Count"/> the radius is made least, and with <see cref="Radius"/> the count.
    /// </summary>
    public bool Cover { get; init; }

    /// <summary>The area in which a covering's centres may stand; by default the region.</summary>
    public Shape? Sites { get; init; }

    /// <summary>In place of <see cref="Sites"/>, the only points at which a covering's centres may stand.</summary>
    public IReadOnlyList<Point> SitePoints { get; init; } = [];

    /// <summary>
    /// Centres that stand already, anywhere. They never move and are not counted. In a packing, new centres keep from
    /// them what they keep from each other; in a covering, they cover too.
    /// </summary>
    public IReadOnlyList<Point> Fixed { get; init; } = [];

    /// <summary>Centres are at least twice the radius plus this apart.</summary>
    public double Gap { get; init; }

    /// <summary>Centres are at least the radius plus this from the boundary.</summary>
    public double Margin { get; init; }

    /// <summary>What the coordinates mean.</summary>
    public Crs Crs { get; init; }

    /// <summary>The coordinate system, if it is known and is not WGS 84: an EPSG code, or well-known text.</summary>
    internal string? System { get; init; }

    /// <summary>The unit of plane coordinates, if it is known.</summary>
    internal LengthUnit? PlaneUnit { get; init; }

    /// <summary>The unit of lengths on the ground, if it is known.</summary>
    internal LengthUnit? Unit => Crs == Crs.Wgs84 ? LengthUnit.Metre : PlaneUnit;

    /// <summary>Whether distances are known to be in seconds. A cost has no unit that is known.</summary>
    internal bool IsInSeconds =>
        !Speed.IsPlain
        && (Speed.Meaning == RasterMeaning.Elevation || (Crs == Crs.Wgs84 && Speed.Meaning == RasterMeaning.Speed));

    /// <summary>The symbol of the unit of radii, spacings and gaps; null if it is not known.</summary>
    internal string? DistanceUnit => IsInSeconds ? "s" : (Speed.IsPlain ? Unit?.Symbol : null);

    internal Goal Goal =>
        Container.Least is not null ? Goal.Enclose
        : Radii.Count > 0 ? Goal.Fit
        : Cover ? Goal.Cover
        : Goal.Pack;

    /// <summary>Each circle's radius, if all are given; else none.</summary>
    internal IReadOnlyList<double> Sizes =>
        this is { Container.Least: not null, Count: > 0 and var count, Radius: { } radius }
            ? [.. Enumerable.Repeat(radius, count)]
            : Radii;

    /// <summary>How many circles there are, if that is given.</summary>
    internal int? CircleCount => Radii.Count > 0 ? Radii.Count : Count;

    /// <summary>A size that its least container cannot be below; null if its container is given.</summary>
    internal double? LeastSize => Container.Least is { } least ? CircleList.LeastSize(this, least) : null;

    /// <summary>The container; or, for one that is to be made least, its shape at <see cref="LeastSize"/>.</summary>
    internal Shape Frame => Container.Least?.At(LeastSize!.Value) ?? Container;

    internal bool HasPoints => Points || Spacing is not null;

    /// <summary>
    /// Whether circles may reach beyond the region, as those around points and those of a covering do.
    /// </summary>
    internal bool CirclesMayOverhang => HasPoints || Cover;

    /// <summary>
    /// When the problem asks how many fit: the radius that they must reach. A point's is half its spacing, less the
    /// gap.
    /// </summary>
    internal double? WantedRadius => Container.Least is null ? Radius ?? (Spacing - Gap) / 2 : null;

    /// <summary>The least distance between points that reach this radius; null for circles.</summary>
    internal double? SpacingAt(double? radius) => HasPoints ? 2 * radius + Gap : null;

    /// <summary>Refuses numbers that make no sense. Geometry and speed are checked when a domain is built.</summary>
    internal void RequireSoundNumbers()
    {
        if (Count is not null && Radius is not null && Container.Least is null)
            throw new InputException("give either n or radius, not both", "n");
        if (Spacing is not null && (Count is not null || Radius is not null))
            throw new InputException("give spacing in place of n or radius, not beside them", "spacing");
        if (Spacing is { } spacing && !(spacing > Gap && spacing <= Limits.Magnitude))
            throw new InputException(Invariant($"the spacing must be a number above {Gap}, not {Spacing}"), "spacing");
        Limits.Require(Fixed.Count, Limits.Circles, "fixed centres", "fixed");
        if (Fixed.Any(centre => !(centre.Length <= Limits.Magnitude)))
            throw new InputException("a coordinate is not a number within the limit of ±1e15", "fixed");
        if (Count < 1)
            throw new InputException($"the number of circles must be at least 1, not {Count}", "n");
        Limits.Require(Count ?? 0, Limits.Circles, "circles", "n");
        Limits.Require(Holes.Count, Limits.Holes, "holes", "holes");
        Limits.Require(
            Holes.Append(Container).Sum(shape => (double)(shape.Polygons?.NumPoints ?? 0)),
            Limits.Vertices + Limits.Holes,
            "vertices",
            "holes"
        );
        if (Radius is not (null or > 0 and <= Limits.Magnitude))
            throw new InputException(Invariant($"the radius must be a positive number, not {Radius}"), "radius");
        foreach (var (value, key) in new[] { (Gap, "gap"), (Margin, "margin") })
        {
            if (value is not (>= 0 and <= Limits.Magnitude))
                throw new InputException(Invariant($"the {key} must be zero or a positive number, not {value}"), key);
        }
        CircleList.RequireSound(this);
        RequireSoundCovering();
    }

    /// <summary>The same region with another question, if one is given.</summary>
    internal Problem Asking(long? count, double? radius, double? spacing = null)
    {
        Limits.Require(count ?? 0, Limits.Circles, "circles", "n");

        // A least container takes both a count and a radius, so one does not replace the other.
        var kept = Container.Least is null ? null : this;
        var asked =
            count is null && radius is null && spacing is null
                ? this
                : this with
                {
                    Count = count is null ? kept?.Count : (int)Math.Max(count.Value, int.MinValue),
                    Radius = radius ?? kept?.Radius,
                    Spacing = spacing,
                    Points = spacing is null ? HasPoints : Points,
                };
        asked.RequireSoundNumbers();
        return asked;
    }

    /// <summary>The same circles in its least container at this size; the problem itself if there is no size.</summary>
    internal Problem SizedTo(double? size) =>
        Container.Least is { } least && size is { } given
            ? this with
            {
                Container = least.At(given),
                Radii = Sizes,
                Count = null,
                Radius = null,
            }
            : this;

    /// <summary>Refuses a sweep of a problem that has no count to vary.</summary>
    internal void RequireSweepable()
    {
        if (Radii.Count > 0 || Container.Least is not null)
            throw new InputException(NoSweep);
    }

    internal void RequireQuestion()
    {
        if (CircleCount is null && WantedRadius is null)
        {
            throw new InputException(
                "say how many to place (n), how large they are (radius), or how far apart (spacing)",
                "n"
            );
        }
    }

    private void RequireSoundCovering()
    {
        if (!Cover)
        {
            if (Sites is not null || SitePoints.Count > 0)
                throw new InputException("sites are for a covering; in a packing, the container is the site", "sites");
            return;
        }

        (string Key, bool IsGiven)[] ofPacking =
        [
            ("gap", Gap > 0),
            ("margin", Margin > 0),
            ("spacing", Spacing is not null),
            ("points", Points),
        ];
        foreach (var (key, _) in ofPacking.Where(each => each.IsGiven))
            throw new InputException("this means nothing in a covering; leave it out", key);
        Limits.Require(Count ?? 0, Limits.CoveringCircles, "circles in a covering", "n");
        Limits.Require(SitePoints.Count, Limits.Circles, "sites", "sites");
        Limits.Require(Sites?.Polygons?.NumPoints ?? 0, Limits.Vertices, "vertices", "sites");
        if (Sites is not null && SitePoints.Count > 0)
            throw new InputException("give either an area or points, not both", "sites");
        if (SitePoints.Any(site => !(site.Length <= Limits.Magnitude)))
            throw new InputException("a coordinate is not a number within the limit of ±1e15", "sites");
    }
}
