using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Regions;

namespace Agopec.Formats.Pictures;

/// <summary>
/// A problem as the setting of a picture: the region, its holes in grey, the speed, the sites and the fixed centres.
/// </summary>
internal sealed class Scene
{
    /// <summary>In metres, the largest drawing that is given its real size.</summary>
    private const double LargestSheet = 20;

    /// <summary>Fixed centres are shown up to this share of the region's size beyond it.</summary>
    private const double FixedReach = 0.25;

    /// <summary>The largest share of the region's size that is left round it for outlines.</summary>
    private const double MostOverhang = 0.06;

    /// <summary>The width of the boundary's line.</summary>
    private const double BoundaryLine = 1.8;

    /// <summary>A boundary with more vertices than this gets a line of width 1, which shows its detail.</summary>
    private const int ManyVertices = 2500;

    /// <summary>The radius of a fixed centre's dot.</summary>
    private const double FixedDot = 5;

    /// <summary>The radius of a possible site's dot.</summary>
    private const double SiteDot = 3.5;

    /// <summary>Above this many fixed centres their dots are small.</summary>
    private const int ManyFixed = 500;

    /// <summary>The radius of a fixed centre's dot among many.</summary>
    private const double SmallFixedDot = 2.5;

    /// <summary>The most places of one kind that a viewer can point at.</summary>
    private const int MostMarks = 20_000;

    public const string NewSiteMeaning = "new site";
    public const string SitesMeaning = "possible site";

    private readonly Domain domain;

    public Scene(Instance instance)
    {
        Instance = instance;
        domain = instance.Domain;
        var bounds = domain.Region.Container.Bounds();
        var nearby = domain
            .Fixed.Concat(domain.Sites.Points)
            .Where(centre => bounds.Grown(FixedReach * bounds.Size).DistanceSquared(centre) == 0);
        var shown = nearby.Aggregate(bounds, (box, centre) => box.Union(Box.Around(centre, centre)));

        // Points stand on the boundary, and their outlines reach beyond it.
        var overhang = domain.Ask is Ask.Spread { Wanted: { } radius } ? radius.Value * domain.TypicalSpeed : 0;
        Canvas = new(shown.Grown(Math.Min(overhang, MostOverhang * shown.Size)));
        var outline = Canvas.Outline(domain.Region.Outline);
        Backdrop = Ground(outline);
        var lineWidth = domain.Region.Outline.NumPoints > ManyVertices ? 1 : BoundaryLine;
        Foreground = [new("boundary", null, Palette.Ink, lineWidth) { Paths = [outline] }, .. Sites(), FixedCentres()];
    }

    public Instance Instance { get; }

    public Canvas Canvas { get; }

    /// <summary>What lies under the circles.</summary>
    public Drawing Backdrop { get; }

    /// <summary>The backdrop's layers without the shading of the speed.</summary>
    public IEnumerable<Layer> Land => Backdrop.Layers.Where(layer => layer.Name != "speed");

    /// <summary>What lies over them.</summary>
    public Layer[] Foreground { get; }

    /// <summary>Whether the ground is shaded by its speed, so that circles must let it show through.</summary>
    public bool IsShaded => Backdrop.Legend.Count > 0;

    private bool HasHoles =>
        Instance.Metric.Areas.BarrierDensity > 0
        || domain.Region.Outline.Parts().Any(part => part.NumInteriorRings > 0);

    public static KeyEntry[] KeyIf(bool shown, string fill, string stroke, string meaning) =>
        shown ? [new(fill, stroke, meaning)] : [];

    /// <summary>Places in the problem's coordinates, as a viewer can point at them.</summary>
    public IEnumerable<Mark> Marks(string meaning, IReadOnlyList<Point> places, IReadOnlyList<string> names) =>
        places
            .Take(MostMarks)
            .Select(
                (place, item) =>
                    new Mark(
                        names.ElementAtOrDefault(item) is { Length: > 0 } name ? $"{meaning}, {name}," : meaning,
                        [.. Canvas.Circle(domain.Chart.ToPlane(place), 0)[..2], place.X, place.Y]
                    )
            );

    private Drawing Ground(string outline)
    {
        var shading = new SpeedShading(domain, Canvas);
        var shells = domain.Region.Container.Parts().Select(part => Polygons.Factory.CreatePolygon(part.Shell));
        List<Layer> layers =
        [
            new("holes", Palette.Hole, null) { Paths = [Canvas.Outline(Polygons.Collect(shells))] },
            new("region", Palette.Ground, null) { Paths = [outline] },
            .. shading.Layers,
        ];
        var metres = Canvas.Bounds.Size * domain.Problem.PlaneUnit?.Metres;
        return new(
            Canvas.Bounds.Width * Canvas.Scale,
            Canvas.Bounds.Height * Canvas.Scale,
            outline,
            layers,
            shading.Legend,
            ""
        )
        {
            Key =
            [
                .. KeyIf(
                    HasHoles,
                    Palette.Hole,
                    Palette.Hole,
                    domain.Problem.Holes.Count == 0 && domain.Problem.Speed.Raster is not null ? "no data" : "excluded"
                ),
                .. KeyIf(Sites().Length > 0, Palette.White, Palette.RattlerEdge, SitesMeaning),
                .. KeyIf(domain.Fixed.Length > 0, Palette.Fixed, Palette.Fixed, "existing"),
            ],
            LegendTitle = shading.Title,
            Marks =
            [
                .. Marks("existing site", domain.Problem.Fixed, domain.Problem.FixedNames),
                .. Marks(SitesMeaning, domain.Problem.SitePoints, domain.Problem.SiteNames),
            ],
            UnitLength = 1 / (Canvas.Scale * domain.Chart.Scale(Canvas.Bounds.Centre)),
            Unit = domain.Problem.Unit?.Symbol,
            Millimetres = metres <= LargestSheet ? 1000 * metres / (Canvas.Bounds.Size * Canvas.Scale) : null,
        };
    }

    /// <summary>A covering's given sites, or the edge of its site area; nothing if its sites are the region.</summary>
    private Layer[] Sites()
    {
        if (domain.Problem is { Sites: null, SitePoints.Count: 0 })
            return [];

        var frame = Polygons.Factory.ToGeometry(Canvas.Bounds.ToEnvelope());
        var shown = domain.Sites.Points.Where(site => Canvas.Bounds.DistanceSquared(site) == 0);
        return
        [
            new("sites", null, Palette.RattlerEdge, 1)
            {
                Paths = domain.Sites.Area is var (area, _) ? [Canvas.Outline(area.Outline.Overlap(frame))] : [],
                Circles =
                [
                    .. shown.Select(site =>
                        Canvas.Circle(site, domain.Sites.Points.Length > ManyFixed ? SmallFixedDot : SiteDot)
                    ),
                ],
            },
        ];
    }

    private Layer FixedCentres()
    {
        var size = domain.Fixed.Length > ManyFixed ? SmallFixedDot : FixedDot;
        var shown = domain.Fixed.Where(centre => Canvas.Bounds.DistanceSquared(centre) == 0);
        return new("fixed", Palette.Fixed, Palette.White, 1)
        {
            Circles = [.. shown.Select(centre => Canvas.Circle(centre, size))],
        };
    }
}
