namespace Agopec.Formats.Pictures;

/// <summary>A picture as plain data, with y pointing down. The SVG writer and the web page both draw it.</summary>
/// <param name="Width">The width of the map.</param>
/// <param name="Height">The height of the map.</param>
/// <param name="Clip">The region's outline, as an SVG path.</param>
/// <param name="Layers">What is drawn, bottom first.</param>
/// <param name="Legend">The colours of the speed or of the time; empty if there are none.</param>
/// <param name="Caption">A line of figures.</param>
internal sealed record Drawing(
    double Width,
    double Height,
    string Clip,
    IReadOnlyList<Layer> Layers,
    IReadOnlyList<Swatch> Legend,
    string Caption
)
{
    /// <summary>What the legend's numbers are, with their unit.</summary>
    public string LegendTitle { get; init; } = "";

    /// <summary>What the colours of the layers mean.</summary>
    public IReadOnlyList<KeyEntry> Key { get; init; } = [];

    /// <summary>
    /// For each centre: its place in the picture, and then its coordinates. It is filled only on request.
    /// </summary>
    public IReadOnlyList<double[]> Centres { get; init; } = [];

    /// <summary>Other places that a viewer can point at.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>A heading above it; null for none.</summary>
    public string? Title { get; init; }

    /// <summary>The circles' names, if they have any and the centres are listed.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The names that are written on circles.</summary>
    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>The length on the ground of a unit of the picture, at its middle.</summary>
    public double UnitLength { get; init; }

    /// <summary>The symbol of that length's unit; null if it is not known.</summary>
    public string? Unit { get; init; }

    /// <summary>
    /// The millimetres in a unit of the picture, if it is small enough to be printed or cut at its real size.
    /// </summary>
    public double? Millimetres { get; init; }
}

/// <summary>A name, with the middle and the height of its letters.</summary>
internal sealed record Label(string Text, double X, double Y, double Height)
{
    /// <summary>In radii, the height of a short name.</summary>
    private const double TallestLetters = 0.6;

    /// <summary>In radii, the height of a long name times its number of letters.</summary>
    private const double HeightByLetters = 2.6;

    public string Colour { get; init; } = Palette.Ink;

    /// <summary>The height at which a name stays within a circle.</summary>
    public static double HeightFor(string text, double radius) =>
        radius * Math.Min(TallestLetters, HeightByLetters / text.Length);
}

/// <summary>What a place is, with its place in the picture and then its coordinates.</summary>
internal sealed record Mark(string Meaning, double[] Place);

/// <summary>A colour of a picture, and what it means.</summary>
internal sealed record KeyEntry(string Fill, string Stroke, string Meaning);

/// <summary>
/// Shapes in one style. Paths are SVG path data, filled by the even-odd rule; a circle is x, y and radius.
/// </summary>
internal sealed record Layer(string Name, string? Fill, string? Stroke, double StrokeWidth = 0)
{
    /// <summary>From 0 for clear to 1 for opaque.</summary>
    public double FillOpacity { get; init; } = 1;

    /// <summary>Whether the layer is cut to the region.</summary>
    public bool Clipped { get; init; }

    public IReadOnlyList<string> Paths { get; init; } = [];

    public IReadOnlyList<double[]> Circles { get; init; } = [];
}

/// <summary>A band of the legend. The last may have no end.</summary>
internal sealed record Swatch(string Colour, double From, double? To);

/// <summary>What a picture shows besides the circles.</summary>
internal sealed record PictureOptions(
    bool Cells = false,
    bool Fronts = false,
    bool Contacts = true,
    bool ListsCentres = false,
    string? Title = null
);
