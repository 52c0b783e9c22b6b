using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// Bounds a formula over a convex tile, by affine and interval arithmetic together. No feature can hide from the
/// bounds, however thin it is. They also say along which line to cut the tile so that they close in.
/// </summary>
/// <param name="nodes">The formula's graph.</param>
/// <param name="root">The node to bound.</param>
/// <param name="smoothTips">The roots and absolute values whose kinks cancel in the whole formula.</param>
/// <param name="rounding">The distance within which a place is on a cut.</param>
internal sealed class Encloser(Node[] nodes, int root, HashSet<int> smoothTips, double rounding)
{
    /// <summary>A function is gentle on a tile if its argument spans at most this.</summary>
    private const double GentleSpan = 1.2;

    /// <summary>A function with a pole is gentle on a tile if its argument varies by at most this factor.</summary>
    private const double GentleFactor = 1.5;

    /// <summary>A plane gives the direction of a cut once it spans this many times its error.</summary>
    private const double Dominance = 4;

    /// <summary>
    /// A few roundings of a number. On a steep ramp they are far larger than the step that it leads to.
    /// </summary>
    private const double RelativeRounding = 1e-15;

    /// <summary>
    /// The strip that holds a switch is this much wider than its bounds, so that the rest is clear of it.
    /// </summary>
    private const double StripWidening = 1.01;

    /// <summary>An operand is the source of a result's roughness if its own is this share of its uncertainty.</summary>
    private const double BlamedShare = 0.1;

    /// <summary>The nodes' enclosures, and after them those of each switch's difference of operands.</summary>
    private readonly Enclosure[] values = new Enclosure[2 * (root + 1)];

    private Point[] corners = [];
    private Point middle;

    /// <summary>Whether a switch of min, max, abs or clamp, or the tip of a root, was met in any tile so far.</summary>
    public bool MetKink { get; private set; }

    /// <summary>The whole formula.</summary>
    public Residual Whole { get; } = new(Graph.Used(nodes, root), []);

    /// <summary>What is left of a formula within the last tile, over which it was enclosed.</summary>
    public Residual Narrowed(Residual formula) => formula.Within(nodes, values);

    /// <param name="tile">The tile's corners.</param>
    /// <param name="centre">Its middle.</param>
    /// <param name="formula">What is left of the formula in a tile that holds this one; null for all of it.</param>
    public Enclosure Enclose(Point[] tile, Point centre, Residual? formula = null)
    {
        formula ??= Whole;
        foreach (var (node, value) in formula.Constants)
            values[node] = Enclosure.Exactly(value);
        corners = tile;
        middle = centre;
        foreach (var node in formula.Varying)
        {
            var hadKink = MetKink;
            values[node] = Tightened(Of(node), node);
            if (!smoothTips.Contains(node))
                continue;

            MetKink = hadKink;
            var operand = values[nodes[node].A];
            values[node] = values[node] with { Roughness = operand.Roughness > 0 ? values[node].Roughness : 0 };
        }
        return values[root];
    }

    /// <summary>
    /// The line along which to cut the last tile, to narrow the node that is at fault; null if no line is better than
    /// another.
    /// </summary>
    public (Cut Line, bool AtSwitch)? CutFor(bool roughness)
    {
        var node = roughness ? values[root].RoughnessSource : root;
        while (true)
        {
            var value = values[node];
            var (low, high) = Spread(value.Slope);
            if (high - low > Dominance * value.Error && high > low)
            {
                var level = (node > root ? SwitchLevel(value, low, high) : null) ?? (low + high) / 2;
                var normal = value.Slope.Unit;
                return (new(normal, normal.Dot(middle) + level / value.Slope.Length), node > root);
            }
            if (value.ErrorSource == node || value.ErrorSource == 0)
                return null;
            node = value.ErrorSource;
        }
    }

    /// <summary>
    /// The edge of the strip that holds a switch, on the side that leaves more of the tile free of it.
    /// </summary>
    private static double? SwitchLevel(Enclosure difference, double low, double high)
    {
        var below = -difference.Middle - StripWidening * difference.Error;
        var above = -difference.Middle + StripWidening * difference.Error;
        var level = below - low > high - above ? below : above;
        return level > low && level < high ? level : null;
    }

    /// <summary>A plane's error, with what rounding may add when its values are summed.</summary>
    private static double RoundedError(Enclosure value, double spread) =>
        value.Error + RelativeRounding * (Math.Abs(value.Middle) + value.Error + spread);

    private (double Low, double High) Spread(Point slope)
    {
        var low = 0.0;
        var high = 0.0;
        foreach (var corner in corners)
        {
            var offset = slope.Dot(corner - middle);
            low = double.MinNative(low, offset);
            high = double.MaxNative(high, offset);
        }
        return (low, high);
    }

    private Enclosure Tightened(Enclosure value, int node)
    {
        var (low, high) = Spread(value.Slope);
        var error = RoundedError(value, high - low);
        var least = Math.Max(value.Low, value.Middle + low - error);
        var most = Math.Min(value.High, value.Middle + high + error);
        if (!(value.Low >= -Enclosure.Huge && value.High <= Enclosure.Huge))
            return Enclosure.Overflowing(value);
        if (!(value.Error <= value.Width / 2))
        {
            return value with
            {
                Middle = (value.Low + value.High) / 2,
                Slope = default,
                Error = value.Width / 2,
                Roughness = double.MinNumber(value.Roughness, value.Width),
            };
        }
        return value with
        {
            Low = Math.Min(least, most),
            High = most,
            Roughness = double.MinNumber(value.Roughness, Math.Max(0, most - least)),
            ErrorSource = value.Error > 0 ? value.ErrorSource : node,
        };
    }

    private Enclosure Of(int node)
    {
        var (operation, a, b, _, constant) = nodes[node];
        return operation switch
        {
            Operation.Constant => Enclosure.Exactly(constant),
            Operation.X => new(middle.X, new(1, 0), 0, -Enclosure.Huge, Enclosure.Huge),
            Operation.Y => new(middle.Y, new(0, 1), 0, -Enclosure.Huge, Enclosure.Huge),
            Operation.Add => Sum(values[a], values[b], 1),
            Operation.Subtract => Sum(values[a], values[b], -1),
            Operation.Multiply => Product(values[a], a, values[b], b),
            Operation.Divide => Product(values[a], a, Apply(UnaryFunction.Power(-1), values[b], b), b),
            Operation.Power => Power(a, b),
            Operation.Min => Switch(node, values[a], values[b], takesLesser: true),
            Operation.Max => Switch(node, values[a], values[b], takesLesser: false),
            _ => Apply(UnaryFunction.Of(operation), values[a], a),
        };
    }

    private static Enclosure Sum(Enclosure a, Enclosure b, int sign) =>
        new(
            a.Middle + sign * b.Middle,
            a.Slope + sign * b.Slope,
            a.Error + b.Error,
            a.Low + (sign > 0 ? b.Low : -b.High),
            a.High + (sign > 0 ? b.High : -b.Low)
        )
        {
            Roughness = a.Roughness + b.Roughness,
            RoughnessSource = a.Roughness >= b.Roughness ? a.RoughnessSource : b.RoughnessSource,
            ErrorSource = a.Error >= b.Error ? a.ErrorSource : b.ErrorSource,
        };

    private static Enclosure Product(Enclosure a, int first, Enclosure b, int second)
    {
        var aSwing = Swing(a);
        var bSwing = Swing(b);
        var fromA = Math.Abs(b.Middle) * a.Error;
        var fromB = Math.Abs(a.Middle) * b.Error;
        var own = aSwing * bSwing;
        var inherited = fromA >= fromB ? a.ErrorSource : b.ErrorSource;
        var wider = aSwing * b.Magnitude >= bSwing * a.Magnitude ? first : second;
        var low = Math.Min(Math.Min(a.Low * b.Low, a.Low * b.High), Math.Min(a.High * b.Low, a.High * b.High));
        var high = Math.Max(Math.Max(a.Low * b.Low, a.Low * b.High), Math.Max(a.High * b.Low, a.High * b.High));

        // A square is never negative, and its curved part lies between 0 and the swing squared.
        var isSquare = a == b && first == second;
        var lift = isSquare ? own / 2 : 0;
        var aRoughness = a.Roughness > 0 ? a.Roughness * b.Magnitude : 0;
        var bRoughness = b.Roughness > 0 ? b.Roughness * a.Magnitude : 0;
        return new(
            a.Middle * b.Middle + lift,
            b.Middle * a.Slope + a.Middle * b.Slope,
            fromA + fromB + own - lift,
            isSquare ? Math.Max(low, 0) : low,
            high
        )
        {
            Roughness = aRoughness + bRoughness,
            RoughnessSource = aRoughness >= bRoughness ? a.RoughnessSource : b.RoughnessSource,
            ErrorSource = own > Math.Max(fromA, fromB) ? wider : inherited,
        };
    }

    /// <summary>The most by which a node departs from its plane's middle value.</summary>
    private static double Swing(Enclosure value) => Math.Max(value.High - value.Middle, value.Middle - value.Low);

    private Enclosure Power(int a, int b)
    {
        if (values[b].Width == 0)
            return Apply(UnaryFunction.Power(values[b].Low), values[a], a);
        var exponent = Product(Apply(UnaryFunction.Of(Operation.Log), values[a], a), a, values[b], b);
        return Apply(
            UnaryFunction.Of(Operation.Exp),
            exponent,
            values[b].Width * values[a].Magnitude > values[a].Width * values[b].Magnitude ? b : a
        );
    }

    private Enclosure Apply(UnaryFunction curve, Enclosure argument, int node)
    {
        var (low, high, steepest, sharpest) = curve.Over(argument.Low, argument.High);
        var centre = (argument.Low + argument.High) / 2;
        var slope = curve.Slope(centre);
        var own = sharpest * argument.Width * argument.Width / 8;
        var inherited = Math.Abs(slope) * argument.Error;
        var ratio = Math.Max(argument.High / argument.Low, argument.Low / argument.High);
        var gentle =
            argument.Width == 0
            || (
                curve.HasPole ? argument.Low * argument.High > 0 && ratio <= GentleFactor : argument.Width <= GentleSpan
            );
        MetKink |= curve.HasPole && argument.Low <= 0 && argument.Width > 0 && high < double.MaxValue && low >= 0;
        var passedOn = argument.Roughness > 0 ? steepest * argument.Roughness : 0;
        return new(
            curve.Value(centre) + slope * (argument.Middle - centre),
            slope * argument.Slope,
            own + inherited,
            low,
            high
        )
        {
            Roughness = gentle ? passedOn : high - low,
            RoughnessSource =
                gentle || argument.Roughness >= BlamedShare * argument.Width ? argument.RoughnessSource : node,
            ErrorSource = inherited > own ? argument.ErrorSource : node,
        };
    }

    private Enclosure Switch(int node, Enclosure a, Enclosure b, bool takesLesser)
    {
        var own = root + 1 + node;
        var difference = Tightened(Sum(a, b, -1), own);
        values[own] = difference;
        var low = takesLesser ? Math.Min(a.Low, b.Low) : Math.Max(a.Low, b.Low);
        var high = takesLesser ? Math.Min(a.High, b.High) : Math.Max(a.High, b.High);
        var firstIsLesser = difference.High < -difference.Low;
        var taken = firstIsLesser == takesLesser ? a : b;

        // How far the other operand may cross over. It does not if it could only within the rounding of a cut along the
        // switch, which the difference's plane must show: a small crossover alone may cover half the tile.
        var crossover = firstIsLesser ? difference.High : -difference.Low;
        var (lowest, highest) = Spread(difference.Slope);
        var byPlane =
            RoundedError(difference, highest - lowest)
            + (firstIsLesser ? difference.Middle + highest : -difference.Middle - lowest);
        if (crossover <= 0 || byPlane <= rounding * difference.Slope.Length)
        {
            return taken.Width == 0
                ? taken
                : taken with
                {
                    Low = Math.Max(taken.Low, low),
                    High = Math.Min(taken.High, high),
                };
        }
        MetKink = true;
        var operandsAtFault = difference.Roughness > BlamedShare * difference.Error && difference.Roughness > 0;
        return new(
            taken.Middle + (takesLesser ? -crossover : crossover) / 2,
            taken.Slope,
            taken.Error + crossover / 2,
            low,
            high
        )
        {
            Roughness = taken.Roughness + crossover,
            RoughnessSource = operandsAtFault ? difference.RoughnessSource : own,
            ErrorSource = own,
        };
    }
}

/// <summary>The line of the points p with Normal · p = Offset. The normal is a unit vector.</summary>
internal readonly record struct Cut(Point Normal, double Offset)
{
    public double Height(Point place) => Normal.Dot(place) - Offset;
}
