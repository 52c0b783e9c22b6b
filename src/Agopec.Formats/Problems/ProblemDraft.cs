using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>
/// A problem as files and options give it: each part in its own coordinate system, and each length in its own unit.
/// Only when all are there can they be brought into one.
/// </summary>
internal sealed class ProblemDraft
{
    public Part? Container { get; set; }

    /// <summary>A container that is to be made least. <see cref="Container"/> then only stands in for it.</summary>
    public LeastDraft? Least { get; private set; }
    public List<Part> Holes { get; } = [];
    public List<Part> Fixed { get; } = [];

    /// <summary>Where a covering's centres may stand: an area, or points.</summary>
    public Part? Sites { get; set; }

    public DemandDraft? Demand { get; set; }

    public Quantity? Within { get; set; }

    public double? Share { get; set; }

    /// <summary>The fixed centres, the sites and the demand.</summary>
    public IEnumerable<Part> Places => Fixed.Append(Sites).Append(Demand?.Part).OfType<Part>();

    /// <summary>The speed, unless there is a raster.</summary>
    public Speed Speed { get; set; } = Speed.Constant(1);
    public RasterDraft? Raster { get; set; }
    public SpeedUnit? SpeedUnit { get; set; }

    public TimeUnit? ShownTimeUnit { get; set; }

    public PathExtent Paths { get; set; }

    /// <summary>Plane or lon/lat, whatever the files say.</summary>
    public Crs? Crs { get; set; }

    /// <summary>The system of the coordinates that name none.</summary>
    public CoordinateSystem? System { get; set; }
    public LengthUnit? Unit { get; set; }

    public long? Count { get; set; }
    public Quantity? Radius { get; set; }

    /// <summary>The list of sizes; empty if there is none.</summary>
    public List<SizeEntry> Sizes { get; set; } = [];

    /// <summary>How each table of sizes was read.</summary>
    public List<string> TableAccounts { get; } = [];

    public Quantity? Spacing { get; set; }
    public Quantity? SpacingAcross { get; set; }

    public double? Bearing { get; set; }

    public RowPattern? Rows { get; set; }

    /// <summary>The column that names the container's features.</summary>
    public string? By { get; set; }

    /// <summary>Those features, if the problem itself lists them.</summary>
    public List<(string Name, NetTopologySuite.Geometries.Geometry Land)>? Parcels { get; set; }

    public ParcelKeys.Area? MinArea { get; set; }

    public Quantity? Gap { get; set; }
    public Quantity? Margin { get; set; }
    public bool Points { get; set; }
    public bool Cover { get; set; }

    /// <summary>The pixels in an inch, for a drawing that has no real size.</summary>
    public double? Dpi { get; set; }

    /// <summary>The widest gap in an outline that is closed.</summary>
    public Quantity? Tolerance { get; set; }

    /// <inheritdoc cref="LineRules.IgnoresOpen"/>
    public bool IgnoresOpenLines { get; set; }

    /// <summary>Every length or time that was given with the problem.</summary>
    public IEnumerable<Quantity> Quantities =>
        Holes
            .Select(hole => hole.Setback)
            .Concat(Sizes.Select(entry => entry.Radius))
            .Concat([Radius, Spacing, Within, Gap, Margin, Tolerance])
            .OfType<Quantity>();

    /// <summary>Takes plane, wgs84, or a system's code or definition.</summary>
    public void SetCrs(string text)
    {
        var isPlane = text.Trim().Equals("plane", StringComparison.OrdinalIgnoreCase);
        var system = isPlane ? null : CoordinateSystem.Parse(text);
        if (system is not null && system != CoordinateSystem.Wgs84)
        {
            Crs = null;
            System = system;
            return;
        }

        // A label that was there stays, if it is of this kind.
        Crs = isPlane ? Agopec.Crs.Plane : Agopec.Crs.Wgs84;
        System = System?.IsGeographic == !isPlane ? System : null;
    }

    /// <summary>Whether it has any of the keys that say what is asked.</summary>
    public bool HasQuestion =>
        Count is not null || Radius is not null || Spacing is not null || Share is not null || Sizes.Count > 0;

    /// <summary>Puts another draft's question in the place of this one's, if it has one.</summary>
    public void TakeQuestion(ProblemDraft other)
    {
        if (!other.HasQuestion)
            return;

        var hadEllipse = SpacingAcross is not null;

        // A least container takes both a count and a radius, so one of them does not replace the other.
        var keepsBoth = Least is not null && other.Sizes.Count == 0;
        Points |= Spacing is not null && other is { Spacing: null, Sizes: [] };
        Count = other.Count ?? (keepsBoth ? Count : null);
        Radius = other.Radius ?? (keepsBoth ? Radius : null);
        Spacing = other.Spacing;
        SpacingAcross = other.SpacingAcross;
        Share = other.Share;
        Bearing = Rows is null && SpacingAcross is null && hadEllipse ? null : Bearing;
        Sizes = other.Sizes;
        TableAccounts.Clear();
        TableAccounts.AddRange(other.TableAccounts);
    }

    public void SetLeast(LeastDraft least) =>
        (Least, Container) = (least, Part.Rectangle("container", default, new(1, 1)));

    /// <param name="warn">Told of each repair and each assumption.</param>
    public Problem Build(Action<string> warn) => WithQuestion(BuildGround(warn));

    /// <summary>The problem with all but the keys that say what is asked.</summary>
    /// <param name="warn">Told of each repair and each assumption.</param>
    public Problem BuildGround(Action<string> warn)
    {
        if (Least is not null)
            Unit ??= Quantities
                .Prepend(Least.Width)
                .Select(length => length?.LengthUnit)
                .FirstOrDefault(unit => unit is not null);
        PixelSizes.Settle(this, warn);
        var part = Container
            ?? new(
                "container",
                Raster?.Extent ?? Demand?.Frame ?? throw new InputException("the key \"container\" is missing")
            );
        foreach (var each in Holes.Concat(Places).Prepend(part))
            InputException.Within(each.Place, each.RequireSoundCoordinates);
        var systems = new SystemChoice(this, part.Outline, warn);
        var target = systems.Target;
        var rules = new LineRules(InputException.Within("tolerance", () => ToleranceIn(target)), IgnoresOpenLines)
        {
            GapInWords = gap => GapInWords(gap, target),
        };
        var land = Told(part.Place, warn, told => Masks.Whole(part, told).In(systems.Container, target, told));
        var (container, cutOuts) = Told(part.Place, warn, told => Containers.Of(AsRing(land), rules, told));
        var problem = new Problem(InputException.Within("container", () => Least?.In(target?.Unit)) ?? container)
        {
            Crs = target is { IsGeographic: true } ? Agopec.Crs.Wgs84 : Agopec.Crs.Plane,
            System = target == CoordinateSystem.Wgs84 ? null : target?.Text,
            PlaneUnit = target is { IsGeographic: false } ? target.Unit : null,
            Points = Points,
            Cover = Cover,
            Parcels = ParcelKeys.Of(this, land, warn),
            Speed = Speed,
            Paths = Paths,
            Demand = Demand is null
                ? null
                : Told(Demand.Part.Place, warn, told => Demand.In(systems.Of(Demand.Part.Outline), target, told)),
        };
        if (Raster is not null)
        {
            var speed = Told("speed", warn, told =>
                Raster.ToSpeed(
                    problem with
                    {
                        Points = Points || Spacing is not null,
                    },
                    systems.Of(Raster.Extent),
                    SpeedUnit is not null,
                    told
                )
            );
            problem = problem with { Speed = speed };
        }
        if (SpeedUnit is not null)
            problem = problem with
            {
                Speed = Told("speed", warn, told => SpeedUnit.Apply(problem.Speed, problem.Unit, told)),
            };

        var marginIsLength = (Points || Spacing is not null) && !(problem with { Points = true }).HasStraightPaths;
        problem = problem with
        {
            Holes =
            [
                .. cutOuts,
                .. Holes.SelectMany(hole =>
                    Told(hole.Place, warn, told => HolesOf(hole, systems, problem, rules, told))
                ),
            ],
            Fixed =
            [
                .. Fixed.SelectMany(sites =>
                    Told(sites.Place, warn, told => CentresOf(sites.In(systems.Of(sites.Outline), target, told)))
                ),
            ],
            Within = Distance("within", Within),
            Gap = Distance("gap", Gap) ?? 0,
            Margin = (
                marginIsLength
                    ? InputException.Within("margin", () => Margin?.AsLength(problem.Unit))
                    : Distance("margin", Margin)
            ) ?? 0,
        };
        if (MinArea is not null)
            problem = Told("minArea", warn, told => ParcelKeys.WithoutSmallPieces(problem, MinArea, told));

        var (fixedNames, fixedColumns) = LabelKeys.Of(Fixed.Select(standing => standing.Outline));
        var tables = Holes.Concat(Places).Prepend(part).Where(each => each.Outline.Account is not null);
        problem = problem with
        {
            FixedNames = fixedNames,
            FixedColumns = fixedColumns,
            TableAccounts = [.. tables.Select(each => $"{each.Place ?? "the region"}: {each.Outline.Account}")],
        };
        if (Sites is { } allowed)
            problem = Told(allowed.Place, warn, told =>
                WithSites(
                    problem,
                    Masks.Whole(allowed, told).In(systems.Of(allowed.Outline), target, told),
                    rules,
                    told
                )
            );
        return Container is null && Raster is null ? AroundDemand(problem) : problem;

        double? Distance(string key, Quantity? quantity) =>
            InputException.Within(key, () => quantity?.AsDistance(problem));
    }

    /// <summary>Adds the draft's question to what <see cref="BuildGround"/> gave, and checks the whole.</summary>
    public Problem WithQuestion(Problem ground)
    {
        Limits.Require(Count ?? 0, Limits.Circles, "circles", "n");
        var problem = WithSizes(ground) with
        {
            TableAccounts = [.. ground.TableAccounts, .. TableAccounts],
            Count = Count is { } count ? (int)Math.Max(count, int.MinValue) : null,
            Radius = InputException.Within("radius", () => Radius?.AsDistance(ground)),
            Spacing = InputException.Within("spacing", () => Spacing?.AsDistance(ground)),
            Share = Share,
            SpacingAcross = InputException.Within("spacing", () => SpacingAcross?.AsDistance(ground)),
            Bearing = Bearing,
            Rows = Rows,
            ShownTimeUnit = ShownUnitIn(ground),
        };
        problem.RequireSound();
        return problem;
    }

    /// <summary>The unit in which a time was asked, unless that is the problem's own.</summary>
    private TimeUnit? ShownUnitIn(Problem problem)
    {
        var shown = ShownTimeUnit ?? (Within ?? Radius ?? Spacing)?.TimeUnit;
        return problem.TimeUnit is null || shown == problem.TimeUnit ? null : shown;
    }

    /// <summary>With no container, centres may stand wherever they could reach some demand.</summary>
    private static Problem AroundDemand(Problem problem)
    {
        const double rimShare = 0.05;
        var box = problem.Container.Bounds;
        if (!problem.HasStraightPaths)
            box = Box.Around([.. problem.Demand!.Places, .. problem.Fixed, .. problem.SitePoints]);
        var rim = problem.HasStraightPaths
            ? Math.Max(0, problem.Within ?? 0) * problem.Speed.Value
            : rimShare * box.Size;
        if (problem.Crs == Agopec.Crs.Wgs84 && problem.HasStraightPaths)
            rim /=
                Conversion.MetresPerDegree
                * double.CosPi(Math.Min(Limits.Latitude, Math.Max(-box.Bottom, box.Top)) / 180);
        var (left, bottom, right, top) = box.Grown(rim);
        return problem with
        {
            Container =
                problem.Crs == Agopec.Crs.Plane
                    ? Shape.Rectangle(left, bottom, right, top)
                    : Shape.Rectangle(
                        Math.Max(left, box.Centre.X - 180),
                        Math.Max(bottom, -Limits.Latitude),
                        Math.Min(right, box.Centre.X + 180),
                        Math.Min(top, Limits.Latitude)
                    ),
        };
    }

    private Problem WithSizes(Problem problem)
    {
        Limits.Require(Sizes.Sum(entry => entry.Count), Limits.ListedCircles, "circles of given sizes", "radii");
        List<SizeEntry> circles = [.. Sizes.SelectMany(entry => Enumerable.Repeat(entry, (int)entry.Count))];
        return problem with
        {
            Radii = InputException.Within("radii", () =>
                circles.ConvertAll(circle => circle.Radius.AsLength(problem.Unit))
            ),
            Names = circles.Exists(circle => circle.Name != "") ? circles.ConvertAll(circle => circle.Name) : [],
        };
    }

    private static T Told<T>(string? place, Action<string> warn, Func<Action<string>, T> make) =>
        InputException.Within(place, () => make(warning => warn(place is null ? warning : $"{place}: {warning}")));

    private static Outline AsRing(Outline outline) =>
        outline.MissingVertex is { } fault ? throw fault
        : outline.IsTable ? Outline.Ring([.. outline.Points])
        : outline;

    /// <summary>A table is separate points, unless its last row repeats its first.</summary>
    private static Problem WithSites(Problem problem, Outline outline, LineRules rules, Action<string> warn)
    {
        var isRing = outline is { IsTable: true, Points: [var first, _, _, .., var last] } && first == last;
        var hasShapes = outline is not { Polygons: [], Traces: [], Circle: null };
        if (
            outline is { Polygons: [], Points: [], Circle: null }
            && outline.Traces.Exists(line => line.Points[0] != line.Points[^1])
            && !outline.IsDrawing
        )
            return problem with { SitePoints = AlongLines(outline.Traces.ConvertAll(line => line.Points), warn) };

        var (names, columns) = LabelKeys.Of([outline]);
        if (!isRing && !hasShapes)
            return outline.Points.Count > 0
                ? problem with
                {
                    SitePoints = outline.Points,
                    SiteNames = names,
                    SiteColumns = columns,
                }
                : throw new InputException("there are none");
        if (!isRing && outline.Points.Count > 0)
            throw new InputException("found both points and shapes; sites are one or the other, so name a layer");

        var (area, cutOuts) = Containers.Of(AsRing(outline), rules, warn);
        return problem with { Sites = cutOuts.Length == 0 ? area : new(new Region(area, cutOuts).Outline) };
    }

    /// <summary>Lines, such as roads, stand for sites at even steps along them.</summary>
    private static Point[] AlongLines(List<Point[]> lines, Action<string> warn)
    {
        const int wanted = 10_000;
        var step = lines.Sum(line => Core.Distance.Geodesics.Polyline.Length(line)) / wanted;
        var ahead = 0.0;
        List<Point> sites = [];
        foreach (var (from, to) in lines.SelectMany(line => line.Zip(line.Skip(1))))
        {
            for (; ahead < (to - from).Length; ahead += step)
                sites.Add(from + ahead * (to - from).Unit);
            ahead -= (to - from).Length;
        }

        warn(Invariant($"the lines are taken as {sites.Count:N0} possible sites, at even steps along them"));
        return [.. sites];
    }

    private static List<Point> CentresOf(Outline outline) =>
        outline.Points.Count > 0 || !outline.Vertices.Any()
            ? outline.Points
            : throw new InputException(
                "found no points, only lines or polygons; to keep clear of those, give them as holes"
            );

    /// <summary>
    /// A table is a ring. With a setback it is separate points, such as trees, unless its last row repeats its first.
    /// </summary>
    private static List<Shape> HolesOf(
        Part hole,
        SystemChoice systems,
        Problem problem,
        LineRules rules,
        Action<string> warn
    )
    {
        var setback = InputException.Within("setback", () => hole.Setback?.AsLength(problem.Unit) ?? 0);
        if (setback is not (>= 0 and <= Limits.Magnitude))
            throw new InputException(
                Invariant($"the setback must be zero or a positive number, not {setback}"),
                "setback"
            );
        var own = systems.Of(hole.Outline);
        var outline = Masks.Near(hole, own, problem, setback, warn).In(own, systems.Target, warn);
        if (hole.Outline.Mask is not null && outline.Polygons.Count == 0)
            return [];
        if (outline.Radius > 0 && hole.Setback is null)
            warn("the table's radii are not used; to keep a distance from its points, give a setback");
        var isPoints =
            outline is { IsTable: true, Points: var rows }
            && (rows.Count < 3 || (hole.Setback is not null && rows[0] != rows[^1]));
        if (isPoints && outline.Points.Count >= 3)
            warn("the rows are taken for separate points; for one area, repeat the first row at the end");
        var surroundings = RasterDraft.Bounds(problem).Grown(RasterDraft.Bounds(problem).Size);
        var far = outline.Points.FindAll(place => surroundings.DistanceSquared(place) > 0);
        if (far.Count > 0 && (isPoints || !outline.IsTable))
            warn(
                $"{far.Count} of its {outline.Points.Count} points lie far outside the region, such as {far[0]}; are they in the same coordinates?"
            );

        if (outline is { Polygons: [_, ..], Traces: [], Points: [] } && setback == 0)
            return [PolygonRepair.Build(outline.Polygons, warn)];
        return new Obstacles(problem.Container, problem.Crs, setback, warn).Of(
            isPoints ? outline : AsRing(outline),
            rules
        );
    }

    /// <summary>
    /// A gap in the unit in which the tolerance is given. It is rounded up, so that it will do as a tolerance.
    /// </summary>
    private string GapInWords(double gap, CoordinateSystem? system)
    {
        var (length, own) = system is { IsGeographic: true }
            ? (gap * Conversion.MetresPerDegree, LengthUnit.Metre)
            : (gap, system?.Unit);
        var shown = Tolerance?.LengthUnit ?? own;
        var value = Figure.Size.Safely(own is null || shown is null ? length : own.Convert(length, shown), digits: 3);
        return shown is null ? value : $"{value} {shown.Symbol}";
    }

    /// <summary>In longitude and latitude it is given in metres, and used in degrees.</summary>
    private double? ToleranceIn(CoordinateSystem? system)
    {
        var length = Tolerance?.AsLength(system?.Unit);
        if (length is not (null or (>= 0 and <= Limits.Magnitude)))
            throw new InputException(Invariant($"the tolerance must be zero or a positive number, not {length}"));
        return system is { IsGeographic: true } ? length / Conversion.MetresPerDegree : length;
    }
}
