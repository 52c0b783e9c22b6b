using Agopec.Core.Regions;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>The straight pieces of some lines, by place. The lines are numbered in the order given.</summary>
internal sealed class LineIndex
{
    private readonly STRtree<Piece> tree = new();

    public LineIndex(IEnumerable<Trace> lines)
    {
        foreach (var (number, line) in lines.Index())
        {
            for (var k = 0; k + 1 < line.Points.Length; k++)
            {
                var piece = new Piece(number, k, line.Points[k], line.Points[k + 1]);
                if (piece.From != piece.To)
                    tree.Insert(Box.Around(piece.From, piece.To).ToEnvelope(), piece);
            }
        }
    }

    /// <summary>
    /// The places on the lines, as <see cref="Trace.Between"/> takes them, that lie within reach of a point.
    /// </summary>
    public IEnumerable<(int Line, double Place, double Distance)> Near(Point point, double reach)
    {
        foreach (var piece in tree.Query(Box.Around(point, point).Grown(reach).ToEnvelope()))
        {
            var along = piece.To - piece.From;
            var share = Math.Clamp((point - piece.From).Dot(along) / along.LengthSquared, 0, 1);
            var distance = (piece.From + share * along - point).Length;
            if (distance <= reach)
                yield return (piece.Line, piece.Number + share, distance);
        }
    }

    /// <summary>Whether all of a line lies within reach of the lines that have a number below the given one.</summary>
    public bool Covers(Trace line, double reach, int below = int.MaxValue) =>
        line
            .Points.Zip(line.Points.Skip(1))
            .All(piece => piece.First == piece.Second || Covers(piece.First, piece.Second, reach, below));

    /// <summary>The stretch of the x axis that a piece lies within reach of; null if there is none.</summary>
    private static (double Start, double End)? Shadow(Point from, Point to, double reach)
    {
        if (Math.Min(from.Y, to.Y) > reach || Math.Max(from.Y, to.Y) < -reach)
            return null;
        var first = Clipped(from, to);
        var second = Clipped(to, from);
        return (Math.Min(first, second) - reach, Math.Max(first, second) + reach);

        double Clipped(Point end, Point other) =>
            Math.Abs(end.Y) <= reach
                ? end.X
                : end.X + (Math.CopySign(reach, end.Y) - end.Y) / (other.Y - end.Y) * (other.X - end.X);
    }

    private bool Covers(Point from, Point to, double reach, int below)
    {
        var ontoAxis = (to - from).Unit.Conjugate;
        var shadows = tree.Query(Box.Around(from, to).Grown(reach).ToEnvelope())
            .Where(piece => piece.Line < below)
            .Select(piece => Shadow((piece.From - from).Turned(ontoAxis), (piece.To - from).Turned(ontoAxis), reach))
            .OfType<(double Start, double End)>()
            .Order();
        var reached = 0.0;
        foreach (var (start, end) in shadows)
        {
            if (start > reached)
                break;
            reached = Math.Max(reached, end);
        }
        return reached >= (to - from).Length;
    }

    private sealed record Piece(int Line, int Number, Point From, Point To);
}
