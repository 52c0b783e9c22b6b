using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Regions;

namespace Agopec.Formats.Pictures;

/// <summary>
/// Draws a problem and its packings: the region, its holes in grey, the speed, and each circle as its true front.
/// </summary>
internal sealed class PackingPicture
{
    /// <summary>In metres, the largest drawing that is given its real size.</summary>
    private const double LargestSheet = 20;

    /// <summary>Fixed centres are shown up to this share of the region's size beyond it.</summary>
    private const double FixedReach = 0.25;

    /// <summary>The width of the boundary's line.</summary>
    private const double BoundaryLine = 1.8;

    /// <summary>A boundary with more vertices than this gets a line of width 1, which shows its detail.</summary>
    private const int ManyVertices = 2500;

    /// <summary>The radius of a fixed centre's dot.</summary>
    private const double FixedDot = 8;

    /// <summary>Above this many fixed centres their dots are small.</summary>
    private const int ManyFixed = 500;

    /// <summary>The radius of a fixed centre's dot among many.</summary>
    private const double SmallFixedDot = 2.5;

    /// <summary>Among more circles than this, contacts would be too small to see.</summary>
    private const int MostCirclesWithContacts = 20_000;

    private readonly Instance instance;
    private readonly Domain domain;
    private readonly Canvas canvas;

    /// <summary>What lies under the circles.</summary>
    private readonly Drawing backdrop;

    /// <summary>What lies over them.</summary>
    private readonly Layer[] foreground;

    public PackingPicture(Instance instance)
    {
        this.instance = instance;
        domain = instance.Domain;
        var bounds = domain.Region.Container.Bounds();
        var nearby = domain
            .Fixed.Concat(domain.Sites.Points)
            .Where(centre => bounds.Grown(FixedReach * bounds.Size).DistanceSquared(centre) == 0);
        canvas = new(nearby.Aggregate(bounds, (box, centre) => box.Union(Box.Around(centre, centre))));
        var outline = canvas.Outline(domain.Region.Outline);
        backdrop = Backdrop(outline);
        var lineWidth = domain.Region.Outline.NumPoints > ManyVertices ? 1 : BoundaryLine;
        foreground = [new("boundary", null, Palette.Ink, lineWidth) { Paths = [outline] }, .. Sites(), FixedCentres()];
    }

    /// <summary>The problem with no circles in it.</summary>
    public Drawing Empty => backdrop with { Layers = [.. backdrop.Layers, .. foreground] };

    private bool HasHoles =>
        instance.Metric.Areas.BarrierDensity > 0
        || domain.Region.Outline.Parts().Any(part => part.NumInteriorRings > 0);

    public Drawing Draw(Result result, PictureOptions options)
    {
        if (result.Answer is { Fits: false } shortfall)
            return Empty with { Caption = shortfall.Headline };
        if (domain.Problem.Container.Least is not null)
            return new PackingPicture(new(result.SizedProblem)).Draw(result, options);

        var drawing = result switch
        {
            { Packing.Farthest: { } farthest } => DrawCovering(result, farthest),
            { Problem.Sizes.Count: > 0 } => DrawList(result),
            _ => DrawPacking(result, options),
        };
        return options.ListsCentres
            ? drawing with
            {
                Centres = [.. result.Packing.Centers.Select(Listed)],
                Names = result.Problem.Names,
            }
            : drawing;

        double[] Listed(Point centre) => [.. canvas.Circle(domain.Chart.ToPlane(centre), 0)[..2], centre.X, centre.Y];
    }

    private Drawing DrawPacking(Result result, PictureOptions options)
    {
        var answer = result.Answer;

        // In a packing that is mostly loose, rattlers are no news.
        var count = result.Packing.Centers.Count;
        var showsContacts = options.Contacts && result.HasContacts;
        var rattlers =
            showsContacts && result.Packing.Rattlers.Count < count / 2 ? result.Packing.Rattlers.ToHashSet() : [];

        var parts = new PackingLayers(instance, canvas, result, isShaded: backdrop.Legend.Count > 0);
        var held = parts.HeldCircles(rattlers);
        var loose = parts.Rattlers(rattlers);
        List<Layer> layers = [.. backdrop.Layers, held, loose];
        if (options.Cells)
            layers.Add(parts.Cells());
        if (options.Fronts)
            layers.Add(parts.WaveFronts());
        if (showsContacts && !options.Cells && !options.Fronts && count <= MostCirclesWithContacts)
            layers.Add(parts.Contacts());

        return backdrop with
        {
            Layers = [.. layers, parts.Dots(), .. foreground],
            Caption = string.Join(" · ", new[] { answer.Headline, answer.Yield }.OfType<string>()),
            Key =
            [
                new(held.Fill!, held.Stroke!, result.Wording.Outline),
                .. KeyIf(rattlers.Count > 0, loose.Fill!, loose.Stroke!, "loose (a rattler)"),
                .. backdrop.Key,
            ],
        };
    }

    private static KeyEntry[] KeyIf(bool shown, string fill, string stroke, string meaning) =>
        shown ? [new(fill, stroke, meaning)] : [];

    private Drawing DrawList(Result result)
    {
        var parts = new ListLayers(domain, canvas, result);
        return backdrop with
        {
            Layers = [.. backdrop.Layers, parts.Circles(), .. foreground],
            Labels = parts.Labels(),
            Caption = string.Join(" · ", new[] { result.Answer.Headline, result.Answer.Yield }.OfType<string>()),
        };
    }

    private Drawing DrawCovering(Result result, Point farthest)
    {
        var parts = new CoverLayers(instance.Metric, canvas, result);
        var areas = parts.Areas(isShaded: backdrop.Legend.Count > 0);
        var last = parts.Farthest(farthest);
        return backdrop with
        {
            Layers = [.. backdrop.Layers, areas, parts.Circles(), .. foreground, parts.Dots(), last],
            Caption = result.Answer.Headline,
            Key =
            [
                new(areas.Fill!, areas.Stroke!, result.Wording.Outline),
                new(last.Fill!, last.Fill!, "reached last"),
                .. backdrop.Key,
            ],
        };
    }

    private Drawing Backdrop(string outline)
    {
        var shading = new SpeedShading(domain, canvas);
        var shells = domain.Region.Container.Parts().Select(part => Polygons.Factory.CreatePolygon(part.Shell));
        List<Layer> layers =
        [
            new("holes", Palette.Hole, null) { Paths = [canvas.Outline(Polygons.Collect(shells))] },
            new("region", Palette.Ground, null) { Paths = [outline] },
            .. shading.Layers,
        ];
        var metres = canvas.Bounds.Size * domain.Problem.PlaneUnit?.Metres;
        return new(
            canvas.Bounds.Width * canvas.Scale,
            canvas.Bounds.Height * canvas.Scale,
            outline,
            layers,
            shading.Legend,
            ""
        )
        {
            Key =
            [
                .. KeyIf(HasHoles, Palette.Hole, Palette.Hole, "kept clear"),
                .. KeyIf(Sites().Length > 0, Palette.White, Palette.RattlerEdge, "allowed sites"),
                .. KeyIf(domain.Fixed.Length > 0, Palette.Fixed, Palette.Fixed, "stands already"),
            ],
            UnitLength = 1 / (canvas.Scale * domain.Chart.Scale(canvas.Bounds.Centre)),
            Unit = domain.Problem.Unit?.Symbol,
            Millimetres = metres <= LargestSheet ? 1000 * metres / (canvas.Bounds.Size * canvas.Scale) : null,
        };
    }

    /// <summary>A covering's given sites, or the edge of its site area; nothing if its sites are the region.</summary>
    private Layer[] Sites()
    {
        if (domain.Problem is { Sites: null, SitePoints.Count: 0 })
            return [];

        var frame = Polygons.Factory.ToGeometry(canvas.Bounds.ToEnvelope());
        var shown = domain.Sites.Points.Where(site => canvas.Bounds.DistanceSquared(site) == 0);
        return
        [
            new("sites", null, Palette.RattlerEdge, 1)
            {
                Paths = domain.Sites.Area is var (area, _) ? [canvas.Outline(area.Outline.Overlap(frame))] : [],
                Circles =
                [
                    .. shown.Select(site =>
                        canvas.Circle(site, domain.Sites.Points.Length > ManyFixed ? SmallFixedDot : FixedDot)
                    ),
                ],
            },
        ];
    }

    private Layer FixedCentres()
    {
        var size = domain.Fixed.Length > ManyFixed ? SmallFixedDot : FixedDot;
        var shown = domain.Fixed.Where(centre => canvas.Bounds.DistanceSquared(centre) == 0);
        return new("fixed", Palette.Fixed, Palette.White, 1)
        {
            Circles = [.. shown.Select(centre => canvas.Circle(centre, size))],
        };
    }
}
