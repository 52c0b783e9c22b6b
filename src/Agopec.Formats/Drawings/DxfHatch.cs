using Agopec.Formats.Outlines;

namespace Agopec.Formats.Drawings;

/// <summary>Reads the boundary of a HATCH, whose groups mean what their order says.</summary>
internal sealed class DxfHatch(DxfEntity hatch)
{
    /// <summary>The flag of a boundary that is a polyline, and not a list of edges.</summary>
    private const int PolylineFlag = 2;

    /// <summary>The flag of a boundary that only keeps the pattern off a text.</summary>
    private const int TextBoxFlag = 8;

    /// <summary>The style in which islands are hatched over.</summary>
    private const int IgnoresIslands = 2;

    public FillRule Rule => hatch.Number(75) == IgnoresIslands ? FillRule.Whole : FillRule.EvenOdd;

    /// <summary>The curves of each loop.</summary>
    public IEnumerable<Curve[]> Loops()
    {
        var boundary = hatch.Groups.SkipWhile(group => group.Code != 91).TakeWhile(group => group.Code != 75);
        foreach (var loop in Records(boundary, opening: 92))
        {
            var flags = (int)loop.Number(92);
            if ((flags & TextBoxFlag) != 0)
                continue;
            yield return (flags & PolylineFlag) != 0
                ? [.. DxfCurves.Polyline(DxfCurves.LightVertices(loop), closed: true)]
                : InSequence([
                    .. Records(loop.Groups, opening: 72)
                        .Select(edge => Edge(edge).ToArray())
                        .Where(edge => edge.Length > 0),
                ]);
        }
    }

    /// <summary>
    /// Some writers give edges in either direction, so each is turned to start where the last one ended.
    /// </summary>
    private static Curve[] InSequence(List<Curve[]> edges)
    {
        if (edges.Count > 1 && Gap(edges[0][0].At(0), edges[1]) < Gap(edges[0][^1].At(1), edges[1]) / 2)
            edges[0] = Backwards(edges[0]);
        for (var k = 1; k < edges.Count; k++)
        {
            var end = edges[k - 1][^1].At(1);
            if ((edges[k][^1].At(1) - end).Length < (edges[k][0].At(0) - end).Length / 2)
                edges[k] = Backwards(edges[k]);
        }
        return [.. edges.SelectMany(edge => edge)];

        static double Gap(Point end, Curve[] edge) =>
            Math.Min((edge[0].At(0) - end).Length, (edge[^1].At(1) - end).Length);

        static Curve[] Backwards(Curve[] edge) =>
            [.. edge.AsEnumerable().Reverse().Select(curve => curve with { At = share => curve.At(1 - share) })];
    }

    private static IEnumerable<Curve> Edge(DxfEntity edge) =>
        edge.Number(72) switch
        {
            1 => [Curve.Line(edge.Point(10), edge.Point(11))],
            2 => [Arc(edge, new(edge.Number(40), 0), ratio: 1)],
            3 => [Arc(edge, edge.Point(11), edge.Number(40))],
            4 => DxfCurves.Spline(edge, degreeCode: 94, weightCode: 42),
            var other => throw edge.Fault(Invariant($"there is no edge of type {other}")),
        };

    /// <summary>The angles of a clockwise edge are measured clockwise. Those of an ellipse are true angles.</summary>
    private static Curve Arc(DxfEntity edge, Point major, double ratio)
    {
        var minor = (edge.Number(73, 1) == 0 ? -ratio : ratio) * major.Left;
        var start = Parameter(edge.Number(50));
        return Curve.Arc(edge.Point(10), major, minor, start, DxfCurves.Sweep(start, Parameter(edge.Number(51))));

        double Parameter(double degrees) =>
            Math.Atan2(double.SinPi(degrees / 180), ratio * double.CosPi(degrees / 180));
    }

    /// <summary>Groups as records, each of which starts at a code.</summary>
    private List<DxfEntity> Records(IEnumerable<(int Code, string Value)> groups, int opening)
    {
        List<DxfEntity> records = [];
        foreach (var group in groups)
        {
            if (group.Code == opening)
                records.Add(new(hatch.Type, hatch.Line, []));
            records.LastOrDefault()?.Groups.Add(group);
        }
        return records;
    }
}
