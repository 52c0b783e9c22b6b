using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;

namespace Agopec.Formats.Pictures;

/// <summary>
/// Draws a problem and its packings: the region, its holes in grey, the speed, and each circle as its true front.
/// </summary>
internal sealed class PackingPicture
{
    private const string Ink = "#1d2b3a";
    private const string Blue = "#1f4e79";
    private const string Amber = "#a85d00";
    private readonly Instance instance;
    private readonly Arena arena;
    private readonly Canvas canvas;
    private readonly Drawing backdrop;
    private readonly Layer edge;

    public PackingPicture(Instance instance)
    {
        this.instance = instance;
        arena = instance.Arena;
        canvas = new(arena.Region.Container.Bounds());
        var shading = new SpeedShading(arena, canvas);
        var outline = canvas.Outline(arena.Region.Outline);
        var barriers = canvas.Outline(
            Polygons.Collect(arena.Region.Container.Parts().Select(part => Polygons.Factory.CreatePolygon(part.Shell)))
        );
        edge = new("boundary", null, Ink, arena.Region.Outline.NumPoints > 2500 ? 1 : 1.8) { Paths = [outline] };
        List<Layer> layers =
        [
            new("holes", "#a9afb7", null) { Paths = [barriers] },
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
        );
    }

    /// <summary>The problem with no circles in it.</summary>
    public Drawing Empty => backdrop with { Layers = [.. backdrop.Layers, edge] };

    public Drawing Draw(Result result, PictureOptions options)
    {
        var packing = result.Packing;
        var radius = result.DrawnRadius;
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
        // The paper's method ends with no true contacts, and a packing that is mostly loose has none worth showing.
        var showsContacts = options.Contacts && result.Method != Method.Paper;
        var loose = showsContacts && packing.Rattlers.Count < centres.Length / 2 ? packing.Rattlers.ToHashSet() : [];

        List<Layer> layers = [.. backdrop.Layers];
        layers.Add(
            Circles(new("circles", shaded ? "#ffffff" : "#c9ddf0", shaded ? Ink : Blue, line), circle =>
                !loose.Contains(circle)
            )
        );
        layers.Add(Circles(new("rattlers", shaded ? "#fff3dc" : "#fbe0b3", Amber, line), loose.Contains));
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
                    size < 3 ? [] : [.. centres.Select(centre => canvas.Circle(centre, Math.Min(size / 11, 3.6)))],
            }
        );
        return backdrop with { Layers = [.. layers, edge], Caption = Caption(result) };

        Layer Circles(Layer style, Func<int, bool> included)
        {
            var chosen = Enumerable.Range(0, centres.Length).Where(included);
            return style with
            {
                FillOpacity = shaded ? 0.5 : 1,
                Circles = outlines is null
                    ? [.. chosen.Select(k => canvas.Circle(centres[k], radius * arena.Slowest * canvas.Scale))]
                    : [],
                Paths = outlines is null ? [] : [.. chosen.Select(k => canvas.Path(outlines[k], 0.03))],
            };
        }
    }

    private static string Caption(Result result)
    {
        var unit =
            result.Problem.Crs == Crs.Plane ? ""
            : result.Problem.Speed is { Value: 1 } ? " m"
            : " s";
        var digits = Math.Clamp((int)-Math.Log10(result.Packing.Accuracy + 1e-300) + 1, 3, 10);
        digits = Math.Max(digits, (int)Math.Log10(result.DrawnRadius + 1) + 1);
        var radius = result.DrawnRadius.ToString($"G{digits}", System.Globalization.CultureInfo.InvariantCulture);
        return Invariant(
            $"n = {result.Packing.Centers.Count}  ·  R = {radius}{unit}  ·  density {result.Packing.Density:F4}"
        );
    }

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
