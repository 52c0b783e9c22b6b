using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Distance.Measuring;

/// <summary>
/// Densities as the paper's tables give them: shares of the container's plain area, which on a map is its area on the
/// ground.
/// </summary>
internal sealed class Areas
{
    private readonly Domain domain;
    private readonly double container;

    public Areas(Domain domain)
    {
        this.domain = domain;
        var region = domain.Region;
        container = region.RoundContainer is { } round
            ? Math.PI * round.Radius * round.Radius
            : Ground(region.Container);
        var barriers = 1 - Ground(region.Outline) / Ground(region.Container);
        BarrierDensity = barriers < 1e-12 ? 0 : barriers;
    }

    public double BarrierDensity { get; }

    /// <summary>The region's area on the ground.</summary>
    public double OfRegion => container * (1 - BarrierDensity);

    /// <summary>The density of round circles of this plain radius; on a map they are caps of the globe.</summary>
    public double OfDiscs(int count, double radius)
    {
        var cap = domain.Problem.Crs == Crs.Wgs84 ? 1 - Math.Pow(radius / Ellipsoid.Equator, 2) / 12 : 1;
        return count * Math.PI * Math.Pow(radius, 2) * cap / container;
    }

    /// <summary>
    /// The density of all that the waves reach in this time. Each node counts for the share of its square that a wave
    /// has passed.
    /// </summary>
    public double OfFronts(DirichletCells cells, double radius)
    {
        var grid = cells.Grid;
        var covered = 0.0;
        for (var row = 0; row < grid.Rows; row++)
        {
            var area = Math.Pow(grid.Step / domain.Chart.Scale(grid.Place(row * grid.Columns)), 2);
            for (var node = row * grid.Columns; node < (row + 1) * grid.Columns; node++)
            {
                covered +=
                    area
                    * Math.Clamp((radius - cells.Waves.Time[node]) / (grid.Step * grid.Slowness[node]) + 0.5, 0, 1);
            }
        }

        return covered / container;
    }

    /// <summary>By Green's theorem, with the chart's scale, which depends on y alone.</summary>
    private double Ground(Geometry shape) =>
        domain.Problem.Crs == Crs.Plane
            ? shape.Area
            : shape
                .Parts()
                .Sum(part =>
                    part.Rings()
                        .Select(
                            (ring, k) =>
                                (k == 0 ? 1 : -1)
                                * Math.Abs(ring.Select((p, j) => Swept(p, ring[(j + 1) % ring.Length])).Sum())
                        )
                        .Sum()
                );

    private double Swept(Point from, Point to)
    {
        var pieces = (int)Math.Ceiling(Math.Abs(to.Y - from.Y) / 2000);
        return Enumerable
            .Range(0, pieces)
            .Select(k => from + (k + 0.5) / pieces * (to - from))
            .Sum(p => p.X * (to.Y - from.Y) / pieces / Math.Pow(domain.Chart.Scale(p), 2));
    }
}
