namespace Agopec.Formats.Pictures;

/// <summary>What draws circles of given sizes. Those that do not fit are drawn at the scale at which they do.</summary>
internal sealed class ListLayers(Scene scene, Result result)
{
    /// <summary>
    /// The smallest circle's radius divided by this is the width of all outlines, within <see cref="LineWidths"/>.
    /// </summary>
    private const double RadiusPerLine = 12;

    /// <summary>The least and the greatest width of an outline.</summary>
    private static readonly ValueRange LineWidths = new(0.3, 1.8);

    /// <summary>Each circle's x, y and radius in the picture.</summary>
    private readonly double[][] circles =
    [
        .. result.Packing.Centers.Zip(result.Problem.Ask.Radii, (centre, radius) =>
            scene.Canvas.Circle(
                scene.Instance.Domain.Chart.ToPlane(centre),
                radius * Math.Min(1, result.Packing.Scale ?? 1) * scene.Canvas.Scale
            )
        ),
    ];

    public Drawing Draw() =>
        scene.Backdrop with
        {
            Layers = [.. scene.Backdrop.Layers, Circles(), .. scene.Foreground],
            Labels = Labels(),
            Caption = result.Answer.Caption,
        };

    private Layer Circles() =>
        new(
            "circles",
            Palette.CircleFill,
            Palette.CircleEdge,
            Math.Clamp(circles.Min(circle => circle[2]) / RadiusPerLine, LineWidths.Low, LineWidths.High)
        )
        {
            Circles = circles,
        };

    private Label[] Labels() =>
        [
            .. result
                .Problem.Names.Zip(circles)
                .Where(each => each.First != "")
                .Select(each => new Label(
                    each.First,
                    each.Second[0],
                    each.Second[1],
                    Label.HeightFor(each.First, each.Second[2])
                )),
        ];
}
