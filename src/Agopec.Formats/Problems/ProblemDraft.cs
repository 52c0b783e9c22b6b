using Agopec.Core.Problems;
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
        var (container, cutOuts) = Told(part.Place, warn, told => Containers.Of(PartRoles.AsRing(land), rules, told));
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
                    Told(hole.Place, warn, told => PartRoles.HolesOf(hole, systems, problem, rules, told))
                ),
            ],
            Fixed =
            [
                .. Fixed.SelectMany(sites =>
                    Told(sites.Place, warn, told =>
                        PartRoles.CentresOf(sites.In(systems.Of(sites.Outline), target, told))
                    )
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
                PartRoles.WithSites(
                    problem,
                    Masks.Whole(allowed, told).In(systems.Of(allowed.Outline), target, told),
                    rules,
                    told
                )
            );
        return Container is null && Raster is null ? PartRoles.AroundDemand(problem) : problem;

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
