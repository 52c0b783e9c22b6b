namespace Agopec.Oracle.Tests.Oracles;

/// <summary>A convex shape that paths may touch but not enter.</summary>
internal abstract record Obstacle
{
    /// <summary>A path that goes in by less than this only touches.</summary>
    protected const double Grazing = 1e-10;

    /// <summary>How far inside a place is; negative outside, though then not always its distance.</summary>
    public abstract double Depth(Complex place);

    public abstract bool Blocks(Complex from, Complex to);

    /// <summary>The places where the outline crosses a circle, and perhaps more on that circle.</summary>
    public abstract IEnumerable<Complex> Crossings(Pillar circle);

    protected static double Dot(Complex a, Complex b) => a.Real * b.Real + a.Imaginary * b.Imaginary;
}

/// <summary>A convex polygon, anticlockwise.</summary>
internal sealed record Block(Complex[] Corners) : Obstacle
{
    /// <summary>A point of each side, and the side's inward unit normal.</summary>
    public (Complex On, Complex Inward)[] Sides { get; } =
    [
        .. Corners.Select(
            (corner, k) =>
            {
                var along = Corners[(k + 1) % Corners.Length] - corner;
                return (corner, Complex.ImaginaryOne * along / along.Magnitude);
            }
        ),
    ];

    public static Block Rectangle(double left, double bottom, double right, double top) =>
        new([new(left, bottom), new(right, bottom), new(right, top), new(left, top)]);

    public Block Mapped(Func<Complex, Complex> map) => new([.. Corners.Select(map)]);

    public override double Depth(Complex place) => Sides.Min(side => Dot(side.Inward, place - side.On));

    public override bool Blocks(Complex from, Complex to)
    {
        var enters = 0.0;
        var exits = 1.0;
        foreach (var (on, inward) in Sides)
        {
            var first = Dot(inward, from - on) - Grazing;
            var last = Dot(inward, to - on) - Grazing;
            if (first <= 0 && last <= 0)
                return false;
            if (first < 0)
                enters = Math.Max(enters, first / (first - last));
            if (last < 0)
                exits = Math.Min(exits, first / (first - last));
        }
        return enters < exits;
    }

    public override IEnumerable<Complex> Crossings(Pillar circle) =>
        Sides.SelectMany(side => circle.WhereComponentIs(side.Inward, Dot(side.Inward, side.On - circle.Centre)));
}

/// <summary>A disc.</summary>
internal sealed record Pillar(Complex Centre, double Radius) : Obstacle
{
    public override double Depth(Complex place) => Radius - (place - Centre).Magnitude;

    public override bool Blocks(Complex from, Complex to)
    {
        var share = from == to ? 0 : Math.Clamp(((Centre - from) / (to - from)).Real, 0, 1);
        return Depth(from + share * (to - from)) > Grazing;
    }

    public override IEnumerable<Complex> Crossings(Pillar circle)
    {
        var apart = (Centre - circle.Centre).Magnitude;
        var along = (apart * apart + circle.Radius * circle.Radius - Radius * Radius) / (2 * apart);
        return circle.WhereComponentIs((Centre - circle.Centre) / apart, along);
    }

    /// <summary>The points of the circle that lie so far from the centre along a unit direction.</summary>
    public Complex[] WhereComponentIs(Complex direction, double component)
    {
        var across = Math.Sqrt(Radius * Radius - component * component);
        return double.IsNaN(across)
            ? []
            :
            [
                Centre + direction * new Complex(component, across),
                Centre + direction * new Complex(component, -across),
            ];
    }
}
