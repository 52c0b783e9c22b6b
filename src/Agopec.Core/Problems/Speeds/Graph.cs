namespace Agopec.Core.Problems.Speeds;

internal enum Operation
{
    Constant,
    X,
    Y,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Min,
    Max,

    /// <summary>The second operand where the first is negative, else the third.</summary>
    IfNegative,

    /// <summary>A raster's value. It also fills the next two nodes, with the raster's slopes.</summary>
    Sample,
    SampleSlope,
}

internal readonly record struct Node(Operation Operation, int A = 0, int B = 0, int C = 0, double Value = 0);

/// <summary>
/// Arithmetic in x and y as a list of nodes, each after its operands. Equal nodes are shared and constants are folded.
/// A node is named by its index.
/// </summary>
internal sealed class Graph
{
    /// <summary>Whole powers up to this become products.</summary>
    private const double LargestWholePower = 64;

    private readonly Dictionary<Node, int> known = [];

    public Graph()
    {
        Zero = Constant(0);
        One = Constant(1);
        X = Intern(new(Operation.X));
        Y = Intern(new(Operation.Y));
    }

    public List<Node> Nodes { get; } = [];

    public int Zero { get; }

    public int One { get; }

    public int X { get; }

    public int Y { get; }

    public int Constant(double value) => Intern(new(Operation.Constant, Value: value));

    public double? ValueOf(int node) => Nodes[node].Operation == Operation.Constant ? Nodes[node].Value : null;

    public int Add(int a, int b) =>
        a == Zero ? b
        : b == Zero ? a
        : Apply(Operation.Add, a, b);

    public int Subtract(int a, int b) => b == Zero ? a : Apply(Operation.Subtract, a, b);

    public int Multiply(int a, int b)
    {
        if (a == Zero || b == Zero)
            return Zero;
        if (a == One)
            return b;
        return b == One ? a : Apply(Operation.Multiply, a, b);
    }

    public int Multiply(double factor, int a) => Multiply(Constant(factor), a);

    public int Divide(int a, int b) =>
        ValueOf(b) is { } by && ValueOf(a) is null ? Multiply(1 / by, a) : Apply(Operation.Divide, a, b);

    public int Negate(int a) => Subtract(Zero, a);

    public int Power(int a, int b) =>
        ValueOf(b) switch
        {
            0 => One,
            1 => a,
            0.5 => Apply(Operation.Sqrt, a),
            double whole and < 0 and >= -LargestWholePower when double.IsInteger(whole) => Divide(
                One,
                Power(a, Constant(-whole))
            ),
            double whole and > 0 and <= LargestWholePower when double.IsInteger(whole) => BySquaring(a, whole),
            null when ValueOf(a) is > 0 and var radix => Apply(Operation.Exp, Multiply(Math.Log(radix), b)),
            _ => Apply(Operation.Power, a, b),
        };

    public int Sample(int x, int y)
    {
        var sample = Intern(new(Operation.Sample, x, y));
        Intern(new(Operation.SampleSlope, sample, Value: 1));
        Intern(new(Operation.SampleSlope, sample, Value: 2));

        return sample;
    }

    public int Apply(Operation operation, int a, int b = 0)
    {
        if (ValueOf(a) is { } u && ValueOf(b) is { } v)
            return Constant(Fold(operation, u, v));

        return Intern(new(operation, a, b));
    }

    /// <summary>
    /// The exact derivative of <paramref name="root"/> in <paramref name="variable"/>, one-sided at a kink.
    /// </summary>
    public int Derivative(int root, int variable)
    {
        var slopes = new int[root + 1];
        for (var k = 0; k <= root; k++)
        {
            var (operation, a, b, _, _) = Nodes[k];
            int da = slopes[a];
            int db = slopes[b];
            slopes[k] =
                k == variable ? One
                : da == Zero && db == Zero ? Zero
                : operation switch
                {
                    Operation.Add => Add(da, db),
                    Operation.Subtract => Subtract(da, db),
                    Operation.Multiply => Add(Multiply(da, b), Multiply(a, db)),
                    Operation.Divide => Multiply(Subtract(da, Multiply(k, db)), Divide(One, b)),
                    Operation.Power => Add(
                        Multiply(Multiply(b, Power(a, Subtract(b, One))), da),
                        Multiply(Multiply(k, Apply(Operation.Log, a)), db)
                    ),
                    Operation.Sqrt => Divide(da, Apply(Operation.Max, Add(k, k), Constant(1e-150))),
                    Operation.Exp => Multiply(k, da),
                    Operation.Log => Divide(da, a),
                    Operation.Sin => Multiply(Apply(Operation.Cos, a), da),
                    Operation.Cos => Negate(Multiply(Apply(Operation.Sin, a), da)),
                    Operation.Tanh => Multiply(Subtract(One, Multiply(k, k)), da),
                    Operation.Min => Intern(new(Operation.IfNegative, Subtract(a, b), da, db)),
                    Operation.Max => Intern(new(Operation.IfNegative, Subtract(a, b), db, da)),
                    Operation.Sample => Add(Multiply(k + 1, da), Multiply(k + 2, db)),
                    _ => Zero,
                };
        }

        return slopes[root];
    }

    /// <summary>The nodes that some roots depend on, with the roots, in order.</summary>
    public static int[] Used(Node[] nodes, params int[] roots)
    {
        var isUsed = new bool[nodes.Length];
        Array.ForEach(roots, root => isUsed[root] = true);
        for (var k = nodes.Length - 1; k >= 0; k--)
        {
            if (isUsed[k])
                isUsed[nodes[k].A] = isUsed[nodes[k].B] = isUsed[nodes[k].C] = true;
        }
        return [.. Enumerable.Range(0, nodes.Length).Where(k => isUsed[k])];
    }

    public static double Fold(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => Math.Pow(a, b),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Exp => Math.Exp(a),
            Operation.Log => Math.Log(a),
            Operation.Sin => Math.Sin(a),
            Operation.Cos => Math.Cos(a),
            Operation.Tanh => Math.Tanh(a),
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    private int BySquaring(int a, double exponent)
    {
        var half = Power(a, Constant(Math.Floor(exponent / 2)));
        return Multiply(Multiply(half, half), exponent % 2 == 1 ? a : One);
    }

    private int Intern(Node node)
    {
        if (known.TryAdd(node, Nodes.Count))
            Nodes.Add(node);
        return known[node];
    }
}
