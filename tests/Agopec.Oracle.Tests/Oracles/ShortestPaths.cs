namespace Agopec.Oracle.Tests.Oracles;

/// <summary>Dijkstra's shortest paths from one node: the length to each node, and the node before it.</summary>
internal sealed record ShortestPaths(double[] Lengths, int[] Before)
{
    public static ShortestPaths From(int start, int nodes, Func<int, IEnumerable<(int To, double Length)>> links)
    {
        double[] lengths = [.. Enumerable.Repeat(double.PositiveInfinity, nodes)];
        int[] before = [.. Enumerable.Repeat(-1, nodes)];
        var front = new PriorityQueue<int, double>([(start, 0)]);
        lengths[start] = 0;
        while (front.TryDequeue(out var node, out var reached))
        {
            foreach (var (next, length) in reached == lengths[node] ? links(node) : [])
            {
                if (!(reached + length < lengths[next]))
                    continue;
                lengths[next] = reached + length;
                before[next] = node;
                front.Enqueue(next, lengths[next]);
            }
        }
        return new(lengths, before);
    }

    /// <summary>The nodes from the start to this one.</summary>
    public List<int> To(int node)
    {
        List<int> path = [];
        for (; node >= 0; node = Before[node])
            path.Insert(0, node);
        return path;
    }
}
