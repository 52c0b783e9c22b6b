namespace Agopec.Core.Search.Ground;

/// <summary>
/// Spreads the circles that do not fix a packing's radius. Each in turn moves to the node of its own Voronoi cell that
/// has the most room, if that is plainly more than the packing's radius.
/// </summary>
internal static class Spreading
{
    /// <summary>A circle moves only to a node with room for this many times the packing's radius.</summary>
    private const double LeastRoom = 1.05;

    /// <summary>It must gain this factor on the room that it has.</summary>
    private const double LeastGain = 1.02;

    /// <summary>The most times that all circles are tried.</summary>
    private const int MostSweeps = 4;

    public static Point[] Spread(PackingGround ground, Point[] layout, double outerRadius, CancellationToken stop)
    {
        var (graph, rooms) = (ground.Graph, ground.Rooms);
        Point[] centres = [.. layout];
        var (nearest, own) = (new GroundWave(graph), new GroundWave(graph));
        Array.ForEach(centres, nearest.Offer);
        nearest.Run();
        for (var (sweeps, hasMoved) = (0, true); sweeps < MostSweeps && hasMoved; sweeps++)
        {
            hasMoved = false;
            foreach (ref var centre in centres.AsSpan())
            {
                stop.ThrowIfCancellationRequested();
                var cell = new OwnCell(nearest.Times, []);
                own.Reset();
                own.Offer(centre);
                own.Run(double.PositiveInfinity, ref cell);
                nearest.Withdraw(cell.Nodes);
                nearest.Run();

                var fromOthers = graph
                    .Entries(centre)
                    .Select(entry => entry.Time + nearest.Times[entry.Node])
                    .DefaultIfEmpty()
                    .Min();
                var room = Math.Min(fromOthers / 2, rooms.RadiusAt(centre).Radius);
                var roomiest = cell.Nodes.DefaultIfEmpty().MaxBy(RoomAt);
                if (RoomAt(roomiest) > Math.Max(LeastGain * room, LeastRoom * outerRadius))
                    (centre, hasMoved) = (graph.Nodes.Places[roomiest], true);
                nearest.Offer(centre);
                nearest.Run();
            }
        }

        return centres;

        float RoomAt(int node) => Math.Min(nearest.Times[node] / 2, rooms.Radii[node]);
    }

    /// <summary>Lets a centre's wave pass the nodes that no other centre reaches sooner, and lists them.</summary>
    private readonly record struct OwnCell(float[] NearestTimes, List<int> Nodes) : IWaveRule
    {
        public bool Passes(int node, float time)
        {
            if (time <= NearestTimes[node])
                Nodes.Add(node);
            return time <= NearestTimes[node];
        }
    }
}
