namespace Agopec.Core.Problems.Speeds;

/// <summary>A polynomial of at most the second degree, in the offset (x, y) from some origin.</summary>
internal sealed record Quadratic(double Constant, Point Slope = default, double Xx = 0, double Xy = 0, double Yy = 0)
{
    private int Degree =>
        (Xx, Xy, Yy) != (0, 0, 0) ? 2
        : Slope != default ? 1
        : 0;

    /// <summary>A speed's formula, multiplied out about an origin; null if it is no such polynomial.</summary>
    public static Quadratic? Of(SpeedField field, Point origin)
    {
        var expanded = new Quadratic?[field.SpeedNode + 1];
        for (var k = 0; k < expanded.Length; k++)
        {
            var node = field.Nodes[k];
            expanded[k] = (node.Operation, expanded[node.A], expanded[node.B]) switch
            {
                (Operation.Constant, _, _) => new(node.Value),
                (Operation.X, _, _) => new(origin.X, new(1, 0)),
                (Operation.Y, _, _) => new(origin.Y, new(0, 1)),
                (Operation.Add, { } first, { } second) => first.Plus(second, sign: 1),
                (Operation.Subtract, { } first, { } second) => first.Plus(second, sign: -1),
                (Operation.Multiply, { } first, { } second) when first.Degree + second.Degree <= 2 => first.Times(
                    second
                ),
                _ => null,
            };
        }

        return expanded[^1];
    }

    private Quadratic Plus(Quadratic other, double sign) =>
        new(
            Constant + sign * other.Constant,
            Slope + sign * other.Slope,
            Xx + sign * other.Xx,
            Xy + sign * other.Xy,
            Yy + sign * other.Yy
        );

    private Quadratic Times(Quadratic other) =>
        new(
            Constant * other.Constant,
            Constant * other.Slope + other.Constant * Slope,
            Constant * other.Xx + other.Constant * Xx + Slope.X * other.Slope.X,
            Constant * other.Xy + other.Constant * Xy + Slope.X * other.Slope.Y + Slope.Y * other.Slope.X,
            Constant * other.Yy + other.Constant * Yy + Slope.Y * other.Slope.Y
        );
}
