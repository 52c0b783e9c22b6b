using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The first look at a packing: a wave from each centre over the whole network, half as far as a constraint can matter.
/// Where two waves meet, or one reaches the boundary, they are traced back to find the corridor between the ends.
/// </summary>
internal sealed class NearPairs(BlockNetwork whole, Point[] fixedCentres)
{
    /// <summary>The number of nearest neighbours whose straight ways give the first bound on the radius.</summary>
    private const int FirstNeighbours = 3;

    /// <summary>
    /// Two waves meet at the nodes that they reach within this many of their last segments of each other. Every path
    /// has such a node.
    /// </summary>
    private const double MidwaySteps = 2.5;

    /// <summary>A wave goes on for this many of the network's errors beyond the latest wall that matters.</summary>
    private const double WallErrors = 1.3;

    /// <summary>A meeting is noted unless it is too late by more than this many of the network's errors.</summary>
    private const double MeetingErrors = 1.5;

    private readonly Domain domain = whole.PathSpace.Domain;
    private readonly Dijkstra wave = new(whole.Network);

    /// <summary>
    /// For each node, its last visit by a centre's wave, counted from 1. Each visit names the one before.
    /// </summary>
    private readonly int[] lastVisits = new int[whole.Network.Places.Length];
    private readonly List<Visit> visits = [];
    private readonly Dictionary<(int From, int To), Meeting> meetings = [];

    /// <summary>Where each centre's visits begin, and then where the last one's end.</summary>
    private readonly List<int> firstVisits = [];

    /// <summary>
    /// For each of the two centres whose corridor is traced, its visit to each node that it has reached.
    /// </summary>
    private readonly int[][] visitsByNode =
    [
        new int[whole.Network.Places.Length],
        new int[whole.Network.Places.Length],
    ];
    private readonly int[] indexedCircles = [-1, -1];
    private int lastIndexed;
    private Point[] centres = [];
    private EndSlowness[] slowness = [];
    private int count;
    private double slack;
    private double least;

    /// <summary>
    /// The near pairs that may allow a radius within <paramref name="radiusSlack"/> of the least, or of
    /// <paramref name="mostRadius"/> if that is less. The tightest are first.
    /// </summary>
    public List<NearPair> Find(Point[] movable, double radiusSlack, double mostRadius, CancellationToken stop)
    {
        foreach (var visit in visits)
            lastVisits[visit.Node] = 0;
        visits.Clear();
        meetings.Clear();
        firstVisits.Clear();
        Array.Fill(indexedCircles, -1);
        centres = [.. movable, .. fixedCentres];
        count = movable.Length;
        slack = radiusSlack;
        slowness = Array.ConvertAll(centres, centre => EndSlowness.At(whole, centre));
        least = mostRadius;
        MeetStraight();
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            firstVisits.Add(visits.Count);
            Release(circle);
        }
        firstVisits.Add(visits.Count);

        var all = meetings.Select(each => new NearPair(
            each.Key.From,
            End(each.Key.To),
            each.Value.Time,
            Error(each.Key, each.Value.Time)
        ));
        return
        [
            .. all.Where(each => each.Time - each.Error <= domain.TimeFor(least + slack, each.To))
                .OrderBy(each => RadiusAt(each.Time, each.To)),
        ];
    }

    /// <summary>The nodes of every path of a near pair that may take no longer than the cutoff.</summary>
    public int[] Corridor(NearPair nearPair, double cutoff)
    {
        var to = Circle(nearPair.To);
        var places = meetings[(nearPair.From, to)].Places;
        var best = places.Count == 0 ? -1 : places.MinBy(place => place.FromFirst + place.FromSecond).Node;
        var length =
            best < 0 ? 0 : LengthTo(nearPair.From, best) + (to == Constraint.Boundary ? 0 : LengthTo(to, best));
        var filter = new CorridorFilter(
            Math.Max(cutoff, nearPair.Time) * (1 + 1e-6),
            nearPair.Error,
            nearPair.Time / Math.Max(length, whole.Blocks.Side)
        );
        HashSet<int> nodes = [];
        AddHalf(nearPair.From, to, places.Select(place => (place.Node, place.FromSecond)), filter, nodes);
        if (to != Constraint.Boundary)
            AddHalf(to, nearPair.From, places.Select(place => (place.Node, place.FromFirst)), filter, nodes);
        return [.. nodes.Order()];
    }

    private int Circle(int end) => end >= Constraint.Boundary ? end : count + Constraint.ToFixed(end);

    private int End(int circle) => circle < count ? circle : Constraint.ToFixed(circle - count);

    private double RadiusAt(double time, int to) =>
        to == Constraint.Boundary ? time - domain.Margin : (time - domain.Gap) / 2;

    private double Error((int From, int To) ends, double time) =>
        Networks.Corridor.FirstError(whole, time, slowness[ends.From].Max(slowness[Math.Max(ends.From, ends.To)]));

    /// <summary>
    /// Gives the waves a first limit, and joins the centres that are too close for the network to tell.
    /// </summary>
    private void MeetStraight()
    {
        var grid = new CellGrid();
        var reach = 2.5 * domain.TypicalRadius(count) * domain.TypicalSpeed + 2 * whole.Blocks.Side;
        grid.Build(centres, reach);
        for (var circle = 0; circle < count; circle++)
        {
            var centre = centres[circle];
            var others = grid.Near(centre, reach, circle)
                .ToArray()
                .OrderBy(other => (centres[other] - centre).LengthSquared);
            foreach (
                var other in others.Where(
                    (other, rank) =>
                        rank < FirstNeighbours
                        || (rank < 8 * FirstNeighbours && (centres[other] - centre).Length < 2 * whole.Blocks.Side)
                )
            )
            {
                Meet((circle, other), whole.PathSpace.Time(centre, centres[other]));
            }
            if (whole.Exit(centre) is { } exit)
                Meet((circle, Constraint.Boundary), exit.Time);
        }
    }

    /// <summary>Sends out one centre's wave, and notes whom it meets.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Release(int circle)
    {
        wave.Reset();
        foreach (var (node, time, _) in whole.Around(centres[circle]))
            wave.Offer(node, time, Dijkstra.Source);

        var limit = Limit(circle);
        while (wave.Advance(limit, out var node))
        {
            var mayEnd = circle < count && whole.ExitTime(node) < double.PositiveInfinity;
            if (mayEnd)
            {
                Meet((circle, Constraint.Boundary), wave.Times[node] + whole.ExitTime(node))
                    ?.Places.Add((node, wave.Times[node], whole.ExitTime(node)));
            }
            for (var k = lastVisits[node]; k > 0; k = visits[k - 1].Before)
            {
                if (visits[k - 1].Circle < count)
                    least = Math.Min(least, RadiusAt(visits[k - 1].Time + wave.Times[node], 0));
            }

            if (mayEnd || lastVisits[node] > 0)
                limit = Limit(circle);
        }

        // The nodes just beyond the limit count too: the middle of a path may lie within a segment.
        foreach (var node in CollectionsMarshal.AsSpan(wave.Touched))
        {
            var time = wave.Times[node];
            var step = time - (wave.Previous[node] == Dijkstra.Source ? 0 : wave.Times[wave.Previous[node]]);
            for (var k = lastVisits[node]; k > 0; k = visits[k - 1].Before)
            {
                var other = visits[k - 1];
                var isMidway = Math.Abs(time - other.Time) <= MidwaySteps * Math.Max(step, other.Step);
                if (isMidway && other.Circle < count)
                    Meet((other.Circle, circle), other.Time + time)?.Places.Add((node, other.Time, time));
            }

            visits.Add(new(circle, node, (float)time, (float)step, wave.Previous[node], lastVisits[node]));
            lastVisits[node] = visits.Count;
        }
    }

    /// <summary>The time beyond which a centre's wave can meet nothing that matters.</summary>
    private double Limit(int circle)
    {
        var pair = domain.TimeFor(least + slack, 0);
        var wall = domain.ConfinesOnlyCentres ? 0 : domain.TimeFor(least + slack, Constraint.Boundary);
        var error = Networks.Corridor.FirstError(whole, Math.Max(pair, wall), slowness[circle]);
        return Math.Max(pair / 2 + error, wall + WallErrors * error);
    }

    /// <summary>Notes a way between two ends; null if it is too long to matter.</summary>
    private Meeting? Meet((int From, int To) ends, double time)
    {
        least = Math.Min(least, RadiusAt(time, ends.To));
        if (!(time - MeetingErrors * Error(ends, time) <= domain.TimeFor(least + slack, ends.To)))
            return null;

        ref var meeting = ref CollectionsMarshal.GetValueRefOrAddDefault(meetings, ends, out _);
        meeting ??= new();
        meeting.Time = Math.Min(meeting.Time, time);
        return meeting;
    }

    /// <summary>
    /// Adds the part of a corridor that one centre's wave covered, by a wave back from where it met the other end's.
    /// </summary>
    private void AddHalf(
        int circle,
        int other,
        IEnumerable<(int Node, double Time)> fromOther,
        CorridorFilter filter,
        HashSet<int> nodes
    )
    {
        wave.Reset();
        foreach (var (node, time) in fromOther)
            wave.Offer(node, time, Dijkstra.Source);

        var places = whole.Network.Places;
        HashSet<int> towardsCentre = [];
        HashSet<int> towardsOther = [];
        wave.Run(node =>
        {
            var visit = VisitOf(circle, node);
            var through = visit.Time + wave.Times[node];
            if (!(through <= filter.Tight + filter.Error))
                return false;

            var next = wave.Previous[node] == Dijkstra.Source ? VisitOf(other, node).Previous : wave.Previous[node];
            var arriving =
                places[node] - (visit.Previous == Dijkstra.Source ? centres[circle] : places[visit.Previous]);
            var slownessIn = visit.Step / arriving.Length;
            var leaving = next == Dijkstra.Source ? arriving : places[next] - places[node];
            if (visit.Previous == Dijkstra.Source || filter.Keeps(through, arriving, leaving, slownessIn))
                Keep(node);
            return true;
        });
        nodes.UnionWith(towardsCentre);
        nodes.UnionWith(towardsOther);

        void Keep(int node)
        {
            for (var k = node; k != Dijkstra.Source && towardsCentre.Add(k); )
                k = VisitOf(circle, k).Previous;
            for (var k = node; towardsOther.Add(k); k = wave.Previous[k])
            {
                if (wave.Previous[k] != Dijkstra.Source)
                    continue;

                for (k = VisitOf(other, k).Previous; k != Dijkstra.Source && nodes.Add(k); )
                    k = VisitOf(other, k).Previous;
                break;
            }
        }
    }

    private double LengthTo(int circle, int node)
    {
        var places = whole.Network.Places;
        var length = 0.0;
        for (int before; (before = VisitOf(circle, node).Previous) != Dijkstra.Source; node = before)
            length += (places[node] - places[before]).Length;
        return length;
    }

    /// <summary>A centre's visit to a node; an endless one if its wave did not get there.</summary>
    private Visit VisitOf(int circle, int node)
    {
        if (circle == Constraint.Boundary)
            return new(circle, node, float.PositiveInfinity, 0, Dijkstra.Source, 0);
        var slot =
            indexedCircles[0] == circle ? 0
            : indexedCircles[1] == circle ? 1
            : Index(circle);
        var k = visitsByNode[slot][node];
        var isOwn = k >= firstVisits[circle] && k < firstVisits[circle + 1] && visits[k].Node == node;
        return isOwn ? visits[k] : new(circle, node, float.PositiveInfinity, 0, Dijkstra.Source, 0);
    }

    /// <summary>Indexes a centre's visits by their nodes, in place of the centre that was indexed first.</summary>
    private int Index(int circle)
    {
        lastIndexed = 1 - lastIndexed;
        indexedCircles[lastIndexed] = circle;
        for (var k = firstVisits[circle]; k < firstVisits[circle + 1]; k++)
            visitsByNode[lastIndexed][visits[k].Node] = k;
        return lastIndexed;
    }

    /// <summary>
    /// When a centre's wave reached a node, how long its last segment took and from which node, and the node's visit
    /// before this one.
    /// </summary>
    private readonly record struct Visit(int Circle, int Node, float Time, float Step, int Previous, int Before);

    /// <summary>The least time between two ends so far, and the nodes that both their waves reached.</summary>
    private sealed class Meeting
    {
        public double Time { get; set; } = double.PositiveInfinity;
        public List<(int Node, double FromFirst, double FromSecond)> Places { get; } = [];
    }
}

/// <summary>
/// A circle and another end: their time in the whole network, and the most by which that is taken to be too long.
/// </summary>
internal sealed record NearPair(int From, int To, double Time, double Error);
