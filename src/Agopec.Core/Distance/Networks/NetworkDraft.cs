namespace Agopec.Core.Distance.Networks;

/// <summary>The nodes and cliques of a <see cref="Network"/> that is being built.</summary>
/// <param name="reservedCliques">The cliques below this number are the blocks.</param>
internal sealed class NetworkDraft(int reservedCliques)
{
    private int nextClique = reservedCliques;

    public List<Point> Places { get; } = [];

    /// <summary>Which node is in which clique, as <see cref="Network.Member"/> gives it.</summary>
    public List<long> Members { get; } = [];

    public int Add(Point place)
    {
        Places.Add(place);
        return Places.Count - 1;
    }

    public int NewClique() => nextClique++;

    public void Join(int clique, int node) => Members.Add(Network.Member(clique, node));

    /// <summary>Joins two nodes by a clique of their own.</summary>
    public void Link(int one, int other)
    {
        var clique = NewClique();
        Join(clique, one);
        Join(clique, other);
    }

    /// <summary>Frees the memory, once the network has been made.</summary>
    public void Clear()
    {
        Places.Clear();
        Places.TrimExcess();
        Members.Clear();
        Members.TrimExcess();
    }
}
