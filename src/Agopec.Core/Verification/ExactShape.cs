using Agopec.Core.Regions;
using Fractions;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Verification;

/// <summary>A container or a hole in exact arithmetic. It compares squares, so it never takes a root.</summary>
internal abstract class ExactShape
{
    public static ExactShape Of(Shape shape, Func<double, Fraction> exact) =>
        shape.Disc is { } disc
            ? new Round(new(exact(disc.Centre.X), exact(disc.Centre.Y)), exact(disc.Radius))
            : new Straight(shape, exact);

    /// <summary>1 if a point is inside, 0 if it is on the boundary, and −1 if it is outside.</summary>
    public abstract int Side(ExactPoint point);

    /// <summary>Whether no part of the boundary is nearer to a point than this distance.</summary>
    public abstract bool IsClear(ExactPoint point, Fraction distance);

    private sealed class Round(ExactPoint centre, Fraction radius) : ExactShape
    {
        public override int Side(ExactPoint point) =>
            Math.Sign((radius * radius).CompareTo((point - centre).SquaredLength));

        public override bool IsClear(ExactPoint point, Fraction distance)
        {
            var squared = (point - centre).SquaredLength;
            var inner = radius - distance;
            var outer = radius + distance;
            return squared >= outer * outer || (!inner.IsNegative && squared <= inner * inner);
        }
    }

    private sealed class Straight : ExactShape
    {
        private readonly STRtree<(ExactPoint From, ExactPoint To)> edges = new();
        private readonly double right;

        public Straight(Shape shape, Func<double, Fraction> exact)
        {
            right = shape.Bounds.Right;
            foreach (var ring in shape.Polygons!.Parts().SelectMany(part => part.Rings()))
            {
                var vertices = Array.ConvertAll(ring, vertex => new ExactPoint(exact(vertex.X), exact(vertex.Y)));
                for (var from = 0; from < ring.Length; from++)
                {
                    var to = (from + 1) % ring.Length;
                    edges.Insert(Box.Around(ring[from], ring[to]).ToEnvelope(), (vertices[from], vertices[to]));
                }
            }
        }

        /// <summary>Counts the edges that cross the ray from the point to the right.</summary>
        public override int Side(ExactPoint point)
        {
            var ray = ExactVerifier.Around(point.Rounded, 0);
            ray.ExpandToInclude(right, point.Rounded.Y);
            var inside = false;
            foreach (var (from, to) in edges.Query(ray))
            {
                if (SquaredDistance(point, from, to).IsZero)
                    return 0;
                var rises = to.Y > from.Y;
                var isLeftOfEdge = (to - from).Cross(point - from).IsPositive;
                if (from.Y > point.Y != to.Y > point.Y && isLeftOfEdge == rises)
                    inside = !inside;
            }
            return inside ? 1 : -1;
        }

        public override bool IsClear(ExactPoint point, Fraction distance) =>
            edges
                .Query(ExactVerifier.Around(point.Rounded, distance.ToDouble()))
                .All(edge => SquaredDistance(point, edge.From, edge.To) >= distance * distance);

        private static Fraction SquaredDistance(ExactPoint point, ExactPoint from, ExactPoint to)
        {
            var edge = to - from;
            var along = edge.Dot(point - from);
            if (!along.IsPositive)
                return (point - from).SquaredLength;
            if (along >= edge.SquaredLength)
                return (point - to).SquaredLength;

            var across = edge.Cross(point - from);
            return across * across / edge.SquaredLength;
        }
    }
}
