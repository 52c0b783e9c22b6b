namespace Agopec.Oracle.Tests.Oracles;

/// <summary>A disc or a simple polygon.</summary>
internal abstract record Patch
{
    /// <summary>The same, as Agopec is given it.</summary>
    public abstract Shape Shape { get; }

    /// <summary>The distance to the outline, negative outside.</summary>
    public abstract double Depth(Complex place);
}

internal sealed record DiscPatch(Complex Centre, double Radius) : Patch
{
    public override Shape Shape => Shape.Circle(Centre.Real, Centre.Imaginary, Radius);

    public override double Depth(Complex place) => Radius - (place - Centre).Magnitude;
}

internal sealed record PolygonPatch(Complex[] Vertices) : Patch
{
    public override Shape Shape => Shape.Polygon(Vertices.Select(vertex => new Point(vertex.Real, vertex.Imaginary)));

    public override double Depth(Complex place)
    {
        var winding = 0.0;
        var distance = double.PositiveInfinity;
        for (var k = 0; k < Vertices.Length; k++)
        {
            var from = Vertices[k] - place;
            var to = Vertices[(k + 1) % Vertices.Length] - place;
            var share = Math.Clamp((from / (from - to)).Real, 0, 1);
            distance = Math.Min(distance, (from + share * (to - from)).Magnitude);
            winding += (to * Complex.Conjugate(from)).Phase;
        }

        return Math.Abs(winding) > Math.PI ? distance : -distance;
    }
}
