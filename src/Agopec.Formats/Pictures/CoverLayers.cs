using Agopec.Core.Covering;
using Agopec.Core.Metrics;
using Agopec.Core.Regions;

namespace Agopec.Formats.Pictures;

/// <summary>The layers that draw one covering. Lengths here are in the picture's units.</summary>
internal sealed class CoverLayers(Scene scene, Result result)
{
    /// <summary>How far a drawn border may lie from the true one.</summary>
    private const double BorderTolerance = 0.2;

    /// <summary>The opacity of an area, which lets the ground show through.</summary>
    private const double SeeThrough = 0.35;

    /// <summary>The radius of a centre's dot among a few.</summary>
    private const double LargestDot = 9;

    /// <summary>Among n centres, a dot's radius is at most this divided by √n.</summary>
    private const double DotsAcross = 80;

    /// <summary>A dot's radius divided by this is the width of a border.</summary>
    private const double DotPerLine = 5;

    /// <summary>The radius of the mark at the farthest point.</summary>
    private const double FarthestMark = 6;

    /// <summary>The most centres whose names are written beside them.</summary>
    private const int MostNamed = 60;

    /// <summary>The most characters of a name that are written.</summary>
    private const int LongestName = 28;

    /// <summary>The height of a name's letters.</summary>
    private const double NameHeight = 12;

    private readonly Metric metric = scene.Instance.Metric;
    private readonly Canvas canvas = scene.Canvas;
    private readonly Point[] centres = [.. result.Packing.Centers.Select(scene.Instance.Domain.Chart.ToPlane)];

    private double Dot => Math.Min(LargestDot, DotsAcross / Math.Sqrt(centres.Length));

    public Drawing Draw()
    {
        var backdrop = scene.Backdrop;
        var areas = Areas(scene.IsShaded);
        var last = Farthest();
        return backdrop with
        {
            Layers = [.. backdrop.Layers, areas, Circles(), .. scene.Foreground, Dots(), last],
            Caption = result.Answer.Caption,
            Marks =
            [
                .. scene.Marks("the farthest point", result.Packing.Farthest is { } farthest ? [farthest] : [], []),
                .. backdrop.Marks,
            ],
            Labels =
                centres.Length <= MostNamed
                    ? [.. result.Names.Zip(centres, Named).Where(label => label.Text != "")]
                    : [],
            Key =
            [
                new(Palette.NewSite, Palette.NewSite, Scene.NewSiteMeaning),
                new(areas.Fill!, areas.Stroke!, result.Wording.Outline),
                new(last.Fill!, last.Stroke!, "farthest point"),
                .. backdrop.Key,
            ],
        };
    }

    /// <summary>The land that each centre reaches first, fixed ones included.</summary>
    private Layer Areas(bool isShaded) =>
        new(
            "areas",
            isShaded ? Palette.White : Palette.CircleFill,
            isShaded ? Palette.Ink : Palette.CircleEdge,
            Dot / DotPerLine
        )
        {
            FillOpacity = SeeThrough,
            Paths =
            [
                .. ServiceAreas
                    .Of(metric, centres)
                    .Select(area => canvas.Path(area.Parts().SelectMany(part => part.Rings()), BorderTolerance)),
            ],
        };

    /// <summary>The circles, if they are round.</summary>
    private Layer Circles() =>
        new("circles", null, Palette.Front, Dot / DotPerLine / 3)
        {
            Clipped = true,
            Circles = metric.RoundSpeed is { } speed
                ?
                [
                    .. centres
                        .Concat(metric.Domain.Fixed)
                        .Select(centre => canvas.Circle(centre, result.DrawnRadius * speed * canvas.Scale)),
                ]
                : [],
        };

    private Label Named(string name, Point centre)
    {
        var dot = canvas.Circle(centre, Dot);
        return new(
            name.Length > LongestName ? $"{name[..LongestName].TrimEnd()}…" : name,
            dot[0],
            dot[1] - Dot - NameHeight * 0.7,
            NameHeight
        );
    }

    private Layer Dots() =>
        new("centres", Palette.NewSite, Palette.White, Dot / DotPerLine / 2)
        {
            Circles = Array.ConvertAll(centres, centre => canvas.Circle(centre, Dot)),
        };

    private Layer Farthest() =>
        new("farthest", Palette.Farthest, Palette.Ink, FarthestMark / DotPerLine)
        {
            Circles = result.Packing.Farthest is { } place
                ? [canvas.Circle(metric.Domain.Chart.ToPlane(place), FarthestMark)]
                : [],
        };
}
