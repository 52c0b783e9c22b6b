using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>A function of one number that formulas use, with bounds on it and on its first two derivatives.</summary>
internal readonly record struct UnaryFunction(Operation Operation, double Exponent)
{
    /// <summary>The greatest second derivative of tanh, as a multiple of its first.</summary>
    private const double TanhSharpness = 2;

    /// <summary>Whether it has a pole or a tip at 0.</summary>
    public bool HasPole => Operation is Operation.Power or Operation.Log;

    public static UnaryFunction Power(double exponent) => new(Operation.Power, exponent);

    public static UnaryFunction Of(Operation operation) => operation == Operation.Sqrt ? Power(0.5) : new(operation, 0);

    public double Value(double at) => Graph.Fold(Operation, at, Exponent);

    public double Slope(double at) =>
        Operation switch
        {
            Operation.Power => Exponent * Math.Pow(at, Exponent - 1),
            Operation.Exp => Math.Exp(at),
            Operation.Log => 1 / at,
            Operation.Sin => Math.Cos(at),
            Operation.Cos => -Math.Sin(at),
            _ => 1 / Math.Pow(Math.Cosh(at), 2),
        };

    /// <summary>
    /// Its range over an interval, and the largest sizes of its first and second derivatives. Not finite at a pole.
    /// </summary>
    public (double Low, double High, double Steepest, double Sharpest) Over(double from, double to)
    {
        if (Operation is Operation.Sin or Operation.Cos)
            return Wave(from, to);
        var isRoot = Operation == Operation.Power && !double.IsInteger(Exponent);
        from = isRoot || Operation == Operation.Log ? Math.Max(from, 0) : from;
        if (HasPole && from < 0 && to >= 0)
            return (double.NaN, double.NaN, double.NaN, double.NaN);
        var steepest = Math.Max(Math.Abs(Slope(from)), Math.Abs(Slope(to)));
        var nearestZero = Math.Clamp(0, Math.Min(from, to), Math.Max(from, to));
        var (first, second) = Operation switch
        {
            Operation.Tanh => (Slope(nearestZero), TanhSharpness * Slope(nearestZero)),
            Operation.Exp => (steepest, steepest),
            _ => (steepest, steepest * Math.Abs(Exponent - 1) / Math.Abs(nearestZero)),
        };
        return (Math.Min(Value(from), Value(to)), Math.Max(Value(from), Value(to)), first, second);
    }

    private (double Low, double High, double Steepest, double Sharpest) Wave(double from, double to)
    {
        var crest = Operation == Operation.Sin ? Math.PI / 2 : 0;
        var high = Reaches(crest) ? 1 : Math.Max(Value(from), Value(to));
        var low = Reaches(crest + Math.PI) ? -1 : Math.Min(Value(from), Value(to));
        return (low, high, 1, Math.Max(-low, high));

        bool Reaches(double phase) => Math.Ceiling((from - phase) / Math.Tau) <= (to - phase) / Math.Tau;
    }
}
