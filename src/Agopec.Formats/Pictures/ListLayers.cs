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

    /// <summary>
    /// Circles of one name and size have one colour, and the key names them, since small ones have no room for letters.
    /// </summary>
    public Drawing Draw()
    {
        var groups = Groups();
        var line = Math.Clamp(circles.Min(circle => circle[2]) / RadiusPerLine, LineWidths.Low, LineWidths.High);
        var layers = groups.Select(
            (group, number) =>
                new Layer("circles", Palette.Groups[number], Palette.CircleEdge, line)
                {
                    Circles = [.. group.Select(circle => circles[circle])],
                }
        );
        var key = groups.Select(
            (group, number) =>
                new KeyEntry(Palette.Groups[number], Palette.CircleEdge, $"{group.Count()} × {group.Key}")
        );
        return scene.Backdrop with
        {
            Layers = [.. scene.Backdrop.Layers, .. layers, .. scene.Foreground],
            Labels = Labels(),
            Caption = result.Answer.Caption,
            Key = [.. key, .. scene.Backdrop.Key],
        };
    }

    /// <summary>The circles by their name and size, or by size alone, as far as there are colours for that.</summary>
    private List<IGrouping<string, int>> Groups()
    {
        var (radii, names) = (result.Problem.Ask.Radii, result.Problem.Names);
        Func<int, string>[] keys =
        [
            circle => $"{names.ElementAtOrDefault(circle)} {Size(circle)}".Trim(),
            Size,
            _ => "circle",
        ];
        var largestFirst = Enumerable.Range(0, circles.Length).OrderByDescending(circle => radii[circle]);
        return keys.Select(key => largestFirst.GroupBy(key).ToList())
            .First(groups => groups.Count <= Palette.Groups.Length);

        string Size(int circle) => Invariant($"Ø{2 * radii[circle]:G6}{result.Wording.Unit}");
    }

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
