using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Networks;

/// <summary>Dijkstra's search over a network. A new wave costs only what the last one reached.</summary>
internal sealed class Dijkstra
{
    /// <summary>What <see cref="Previous"/> holds for a node at which the wave began.</summary>
    public const int Source = -1;

    private readonly Network network;
    private readonly NodeHeap front = new();
    private readonly List<int> touched = [];
    private readonly bool[] isQueued;

    public Dijkstra(Network network)
    {
        this.network = network;
        Times = new double[network.Places.Length];
        Previous = new int[Times.Length];
        isQueued = new bool[Times.Length];
        Array.Fill(Times, double.PositiveInfinity);
    }

    /// <summary>When each node is reached; infinite if it is not.</summary>
    public double[] Times { get; }

    /// <summary>The node from which each was reached, or <see cref="Source"/>.</summary>
    public int[] Previous { get; }

    /// <summary>The nodes with a time. Those beyond where the wave stopped may yet be reached sooner.</summary>
    public List<int> Touched => touched;

    public void Reset()
    {
        foreach (var node in touched)
        {
            Times[node] = double.PositiveInfinity;
            isQueued[node] = false;
        }
        touched.Clear();
        front.Clear();
    }

    [MethodImpl(Lanes.Inline)]
    public void Offer(int node, double time, int previous)
    {
        if (!(time < Times[node] && time < SpeedField.BlockedTime))
            return;
        if (Times[node] == double.PositiveInfinity)
            touched.Add(node);
        Times[node] = time;
        Previous[node] = previous;
        isQueued[node] = true;
        front.Push(node, time);
    }

    /// <summary>
    /// Settles the earliest node of the front, if that is reached by <paramref name="limit"/>. After false, the wave is
    /// over.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public bool Advance(double limit, out int node)
    {
        while (front.TryPop(out node))
        {
            if (!isQueued[node])
                continue;
            if (Times[node] > limit)
                return false;
            isQueued[node] = false;
            network.Spread(node, this);
            return true;
        }
        return false;
    }

    /// <summary>Runs to its end. A node at which <paramref name="goesOn"/> fails passes nothing on.</summary>
    public void Run(Func<int, bool> goesOn)
    {
        while (front.TryPop(out var node))
        {
            if (isQueued[node] && goesOn(node))
                network.Spread(node, this);
            isQueued[node] = false;
        }
    }

    public Dijkstra Run(double limit = double.MaxValue)
    {
        while (Advance(limit, out _)) { }
        return this;
    }

    /// <summary>The nodes from this one back to the wave's source.</summary>
    public IEnumerable<int> Back(int node)
    {
        for (; node != Source; node = Previous[node])
            yield return node;
    }
}
