using Agopec.Core.Reaching;
using Agopec.Core.Verification.Reach;

namespace Agopec.Formats.Pictures;

/// <summary>
/// The map of an answer that reaches demand: the time to the nearest site, and on it the new sites by their ranks.
/// </summary>
internal sealed class ReachLayers(Scene scene, Result result)
{
    /// <summary>The places across the picture at which the time is sampled.</summary>
    private const int Samples = 600;

    /// <summary>How far a drawn isochrone may lie from the sampled one, in the picture's units.</summary>
    private const double Tolerance = 0.25;

    /// <summary>Up to this many new sites are numbered.</summary>
    private const int MostNumbered = 99;

    /// <summary>The radius of a new site's mark among a few.</summary>
    private const double LargestMark = 12;

    /// <summary>Among n new sites, a mark's radius is at most this divided by √n.</summary>
    private const double MarksAcross = 75;

    /// <summary>At most this many of the heaviest places that are not reached are drawn.</summary>
    private const int MostDots = 2500;

    /// <summary>The radius of such a place's dot among many, and among a few.</summary>
    private static readonly (double Many, double Few) Dots = (1.1, 4);

    /// <summary>
    /// The bands of time, each with its upper end in multiples of the limit. Green is reached, and sand is not.
    /// </summary>
    private static readonly (double Until, string Colour)[] Bands =
    [
        (1.0 / 3, "#58b08a"),
        (2.0 / 3, "#93cfae"),
        (1, "#cbe9d5"),
        (1.5, "#fdf3dc"),
        (2, "#f8e0b8"),
        (double.PositiveInfinity, "#efc79b"),
    ];

    private readonly Canvas canvas = scene.Canvas;
    private readonly Core.Problems.Domain domain = scene.Instance.Domain;

    public Drawing Draw()
    {
        var within = domain.Demand!.Within;
        var times = new SampledTimes(TimeMap.Of(scene.Instance.Metric, result.Packing.Centers), canvas.Bounds, Samples);
        var bands = Enumerable
            .Reverse(Bands)
            .Select(band => new Layer("time", band.Colour, null)
            {
                Clipped = true,
                Paths =
                [
                    double.IsFinite(band.Until)
                        ? canvas.Path(times.Within(band.Until * within), Tolerance)
                        : scene.Backdrop.Clip,
                ],
            });
        var (missed, sites) = (Missed(), NewSites());
        var problem = result.Problem;
        return scene.Backdrop with
        {
            Layers =
            [
                .. scene.Land,
                .. bands,
                missed,
                .. scene.Foreground.Where(layer => layer.Name != "sites"),
                sites,
            ],
            Caption = result.Answer.Caption,
            Labels =
                sites.Circles.Count > MostNumbered
                    ? []
                    :
                    [
                        .. sites.Circles.Select(
                            (mark, rank) =>
                                new Label($"{rank + 1}", mark[0], mark[1], 1.2 * mark[2]) { Colour = Palette.White }
                        ),
                    ],
            Legend =
            [
                .. Bands.Select(
                    (band, k) =>
                        new Swatch(
                            band.Colour,
                            k == 0 ? 0 : problem.Shown(Bands[k - 1].Until * within),
                            double.IsFinite(band.Until) ? problem.Shown(band.Until * within) : null
                        )
                ),
            ],
            LegendTitle =
                $"{(problem.Speed.IsPlain ? "distance" : "time")} to the nearest site{(problem.ShownUnit is { } unit ? $", {unit}" : "")}",
            Key =
            [
                .. Scene.KeyIf(sites.Circles.Count > 0, sites.Fill!, sites.Fill!, Scene.NewSiteMeaning),
                .. scene.Backdrop.Key.Where(entry => entry.Meaning != Scene.SitesMeaning),
                .. Scene.KeyIf(missed.Circles.Count > 0, missed.Fill!, missed.Fill!, "demand not reached"),
            ],
        };
    }

    private Layer NewSites()
    {
        var centres = result.Packing.Centers;
        var radius = Math.Min(LargestMark, MarksAcross / Math.Sqrt(centres.Count));
        return new("centres", Palette.NewSite, Palette.White, radius / 8)
        {
            Circles = [.. centres.Select(centre => canvas.Circle(domain.StartOf(centre), radius))],
        };
    }

    private Layer Missed()
    {
        var demand = domain.Demand!;
        var counts = new ReachVerifier(scene.Instance.Metric, scene.Instance.ReachModel.Catchments).Counts(
            result.Packing.Centers
        );
        var missed = Enumerable
            .Range(0, counts.Length)
            .Where(place => counts[place] == 0 && canvas.Bounds.DistanceSquared(demand.Places[place]) == 0);
        List<int> heaviest = [.. missed.OrderByDescending(place => demand.Weights[place]).Take(MostDots)];
        var radius = Math.Clamp(MarksAcross / Math.Sqrt(heaviest.Count), Dots.Many, Dots.Few);
        return new("missed", Palette.Missed, null)
        {
            Circles = [.. heaviest.Select(place => canvas.Circle(demand.Places[place], radius))],
        };
    }
}
