using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Results;

namespace Agopec.Formats.Pictures;

/// <summary>
/// Draws a problem and its packings: the region, its holes in grey, the speed, and each circle as its true front.
/// </summary>
internal sealed class PackingPicture
{
    private const string Ink = "#1d2b3a";
    private const string Blue = "#1f4e79";
    private const string Amber = "#a85d00";
    private const string Grey = "#a9afb7";
    private const string Purple = "#6b3fa0";

    /// <summary>In metres, the largest drawing that is given its real size.</summary>
    private const double LargestSheet = 20;

    private readonly Instance instance;
    private readonly Arena arena;
    private readonly Canvas canvas;
    private readonly Drawing backdrop;
    private readonly Layer edge;

    public PackingPicture(Instance instance)
    {
        this.instance = instance;
        arena = instance.Arena;
        var bounds = arena.Region.Container.Bounds();
        var nearby = arena.Fixed.Where(centre => bounds.Grown(bounds.Size / 4).DistanceSquared(centre) == 0);
        canvas = new(nearby.Aggregate(bounds, (box, centre) => box.Union(Box.Around(centre, centre))));
        var shading = new SpeedShading(arena, canvas);
        var outline = canvas.Outline(arena.Region.Outline);
        var barriers = canvas.Outline(
            Polygons.Collect(arena.Region.Container.Parts().Select(part => Polygons.Factory.CreatePolygon(part.Shell)))
        );
        edge = new("boundary", null, Ink, arena.Region.Outline.NumPoints > 2500 ? 1 : 1.8) { Paths = [outline] };
        List<Layer> layers =
        [
            new("holes", Grey, null) { Paths = [barriers] },
            new("region", "#fbfaf6", null) { Paths = [outline] },
            .. shading.Layers,
        ];
        backdrop = new(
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
                .. KeyIf(HasHoles, Grey, Grey, "kept clear"),
                .. KeyIf(arena.Fixed.Length > 0, Purple, Purple, "stands already"),
            ],
            UnitLength = 1 / (canvas.Scale * arena.Chart.Scale(canvas.Bounds.Centre)),
            Unit = arena.Problem.Unit?.Symbol,
            Millimetres = canvas.Bounds.Size * arena.Problem.PlaneUnit?.Metres is <= LargestSheet and var metres
                ? 1000 * metres / (canvas.Bounds.Size * canvas.Scale)
                : null,
        };
    }

    /// <summary>The problem with no circles in it.</summary>
    public Drawing Empty => backdrop with { Layers = [.. backdrop.Layers, edge, Standing] };

    private bool HasHoles =>
        instance.Areas.BarrierDensity > 0 || arena.Region.Outline.Parts().Any(part => part.NumInteriorRings > 0);

    private Layer Standing =>
        new("fixed", Purple, "#ffffff", 1)
        {
            Circles =
            [
                .. arena
                    .Fixed.Where(centre => canvas.Bounds.DistanceSquared(centre) == 0)
                    .Select(centre => canvas.Circle(centre, arena.Fixed.Length > 500 ? 2.5 : 8)),
            ],
        };

    public Drawing Draw(Result result, PictureOptions options)
    {
        var answer = Answer.Of(result);
        if (!answer.Fits)
            return Empty with { Caption = answer.Headline };
        var packing = result.Packing;
        var radius = result.DrawnRadius;
        var hasPoints = result.Problem.HasPoints;
        Point[] centres = [.. packing.Centers.Select(arena.Chart.ToPlane)];
        var metric = instance.Metric;
        var round = metric.RoundSpeed is not null;
        var fronts = !round || options.Cells || options.Fronts ? metric.Fronts(centres) : null;
        var outlines = round ? null : fronts!.Circles(radius, metric.HasSmoothRays);
        var size = centres
            .Select(centre => radius / arena.SlownessAt(centre) * canvas.Scale)
            .Order()
            .ElementAt(centres.Length / 4);
        var line = Math.Clamp(size / 22, 0.15, 1.8);
        var shaded = backdrop.Legend.Count > 0;
        // The paper's method ends with no true contacts, and a count or a packing that is mostly loose has none worth
        // showing.
        var showsContacts = options.Contacts && result.Method != Method.Paper && result.Problem.WantedRadius is null;
        var loose = showsContacts && packing.Rattlers.Count < centres.Length / 2 ? packing.Rattlers.ToHashSet() : [];

        List<Layer> layers = [.. backdrop.Layers];
        var held = Circles(
            new("circles", shaded ? "#ffffff" : "#c9ddf0", shaded ? Ink : Blue, hasPoints ? line / 2 : line),
            circle => !loose.Contains(circle)
        );
        var rattlers = Circles(new("rattlers", shaded ? "#fff3dc" : "#fbe0b3", Amber, line), loose.Contains);
        layers.AddRange(held, rattlers);
        if (options.Cells)
        {
            layers.Add(
                new("cells", null, "#b3261e", line) { Clipped = true, Paths = [canvas.Path(fronts!.Cells(), 0.1)] }
            );
        }
        if (options.Fronts)
        {
            layers.Add(
                new("fronts", null, "#4a5b6c", line * 0.45)
                {
                    Paths =
                    [
                        canvas.Path(fronts!.BorderFronts(Enumerable.Range(1, 8).Select(k => k * radius / 5.5)), 0.1),
                    ],
                }
            );
        }
        if (showsContacts && !options.Cells && !options.Fronts && centres.Length <= 20_000)
            layers.Add(Contacts(packing, centres, line));
        layers.Add(
            new("centres", Ink, null)
            {
                Circles =
                    size < 3 && !hasPoints
                        ? []
                        :
                        [
                            .. centres.Select(centre =>
                                canvas.Circle(centre, Math.Min(size / (hasPoints ? 4 : 11), 3.6))
                            ),
                        ],
            }
        );
        return backdrop with
        {
            Layers = [.. layers, edge, Standing],
            Caption = string.Join(" · ", new[] { answer.Headline, answer.Yield }.OfType<string>()),
            Key =
            [
                new(held.Fill!, held.Stroke!, hasPoints ? "half the spacing" : "circle"),
                .. KeyIf(loose.Count > 0, rattlers.Fill!, Amber, "loose (a rattler)"),
                .. backdrop.Key,
            ],
        };

        Layer Circles(Layer style, Func<int, bool> included)
        {
            var chosen = Enumerable.Range(0, centres.Length).Where(included);
            return style with
            {
                FillOpacity = shaded || hasPoints ? 0.5 : 1,
                Circles = outlines is null
                    ? [.. chosen.Select(k => canvas.Circle(centres[k], radius * arena.Slowest * canvas.Scale))]
                    : [],
                Paths = outlines is null ? [] : [.. chosen.Select(k => canvas.Path(outlines[k], 0.03))],
            };
        }
    }

    private static KeyEntry[] KeyIf(bool shown, string fill, string stroke, string meaning) =>
        shown ? [new(fill, stroke, meaning)] : [];

    /// <summary>
    /// A line from a centre towards each contact. It is straight, so under a varying speed only its start is drawn.
    /// </summary>
    private Layer Contacts(Packing packing, Point[] centres, double line)
    {
        var contacts = new Verifier(instance).Contacts(packing.Centers);
        var reach = (arena.Problem.Speed.IsConstant ? 1 : 0.35) * packing.Radius;
        return new("contacts", null, Blue, line * 0.55) { Paths = [canvas.Lines(contacts.SelectMany(Spokes))] };

        IEnumerable<(Point, Point)> Spokes(Constraint contact)
        {
            yield return Spoke(centres[contact.From], contact.FromSlope);
            if (contact.IsPair)
                yield return Spoke(centres[contact.To], contact.ToSlope);
        }

        (Point, Point) Spoke(Point centre, Point away) =>
            (centre, centre - reach / arena.SlownessAt(centre) * away.Unit);
    }
}
