namespace Agopec.Formats.Drawings;

/// <summary>The curves of DXF's entities, as Autodesk's DXF reference defines them.</summary>
internal static class DxfCurves
{
    /// <summary>The highest degree of a spline that is read.</summary>
    private const int HighestDegree = 11;

    /// <summary>The pieces that each span of a spline is first divided into.</summary>
    private const int PiecesPerSpan = 4;

    /// <summary>Angles are in degrees, anticlockwise.</summary>
    public static Curve Arc(DxfEntity arc)
    {
        var radius = arc.Number(40);
        var start = double.DegreesToRadians(arc.Number(50));
        return Curve.Arc(
            arc.Point(10),
            new(radius, 0),
            new(0, radius),
            start,
            Sweep(start, double.DegreesToRadians(arc.Number(51)))
        );
    }

    /// <summary>The anticlockwise angle from one parameter to another, which is a whole turn if they agree.</summary>
    public static double Sweep(double start, double end)
    {
        var sweep = end - start - Math.Tau * Math.Floor((end - start) / Math.Tau);
        return sweep < 1e-9 ? Math.Tau : sweep;
    }

    /// <summary>A vertex's bulge is the tangent of a quarter of the angle of the arc that leaves it.</summary>
    public static IEnumerable<Curve> Polyline(IReadOnlyList<(Point Place, double Bulge)> vertices, bool closed)
    {
        for (var k = 0; k < vertices.Count - (closed ? 0 : 1); k++)
        {
            var (from, bulge) = vertices[k];
            var to = vertices[(k + 1) % vertices.Count].Place;
            var centre = 0.5 * (from + to) + (1 - bulge * bulge) / (4 * bulge) * (to - from).Left;
            yield return Math.Abs(bulge) < 1e-9 || from == to
                ? Curve.Line(from, to)
                : Curve.Arc(centre, from - centre, (from - centre).Left, 0, 4 * Math.Atan(bulge));
        }
    }

    public static List<(Point Place, double Bulge)> LightVertices(DxfEntity polyline)
    {
        List<(Point Place, double Bulge)> vertices = [];
        foreach (var (code, value) in polyline.Groups)
        {
            if (code == 10)
                vertices.Add((new(polyline.Parse(value), 0), 0));
            else if (code == 20 && vertices.Count > 0)
                vertices[^1] = (vertices[^1].Place with { Y = polyline.Parse(value) }, vertices[^1].Bulge);
            else if (code == 42 && vertices.Count > 0)
                vertices[^1] = (vertices[^1].Place, polyline.Parse(value));
        }
        return vertices;
    }

    /// <summary>A rational B-spline, as one curve for each span between knots.</summary>
    public static IEnumerable<Curve> Spline(DxfEntity spline, int degreeCode = 71, int weightCode = 41)
    {
        var degree = (int)spline.Number(degreeCode, 3);
        Point[] controls = [.. spline.Numbers(10).Zip(spline.Numbers(20), (x, y) => new Point(x, y))];
        double[] knots = [.. spline.Numbers(40)];
        double[] weights = [.. spline.Numbers(weightCode).Concat(Enumerable.Repeat(1.0, controls.Length))];
        if (controls.Length == 0)
            throw spline.Fault(
                "the spline has only fit points, between which programs draw different curves; save it with control points, or as a polyline"
            );
        // A periodic spline may leave out the control points and the knots that only repeat its first ones.
        if (degree is >= 1 and <= HighestDegree && knots.Length == controls.Length + 1 && controls.Length > degree)
        {
            var period = knots[^1] - knots[0];
            knots =
            [
                .. knots[^(degree + 1)..^1].Select(knot => knot - period),
                .. knots,
                .. knots[1..(degree + 1)].Select(knot => knot + period),
            ];
            weights = [.. weights[..controls.Length], .. weights[..degree]];
            controls = [.. controls, .. controls[..degree]];
        }

        if (
            degree is < 1 or > HighestDegree
            || knots.Length != controls.Length + degree + 1
            || !knots.Order().SequenceEqual(knots)
            || !weights.All(weight => weight > 0)
        )
            throw spline.Fault("the spline's degree, knots, weights and control points do not agree");
        return Enumerable
            .Range(degree, Math.Max(0, controls.Length - degree))
            .Where(span => knots[span + 1] > knots[span])
            .Select(span => new Curve(
                share => DeBoor(span, knots[span] + share * (knots[span + 1] - knots[span])),
                degree == 1 ? 0 : PiecesPerSpan
            ));

        Point DeBoor(int span, double at)
        {
            var blend = weights[(span - degree)..(span + 1)];
            Point[] points = [.. blend.Select((weight, k) => weight * controls[span - degree + k])];
            for (var round = 1; round <= degree; round++)
            {
                for (var k = degree; k >= round; k--)
                {
                    var low = knots[span - degree + k];
                    var share = (at - low) / (knots[span + 1 + k - round] - low);
                    points[k] = (1 - share) * points[k - 1] + share * points[k];
                    blend[k] = (1 - share) * blend[k - 1] + share * blend[k];
                }
            }
            return 1 / blend[degree] * points[degree];
        }
    }
}
