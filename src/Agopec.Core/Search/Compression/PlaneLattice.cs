using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>A lattice at constant speed. Its rows may lie along a long edge, and may be stretched to fit.</summary>
internal sealed class PlaneLattice : Lattice
{
    /// <summary>The chance that a lattice in a round container has a site at its centre.</summary>
    private const double CentredChance = 0.3;

    /// <summary>
    /// In a near rectangle: the chance that rows lie along an edge, and then that they are fitted to the width.
    /// </summary>
    private static readonly (double Aligned, double Fitted) RectangleChances = (0.97, 0.9);

    /// <summary>
    /// In a region that is no near rectangle: the chance that rows lie along an edge, and then that they are fitted to
    /// the width.
    /// </summary>
    private static readonly (double Aligned, double Fitted) OtherChances = (0.7, 0.4);

    /// <summary>How many more rows than the ideal number are fitted.</summary>
    private static readonly ValueRange ExtraRows = new(-0.8, 0.8);

    /// <summary>A share of the ideal number that is added to them. Squeezed rows often win.</summary>
    private static readonly ValueRange ExtraRowShare = new(-0.005, 0.03);

    private readonly bool aligned;
    private readonly bool fitted;

    public PlaneLattice(Domain domain, Boundary boundary, SeededRandom random)
        : base(domain, boundary, random)
    {
        var edges = domain.Region.LongEdges;
        var chances = edges.FillsItsBox ? RectangleChances : OtherChances;
        aligned = edges.Any && random.Chance(chances.Aligned);
        if (aligned)
            (Anchor, Axis) = edges.Draw(random);
        else if (domain.Region.RoundContainer is { } round && random.Chance(CentredChance))
            Anchor = round.Centre;
        Extent = HullExtent(_ => 1 / domain.Slowest);
        fitted = aligned && random.Chance(chances.Fitted);
    }

    protected override Point FirstSite(double radius)
    {
        var inset = aligned ? WallInset(radius) : 0;
        return new(inset, inset);
    }

    protected override List<Point> Place(List<Point> offsets) =>
        offsets.ConvertAll(offset => Anchor + Domain.Slowest * offset);

    protected override List<Point>? Fitted(int count, double radius, double clearance, SeededRandom random)
    {
        var inset = WallInset(radius);
        var width = Extent.Width - 2 * inset;
        var height = Extent.Top - 2 * inset;
        if (!fitted || width < radius || height < radius)
            return null;

        var idealRows = height / (RowHeight * radius);
        var rows = Math.Max(
            1,
            Math.Round(idealRows + random.Within(ExtraRows) + idealRows * random.Within(ExtraRowShare))
        );

        // An odd number of half steps gives equal rows, and an even one makes every other row short.
        List<Point>? sites = null;
        var fewestHalfSteps = Math.Max(1, Math.Floor(width / radius * idealRows / rows) - 3);
        for (var halfSteps = fewestHalfSteps; halfSteps < 2 * width / radius; halfSteps++)
        {
            sites = Sites(radius, clearance, new(Extent.Left + inset, inset), new(width / halfSteps, height / rows));
            if (sites.Count >= count)
                break;
        }

        return sites;
    }

    /// <summary>A row of points lies a hair inside the boundary, so that rounding cannot put it outside.</summary>
    private double WallInset(double radius) =>
        Domain.Clearance(radius) + (Domain.ConfinesOnlyCentres ? 1e-10 * radius : 0);
}
