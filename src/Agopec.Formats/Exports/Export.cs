using Agopec.Core.Covering;
using Agopec.Core.Questions;
using Agopec.Formats.Pictures;

namespace Agopec.Formats.Exports;

/// <summary>A result on its way to a file. The instance is built only for the formats that need the geometry.</summary>
internal sealed record Export(Result Result, Lazy<Instance> Instance, PictureOptions Picture)
{
    /// <summary>The instance of <see cref="Result.SizedProblem"/>.</summary>
    public Lazy<Instance> Instance { get; } =
        Result.Packing.Size is null ? Instance : new(() => new(Result.SizedProblem));

    /// <inheritdoc cref="Result.Circles"/>
    public (double Radius, string Name)[] Circles => field ??= Result.Circles();

    public bool HasNames => Result.Problem.Names.Count > 0;

    public string[] Stamp => field ??= Text.Stamp.Lines(ProblemFile.ToJson(Result.Problem));

    public Drawing Drawing() => new PackingPicture(Instance.Value).Draw(Result, Picture);

    /// <summary>
    /// For each circle, the rings of its true front, in the problem's coordinates; the outer ring comes first. In
    /// a covering whose circles are not round, they are those of the land that it reaches first.
    /// </summary>
    public IEnumerable<Point[][]> Outlines()
    {
        var metric = Instance.Value.Metric;
        var domain = metric.Domain;
        var radius = Result.DrawnRadius;
        Point[] centres = [.. Result.Packing.Centers.Select(domain.Chart.ToPlane)];
        var sides = centres.Length > 5000 ? 24 : 96;
        var fronts =
            metric.RoundSpeed is { } speed
                ? centres.Select((centre, circle) => Round(centre, Circles[circle].Radius * speed))
            : Result.Problem.Cover ? ServiceAreas.Of(metric, centres)[..centres.Length]
            : metric.Fronts(centres).Circles(radius, metric.HasSmoothRays);
        return fronts.Select(rings => rings.OrderByDescending(ring => Box.Around(ring).Size).Select(InWorld).ToArray());

        List<Point[]> Round(Point centre, double length) =>
            [
                [.. Enumerable.Range(0, sides).Select(k => centre + length * Point.AtTurn((double)k / sides))],
            ];

        Point[] InWorld(Point[] ring) => Array.ConvertAll(ring, domain.Chart.ToWorld);
    }
}
