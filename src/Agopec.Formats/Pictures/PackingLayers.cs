using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec.Formats.Pictures;

/// <summary>The layers that draw one packing. Lengths here are in the picture's units.</summary>
internal sealed class PackingLayers
{
    /// <summary>A circle's radius divided by this is the width of its outline.</summary>
    private const double RadiusPerLine = 22;

    /// <summary>The range of that width.</summary>
    private static readonly ValueRange LineWidths = new(0.15, 1.8);

    /// <summary>The width of a wave front, as a share of an outline's.</summary>
    private const double FrontLineShare = 0.45;

    /// <summary>The width of a contact, as a share of an outline's.</summary>
    private const double ContactLineShare = 0.55;

    /// <summary>How many wave fronts are drawn in each cell.</summary>
    private const int FrontCount = 8;

    /// <summary>How many of those there are in one radius.</summary>
    private const double FrontsPerRadius = 5.5;

    /// <summary>How far a drawn circle may lie from the true one.</summary>
    private const double CircleTolerance = 0.03;

    /// <summary>How far a drawn cell or front may lie from the true one.</summary>
    private const double OverlayTolerance = 0.1;

    /// <summary>A circle smaller than this gets no dot at its centre.</summary>
    private const double LeastRadiusWithDot = 3;

    /// <summary>A circle's radius divided by this is that of the dot at its centre.</summary>
    private const double RadiusPerDot = 11;

    /// <summary>
    /// When points are packed, the radius divided by this is that of a dot. Dots are larger then, since they are the
    /// answer.
    /// </summary>
    private const double RadiusPerPointDot = 3;

    /// <summary>The largest radius of a dot.</summary>
    private const double LargestDot = 3.6;

    /// <summary>The largest radius of the dot of a point that is placed.</summary>
    private const double LargestPointDot = 7;

    /// <summary>
    /// The share of the radius over which a contact is drawn where paths bend, since it is drawn straight.
    /// </summary>
    private const double BentContactShare = 0.35;

    /// <summary>The opacity of circles that are to let the ground show through.</summary>
    private const double SeeThrough = 0.5;

    /// <summary>Among more circles than this, contacts would be too small to see.</summary>
    private const int MostCirclesWithContacts = 20_000;

    private readonly Scene scene;
    private readonly Result result;
    private readonly Instance instance;
    private readonly Domain domain;
    private readonly Canvas canvas;
    private readonly Packing packing;
    private readonly double radius;
    private readonly Point[] centres;
    private readonly bool isShaded;
    private readonly Lazy<Fronts> fronts;

    /// <summary>Each circle's rings; null where circles are round.</summary>
    private readonly List<Point[]>[]? outlines;

    /// <summary>The radius of a fairly small circle, which sets the widths of lines and dots.</summary>
    private readonly double smallRadius;
    private readonly double line;

    public PackingLayers(Scene scene, Result result)
    {
        this.scene = scene;
        this.result = result;
        instance = scene.Instance;
        canvas = scene.Canvas;
        isShaded = scene.IsShaded;
        domain = instance.Domain;
        packing = result.Packing;
        radius = result.DrawnRadius;
        centres = [.. packing.Centers.Select(domain.Chart.ToPlane)];
        var metric = instance.Metric;
        fronts = new(() => metric.Fronts(centres));
        outlines =
            Footprints.Of(result, domain.Chart) is { } ellipses
                ? Array.ConvertAll(ellipses, ring => new List<Point[]> { ring })
            : metric.RoundSpeed is null ? [.. fronts.Value.Circles(radius, metric.HasSmoothRays)]
            : null;
        var radii = centres.Select(centre => radius / domain.SlownessAt(centre) * canvas.Scale);
        smallRadius = radii.Order().ElementAt(centres.Length / 4);
        line = Math.Clamp(smallRadius / RadiusPerLine, LineWidths.Low, LineWidths.High);
    }

    public Drawing Draw(PictureOptions options)
    {
        // In a packing that is mostly loose, rattlers are no news.
        var showsContacts = options.Contacts && result.HasContacts;
        var rattlers = showsContacts && packing.Rattlers.Count < centres.Length / 2 ? packing.Rattlers.ToHashSet() : [];

        var held = HeldCircles(rattlers);
        var loose = Rattlers(rattlers);
        List<Layer> layers = [.. scene.Backdrop.Layers, held, loose];
        if (options.Cells)
            layers.Add(Cells());
        if (options.Fronts)
            layers.Add(WaveFronts());
        if (showsContacts && !options.Cells && !options.Fronts && centres.Length <= MostCirclesWithContacts)
            layers.Add(Contacts());

        return scene.Backdrop with
        {
            Layers = [.. layers, RowLines(), Dots(), .. scene.Foreground],
            Caption = result.Answer.Caption,
            Key =
            [
                .. Scene.KeyIf(domain.ConfinesOnlyCentres, Palette.NewSite, Palette.NewSite, Scene.NewSiteMeaning),
                new(held.Fill!, held.Stroke!, result.Wording.Outline),
                .. Scene.KeyIf(rattlers.Count > 0, loose.Fill!, loose.Stroke!, "loose (a rattler)"),
                .. scene.Backdrop.Key,
            ],
        };
    }

    /// <summary>All circles but these rattlers.</summary>
    private Layer HeldCircles(HashSet<int> rattlers)
    {
        var width = domain.ConfinesOnlyCentres ? line / 2 : line;
        Layer style = isShaded
            ? new("circles", Palette.White, Palette.Ink, width)
            : new("circles", Palette.CircleFill, Palette.CircleEdge, width);
        return Circles(style, circle => !rattlers.Contains(circle));
    }

    private Layer Rattlers(HashSet<int> rattlers)
    {
        var fill = isShaded ? Palette.White : Palette.RattlerFill;
        return Circles(new("rattlers", fill, Palette.RattlerEdge, isShaded ? 2 * line : line), rattlers.Contains);
    }

    private Layer Cells() =>
        new("cells", null, Palette.Cell, line)
        {
            Clipped = true,
            Paths = [canvas.Path(fronts.Value.Cells(), OverlayTolerance)],
        };

    private Layer WaveFronts()
    {
        var times = Enumerable.Range(1, FrontCount).Select(front => front * radius / FrontsPerRadius);
        var path = canvas.Path(fronts.Value.BorderFronts(times), OverlayTolerance);
        return new("fronts", null, Palette.Front, line * FrontLineShare) { Paths = [path] };
    }

    /// <summary>A line from each centre towards each of its contacts.</summary>
    private Layer Contacts()
    {
        var contacts = instance.NewVerifier().Contacts(packing.Centers);
        var reach = (domain.PathsAreStraight ? 1 : BentContactShare) * packing.Radius;
        return new("contacts", null, Palette.CircleEdge, line * ContactLineShare)
        {
            Paths = [canvas.Lines(contacts.SelectMany(Spokes))],
        };

        IEnumerable<(Point, Point)> Spokes(Constraint contact)
        {
            yield return Spoke(centres[contact.From], contact.FromSlope);
            if (contact.IsPair)
                yield return Spoke(centres[contact.To], contact.ToSlope);
        }

        (Point, Point) Spoke(Point centre, Point away) =>
            (centre, centre - reach / domain.SlownessAt(centre) * away.Unit);
    }

    /// <summary>A line between neighbours in a row.</summary>
    private Layer RowLines()
    {
        var ordered = result.Rows.Zip(centres).OrderBy(each => each.First).ToList();
        var step = (domain.Ask.Grid?.Step ?? 0) / domain.SlownessAt(centres[0]);
        var neighbours = ordered
            .Zip(ordered.Skip(1))
            .Where(pair => pair.First.First.Row == pair.Second.First.Row)
            .Select(pair => (From: pair.First.Second, To: pair.Second.Second));
        return new("rows", null, Palette.Ink, line * ContactLineShare)
        {
            Paths =
                ordered.Count > 0
                    ? [canvas.Lines(neighbours.Where(pair => (pair.To - pair.From).Length < 1.5 * step))]
                    : [],
        };
    }

    private Layer Dots()
    {
        var dotted = domain.ConfinesOnlyCentres || smallRadius >= LeastRadiusWithDot ? centres : [];
        var size = domain.ConfinesOnlyCentres
            ? Math.Min(smallRadius / RadiusPerPointDot, LargestPointDot)
            : Math.Min(smallRadius / RadiusPerDot, LargestDot);
        return new("centres", domain.ConfinesOnlyCentres ? Palette.NewSite : Palette.Ink, null)
        {
            Circles = Array.ConvertAll(dotted, centre => canvas.Circle(centre, size)),
        };
    }

    private Layer Circles(Layer style, Func<int, bool> isIncluded)
    {
        var chosen = Enumerable.Range(0, centres.Length).Where(isIncluded);
        style = style with { FillOpacity = isShaded || domain.ConfinesOnlyCentres ? SeeThrough : 1 };
        return outlines is null
            ? style with
            {
                Circles =
                [
                    .. chosen.Select(circle => canvas.Circle(centres[circle], radius * domain.Slowest * canvas.Scale)),
                ],
            }
            : style with
            {
                Paths = [.. chosen.Select(circle => canvas.Path(outlines[circle], CircleTolerance))],
            };
    }
}
