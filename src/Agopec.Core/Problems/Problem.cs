using Agopec.Core.Problems;
using Agopec.Core.Questions;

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

/// <summary>Where the paths of points and coverings may go.</summary>
public enum PathExtent
{
    /// <summary>Straight at a constant speed. Else round holes and inner rings, over the whole raster or, under a
    /// formula, over the container's bounding box.</summary>
    Anywhere,

    /// <summary>Only inside the container and round its holes, at any speed.</summary>
    Region,
}

/// <summary>
/// A problem of packing, or of covering if <see cref="Cover"/> is set. Set one of <see cref="Count"/>,
/// <see cref="Radius"/>, <see cref="Spacing"/> and <see cref="Radii"/>. A container that is to be made least takes
/// <see cref="Radii"/>, or both <see cref="Count"/> and <see cref="Radius"/>.
/// </summary>
/// <param name="Container">What the circles must lie in.</param>
public sealed record Problem(Shape Container)
{
    /// <summary>What the circles must keep out of. Holes may overlap each other and the container's edge.</summary>
    public IReadOnlyList<Shape> Holes { get; init; } = [];

    /// <summary>The speed of travel; by default 1, which gives plain distance.</summary>
    public Speed Speed { get; init; } = Speed.Constant(1);

    /// <summary>Where paths may go. Those between packed circles always keep inside the container.</summary>
    public PathExtent Paths { get; init; }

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
    /// The spacing across the <see cref="Bearing"/>. <see cref="Spacing"/> is then the one along it, and no point lies
    /// inside another's ellipse with those half axes.
    /// </summary>
    public double? SpacingAcross { get; init; }

    /// <summary>
    /// The direction of <see cref="Spacing"/> or of <see cref="Rows"/>, in degrees clockwise from north, or from the y
    /// axis. For rows the best is sought if it is null.
    /// </summary>
    public double? Bearing { get; init; }

    /// <summary>The grid on which all centres must stand; null if they stand freely.</summary>
    public RowPattern? Rows { get; init; }

    /// <summary>The named parts of the container, for which centres are counted; null if there are none.</summary>
    internal NamedParcels? Parcels { get; init; }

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

    /// <summary>
    /// What is to be reached from the centres. With <see cref="Count"/> the most of it is reached, and with
    /// <see cref="Share"/> the fewest centres are used.
    /// </summary>
    public Demand? Demand { get; init; }

    /// <summary>The distance or the travel time within which <see cref="Demand"/> counts as reached.</summary>
    public double? Within { get; init; }

    /// <summary>The share of <see cref="Demand"/> that must be reached, up to 1.</summary>
    public double? Share { get; init; }

    /// <summary>The area in which a covering's centres may stand; by default the region.</summary>
    public Shape? Sites { get; init; }

    /// <summary>In place of <see cref="Sites"/>, the only points at which a covering's centres may stand.</summary>
    public IReadOnlyList<Point> SitePoints { get; init; } = [];

    /// <summary>
    /// A name for each of <see cref="SitePoints"/>, which the outputs give to the chosen ones; or none.
    /// </summary>
    public IReadOnlyList<string> SiteNames { get; init; } = [];

    /// <summary>
    /// Centres that stand already, anywhere. They never move and are not counted. In a packing, new centres keep from
    /// them what they keep from each other; in a covering, they cover too.
    /// </summary>
    public IReadOnlyList<Point> Fixed { get; init; } = [];

    /// <summary>A name for each of <see cref="Fixed"/>, which the outputs and the warnings show; or none.</summary>
    public IReadOnlyList<string> FixedNames { get; init; } = [];

    /// <summary>Centres are at least twice the radius plus this apart.</summary>
    public double Gap { get; init; }

    /// <summary>Centres are at least the radius plus this from the boundary.</summary>
    public double Margin { get; init; }

    /// <summary>What the coordinates mean.</summary>
    public Crs Crs { get; init; }

    /// <summary>The coordinate system, if it is known and is not WGS 84: an EPSG code, or well-known text.</summary>
    internal string? System { get; init; }

    /// <summary>The other columns of the table that <see cref="SitePoints"/> came from.</summary>
    internal IReadOnlyList<LabelColumn> SiteColumns { get; init; } = [];

    /// <summary>The other columns of the tables that <see cref="Fixed"/> came from.</summary>
    internal IReadOnlyList<LabelColumn> FixedColumns { get; init; } = [];

    /// <summary>For each table that it was just read from, how that was read. It is not stored.</summary>
    internal IReadOnlyList<string> TableAccounts { get; init; } = [];

    /// <summary>The unit of plane coordinates, if it is known.</summary>
    internal LengthUnit? PlaneUnit { get; init; }

    /// <summary>The unit of lengths on the ground, if it is known.</summary>
    internal LengthUnit? Unit => Crs == Crs.Wgs84 ? LengthUnit.Metre : PlaneUnit;

    /// <summary>The unit of travel times; null if distances are lengths, or if it is not known.</summary>
    internal TimeUnit? TimeUnit =>
        Speed.TimeUnit
        ?? (
            !Speed.IsPlain
            && (Speed.Meaning == RasterMeaning.Elevation || (Crs == Crs.Wgs84 && Speed.Meaning == RasterMeaning.Speed))
                ? TimeUnit.Second
                : null
        );

    /// <summary>
    /// The unit in which a time was asked, and in which words give times; null if that is <see cref="TimeUnit"/>.
    /// </summary>
    internal TimeUnit? ShownTimeUnit { get; init; }

    /// <summary>The symbol of the unit of radii, spacings and gaps; null if it is not known.</summary>
    internal string? DistanceUnit => TimeUnit?.Symbol ?? (Speed.IsPlain ? Unit?.Symbol : null);

    /// <summary>The symbol of the unit in which words give distances; null if it is not known.</summary>
    internal string? ShownUnit => ShownTimeUnit?.Symbol ?? DistanceUnit;

    /// <summary>What the members above ask, as one value.</summary>
    internal Ask Ask => Ask.Of(this);

    /// <summary>
    /// Whether distance is measured straight, over holes too. It is at a constant speed, unless paths are confined.
    /// </summary>
    internal bool HasStraightPaths =>
        Speed.IsConstant
        && !(Paths == PathExtent.Region && (Cover || Points || Spacing is not null || Demand is not null));

    /// <summary>The oldest format of files and stores whose readers understand this problem.</summary>
    internal int Format =>
        Math.Max(
            Question.Of(Ask).Format,
            Paths == PathExtent.Anywhere && !HasLabels && (Speed.TimeUnit ?? ShownTimeUnit) is null ? 1 : 3
        );

    /// <summary>This problem without the names and columns of its places.</summary>
    internal Problem Unlabelled =>
        this with
        {
            SiteNames = [],
            FixedNames = [],
            SiteColumns = [],
            FixedColumns = [],
            ShownTimeUnit = null,
            Parcels = null,
        };

    private bool HasLabels =>
        Parcels is not null || SiteNames.Count + FixedNames.Count + SiteColumns.Count + FixedColumns.Count > 0;

    /// <summary>A distance in the unit of <see cref="ShownUnit"/>.</summary>
    internal double Shown(double distance) => distance * (TimeUnit?.Seconds / ShownTimeUnit?.Seconds ?? 1);

    /// <summary>
    /// This problem with a count in place of its own count, radius or spacing, as a sweep's row has it.
    /// </summary>
    internal Problem WithCount(int count) =>
        this with
        {
            Count = count,
            Radius = null,
            Share = null,
            Spacing = null,
            Points = Points || Spacing is not null,
        };

    /// <summary>
    /// This problem's circles in its least container at a size; the problem itself if there is no size.
    /// </summary>
    internal Problem SizedTo(double? size) =>
        Container.Least is { } least && size is { } given
            ? this with
            {
                Container = least.At(given),
                Radii = Ask.Radii,
                Count = null,
                Radius = null,
            }
            : this;
}
