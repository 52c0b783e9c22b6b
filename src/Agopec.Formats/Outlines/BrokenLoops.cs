using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Refuses open lines that may have been meant as a cut-out or an outline. Leaving out a broken outline would pack its
/// holes, and leaving out a broken hole would pack over it.
/// </summary>
internal static class BrokenLoops
{
    /// <summary>Two ends belong together if they are nearer than this share of the shorter line.</summary>
    private const double Loosely = 0.25;

    /// <summary>
    /// A line may be most of a cut-out if its ends are nearer than this share of its length, as those of two sides of a
    /// square are.
    /// </summary>
    private const double Curled = 0.75;

    /// <summary>
    /// A line whose ends are nearer than this share of its length was meant to be a loop, wherever it lies.
    /// </summary>
    private const double NearlyClosed = 0.05;

    /// <param name="open">The lines that are left out.</param>
    /// <param name="land">What the loops bound; null if there are none.</param>
    /// <param name="tolerances">The widest gap that was closed.</param>
    public static void RequireNone(List<Trace> open, Func<Geometry>? land, Tolerances tolerances)
    {
        var tolerance = tolerances.Gap;
        var bent = NearestEnds
            .Joined(open, line => Loosely * line.Length)
            .Where(chain => land is null || IsBent(chain, tolerance))
            .ToList();
        if (bent.Count == 0)
            return;
        var area = land is null ? null : new Land(land(), tolerance);
        if (
            bent.OrderByDescending(chain => chain.Length).FirstOrDefault(chain => area?.MayBeCutBy(chain) ?? true)
            is not { } broken
        )
            return;

        var (first, last) = (broken.Points[0], broken.Points[^1]);
        var (width, place) = broken.IsClosed ? broken.WidestGap : ((last - first).Length, last);
        var where = broken.IsClosed ? $"near {place}" : $"from {first} to {last}";
        throw new InputException(
            Invariant(
                $"a line does not close, and may be an outline or a cut-out: it has a gap of {tolerances.Rules.GapInWords(width)} {where}. "
            ) + "Close it with a larger --tolerance, leave such lines out with --ignore-open-lines, or name a layer"
        );
    }

    private static bool IsBent(Trace line, double tolerance) =>
        !new LineIndex([new([line.Points[0], line.Points[^1]])]).Covers(line, tolerance);

    private sealed class Land(Geometry area, double tolerance)
    {
        private readonly IPreparedGeometry prepared = PreparedGeometryFactory.Prepare(area);
        private readonly LineIndex edges = new(
            area.Parts().SelectMany(part => part.Rings()).Select(ring => new Trace([.. ring, ring[0]]))
        );

        public bool MayBeCutBy(Trace line)
        {
            Point[] ends = [line.Points[0], line.Points[^1]];
            var opening = (ends[1] - ends[0]).Length / line.Length;
            var spanned = Polygons.Line(line.Points).ConvexHull();
            var runsFromEdgeToEdge = Array.TrueForAll(ends, IsOnEdge);
            var crosses = Array.TrueForAll(ends, end =>
                IsOnEdge(end) || !prepared.Intersects(Polygons.Factory.CreatePoint(end.ToCoordinate()))
            );
            if (!prepared.Intersects(spanned))
                return runsFromEdgeToEdge
                    || (opening < NearlyClosed && !area.EnvelopeInternal.Covers(spanned.EnvelopeInternal));
            return opening < Curled || crosses;
        }

        private bool IsOnEdge(Point end) => edges.Near(end, tolerance).Any();
    }
}
