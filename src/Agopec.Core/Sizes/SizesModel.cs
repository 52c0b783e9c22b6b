using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Sizes.Soft;

namespace Agopec.Core.Sizes;

/// <summary>
/// A list of circles and what holds them, as the search sees it. It turns answers into soft layouts, and back. A layout
/// has the circles in falling order of size, and lengths in units of their typical radius.
/// </summary>
internal abstract class SizesModel
{
    /// <summary>For each circle of a layout, its place in the problem's list.</summary>
    private readonly int[] order;

    /// <param name="domain">The problem.</param>
    /// <param name="growth">What is added to each radius.</param>
    protected SizesModel(Domain domain, double growth)
    {
        Domain = domain;
        var radii = domain.Ask.Radii;
        order = [.. Enumerable.Range(0, radii.Count).OrderByDescending(circle => radii[circle])];
        Radii = Array.ConvertAll(order, circle => radii[circle]);
        TypicalRadius = Math.Sqrt(Radii.Average(radius => (radius + growth) * (radius + growth)));
        Sizes = Array.ConvertAll(Radii, radius => (radius + growth) / TypicalRadius);
    }

    /// <summary>The circles' radii in a layout, at the scale 1. Their mean square is 1.</summary>
    public double[] Sizes { get; }

    /// <summary>The chart's length of a layout's unit.</summary>
    public abstract double Unit { get; }

    /// <summary>The pressure at which the soft circles are hard enough.</summary>
    public abstract double LastPressure { get; }

    /// <summary>What each soft circle swells by while it hardens, as a multiple of the pressure.</summary>
    public virtual double SwellingPerPressure => 0;

    /// <summary>
    /// The problem of equal circles that has the same best layouts, on the same chart; null if there is none.
    /// </summary>
    public virtual Problem? AsEqualCircles => null;

    protected Domain Domain { get; }

    /// <summary>The problem's radii, in a layout's order.</summary>
    protected double[] Radii { get; }

    /// <summary>The root of the mean square of the radii that <see cref="Sizes"/> stand for.</summary>
    protected double TypicalRadius { get; }

    /// <summary>The one place that asks what holds the circles.</summary>
    public static SizesModel For(Metric metric) =>
        metric.Domain.Ask switch
        {
            Ask.Enclose { Shape.FixedWidth: { } width } => new OpenStrip(metric.Domain, width),
            Ask.Enclose => new GrowingContainer(metric),
            _ => new GivenRegion(metric),
        };

    public abstract SoftWalls NewWalls();

    /// <summary>A polish of centres on the chart; null if the soft circles must do without.</summary>
    public virtual Polisher? NewPolisher() => null;

    /// <summary>A regular layout that may be hard to better; null if there is none.</summary>
    public virtual Layout? Regular() => null;

    /// <summary>
    /// Centres that are no answer have no measured size or scale. They are taken to have this, which is just too tight.
    /// </summary>
    public double TightFigure => (Domain.Ask as Ask.Enclose)?.LeastSize() ?? 1;

    /// <summary>The extent that goes with an answer's size or scale.</summary>
    public abstract double Extent(double measured);

    /// <summary>The layout of an answer that has this size or scale.</summary>
    public Layout ToLayout(Point[] answer, double measured) =>
        new(Array.ConvertAll(order, circle => InUnits(answer[circle], measured)), Extent(measured), 0);

    /// <summary>The answer that is nearest to some soft centres, in the problem's order and coordinates.</summary>
    public Point[] ToAnswer(Point[] centres)
    {
        var answer = new Point[centres.Length];
        foreach (var (circle, centre) in Hard(centres).Index())
            answer[order[circle]] = centre;
        return answer;
    }

    protected abstract Point InUnits(Point centre, double measured);

    /// <summary>In the problem's coordinates, with the overlaps taken out where the answer may have none.</summary>
    protected abstract Point[] Hard(Point[] centres);
}
