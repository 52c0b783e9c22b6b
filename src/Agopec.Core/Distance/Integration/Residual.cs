using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// What is left of a formula within a tile, once the nodes that are constant there are known. They are constant in
/// every part of the tile too, so beside one of many features only that feature's nodes are bounded.
/// </summary>
/// <param name="Varying">The nodes that must be bounded, in order.</param>
/// <param name="Constants">The operands of those that need not be, with their values.</param>
internal sealed record Residual(int[] Varying, (int Node, double Value)[] Constants)
{
    /// <summary>What is left of this, given the enclosures of its nodes over a tile.</summary>
    public Residual Within(Node[] nodes, Enclosure[] values)
    {
        if (!Array.Exists(Varying, IsConstant))
            return this;
        HashSet<int> needed = [Varying[^1]];
        foreach (var node in Varying.Reverse().Where(node => needed.Contains(node) && !IsConstant(node)))
            needed.UnionWith([nodes[node].A, nodes[node].B]);
        var known = Varying
            .Concat(Constants.Select(constant => constant.Node))
            .Where(needed.Contains)
            .ToLookup(IsConstant);
        return new([.. known[false]], [.. known[true].Select(node => (node, values[node].Low))]);

        bool IsConstant(int node) => values[node] is { Width: 0, Error: 0, Roughness: 0 } && node != Varying[^1];
    }
}
