using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// Finds the roots and absolute values that leave no kink in a formula, as in <c>hypot(x, y)^2</c> or
/// <c>cos(abs(x))</c>. They are the switches whose sign does not matter: the formula then depends only on their
/// squares.
/// </summary>
internal static class SmoothTips
{
    /// <summary>The places at which the formula is tried with each sign.</summary>
    private const int Places = 200;

    /// <summary>The share by which the two values may differ, for rounding.</summary>
    private const double Rounding = 1e-13;

    public static HashSet<int> Of(SpeedField field, Region region)
    {
        var nodes = field.Nodes[..(field.SpeedNode + 1)];
        var random = new SeededRandom(0);
        Point[] places = [.. Enumerable.Range(0, Places).Select(_ => region.RandomPoint(random))];
        return [.. Enumerable.Range(0, nodes.Length).Where(node => HasTip(nodes, node) && IsEvenIn(node))];

        // Where the formula is level, it might be so only because the tip's effect is confined to elsewhere.
        bool IsEvenIn(int tip) =>
            places.All(place => IsClose(Value(nodes, place, tip, -1), Value(nodes, place, tip, 1)))
            && places.Count(place => !IsClose(Value(nodes, place, tip, 0.5), Value(nodes, place, tip, 1)))
                > Places / 10;
    }

    private static bool IsClose(double one, double other) => Math.Abs(one - other) <= Rounding * Math.Abs(other);

    private static bool HasTip(Node[] nodes, int node) =>
        nodes[node] switch
        {
            { Operation: Operation.Sqrt } => true,
            { Operation: Operation.Max, A: var value, B: var other } => nodes[other]
                == new Node(Operation.Subtract, 0, value),
            _ => false,
        };

    /// <summary>The last node's value, with one node's multiplied by a factor.</summary>
    private static double Value(Node[] nodes, Point place, int tip, double factor)
    {
        var values = new double[nodes.Length];
        foreach (var (index, (operation, a, b, _, constant)) in nodes.Index())
        {
            var value = operation switch
            {
                Operation.Constant => constant,
                Operation.X => place.X,
                Operation.Y => place.Y,
                _ => Graph.Fold(operation, values[a], values[b]),
            };
            values[index] = index == tip ? factor * value : value;
        }
        return values[^1];
    }
}
