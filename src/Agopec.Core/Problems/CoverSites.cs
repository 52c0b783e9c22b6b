using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;

namespace Agopec.Core.Problems;

/// <summary>
/// Where the centres of a covering may stand: in an area, or at given points. Places are on the chart.
/// </summary>
internal abstract class CoverSites
{
    /// <summary>The area, and the means to keep a centre in it; null if centres stand only at given points.</summary>
    public abstract (Region Region, FeasibleSet Feasible)? Area { get; }

    /// <summary>The given points that a path reaches; none if there is an area.</summary>
    public virtual Point[] Points => [];

    public static CoverSites Of(ChartedRegions regions, ChartSpeed speed) =>
        regions.Problem.SitePoints.Count == 0 ? new InArea(regions, speed) : new AtPoints(regions, speed);

    /// <summary>Whether a centre may stand at a place, to within rounding.</summary>
    public abstract bool Allows(Point place);

    /// <summary>The place itself if it is allowed, and else the nearest one that is.</summary>
    public abstract Point Nearest(Point place);

    /// <summary>The nearest allowed place in the problem's coordinates. A given point keeps its very digits.</summary>
    public abstract Point InWorld(Point place);

    /// <summary>Refuses more centres than there are places for. An area has room for any number.</summary>
    public virtual void RequireRoomFor(int count) { }

    private sealed class InArea(ChartedRegions regions, ChartSpeed speed) : CoverSites
    {
        private readonly Region area = regions.SiteArea;
        private readonly FeasibleSet feasible = new(regions, speed, regions.SiteArea);

        public override (Region, FeasibleSet)? Area => (area, feasible);

        public override bool Allows(Point place) =>
            area.Boundary.Contains(place) || (Nearest(place) - place).Length <= feasible.Tolerance;

        public override Point Nearest(Point place) => feasible.Confine(place, 0) ?? feasible.SomePlace ?? place;

        public override Point InWorld(Point place) => regions.Chart.ToWorld(Nearest(place));
    }

    private sealed class AtPoints : CoverSites
    {
        private readonly Dictionary<Point, Point> asGiven = [];
        private readonly double tolerance;

        public AtPoints(ChartedRegions regions, ChartSpeed speed)
        {
            var feasible = new FeasibleSet(regions, speed);
            tolerance = 4 * feasible.Tolerance;
            List<int> unreached = [];
            var (sites, names) = (regions.Problem.SitePoints, regions.Problem.SiteNames);
            foreach (var (number, site) in sites.Index())
            {
                var charted = regions.OffEmptyCells(regions.Chart.ToPlane(site));
                if ((regions.PathsAreStraight ? charted : feasible.OnPaths(charted)) is { } place)
                    asGiven.TryAdd(place, site);
                else
                    unreached.Add(number);
            }

            if (asGiven.Count == 0)
                throw new InputException(
                    "no path leads to them: they lie in holes, or beyond the speed's ground",
                    "sites"
                );
            if (unreached.Count > 0)
                regions.Warnings.Add(
                    $"sites: no path reaches {unreached.Count} of them, so those are left out: {Labels.Some(sites, names, unreached)}"
                );
            Points = [.. asGiven.Keys];
            WarnOfSitesInHoles(regions);
        }

        /// <summary>
        /// Where distance is straight, such a site is used as it was given. It may well be a mistake.
        /// </summary>
        private void WarnOfSitesInHoles(ChartedRegions regions)
        {
            var shells = Polygons.Union([
                .. regions.Region.Container.Parts().Select(part => Polygons.Factory.CreatePolygon(part.Shell)),
            ]);
            var enclosed = new IndexedPointInAreaLocator(shells);
            var inHoles = Array.FindAll(Points, site =>
                regions.Region.Boundary.Depth(site).Depth < -tolerance
                && enclosed.Locate(site.ToCoordinate()) == NetTopologySuite.Geometries.Location.Interior
                && !IsRoundingOfDisc(site)
            );
            if (inHoles is [var first, ..])
                regions.Warnings.Add(
                    $"sites: {inHoles.Length} of them lie in a hole, such as {asGiven[first]}, and may be chosen all the same"
                );

            bool IsRoundingOfDisc(Point site) =>
                regions.Region.RoundContainer is { } disc && (site - disc.Centre).Length > disc.Radius;
        }

        public override (Region, FeasibleSet)? Area => null;

        public override Point[] Points { get; }

        public override bool Allows(Point place) => (Nearest(place) - place).Length <= tolerance;

        public override Point Nearest(Point place) =>
            asGiven.ContainsKey(place) ? place : Points.MinBy(site => (site - place).LengthSquared);

        public override Point InWorld(Point place) => asGiven[Nearest(place)];

        public override void RequireRoomFor(int count)
        {
            if (count > Points.Length)
                throw new InputException(
                    $"{count} centres cannot stand at only {Counted.Of(Points.Length, "site")}",
                    "n"
                );
        }
    }
}
