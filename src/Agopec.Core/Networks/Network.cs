using System.Numerics;
using System.Runtime.CompilerServices;

namespace Agopec.Core.Networks;

/// <summary>
/// Nodes in rooms. Any two nodes of a room are joined by a straight segment, which takes its exact time, so every path
/// in a network is a real path. The times are worked out when first needed. Safe to share between threads.
/// </summary>
internal sealed class Network
{
    /// <summary>The most times that are kept. A larger network works them out again and again.</summary>
    private const long MostKeptTimes = 40_000_000;

    private readonly Terrain terrain;
    private readonly int[] roomIds;
    private readonly bool[] isWalled;

    /// <summary>
    /// The nodes of each room in turn, and where each room's begin. An index into the first is a seat.
    /// </summary>
    private readonly int[] seats;
    private readonly int[] firstSeats;

    /// <summary>For each node in turn, its rooms and its seat in each.</summary>
    private readonly Membership[] memberships;
    private readonly int[] firstMemberships;

    /// <summary>For each room, a square table of times; 0 where one is not yet known.</summary>
    private readonly float[]? times;
    private readonly long[] firstTimes;

    /// <param name="terrain">Gives the times.</param>
    /// <param name="places">The nodes.</param>
    /// <param name="members">Which node is in which room, as <see cref="Member"/> gives it.</param>
    /// <param name="mayBeBarred">Whether a segment in the room of this id may cross a barrier.</param>
    public Network(Terrain terrain, Point[] places, List<long> members, Func<int, bool> mayBeBarred)
    {
        this.terrain = terrain;
        Places = places;
        members.Sort();
        seats = new int[members.Count];
        firstMemberships = new int[places.Length + 2];
        List<int> ids = [];
        List<int> starts = [];
        for (var seat = 0; seat < seats.Length; seat++)
        {
            var id = (int)(members[seat] >> 32);
            seats[seat] = (int)members[seat];
            firstMemberships[seats[seat] + 2]++;
            if (ids.Count > 0 && ids[^1] == id)
                continue;
            ids.Add(id);
            starts.Add(seat);
        }
        roomIds = [.. ids];
        firstSeats = [.. starts, seats.Length];
        isWalled = Array.ConvertAll(roomIds, id => mayBeBarred(id));
        memberships = new Membership[seats.Length];
        firstTimes = new long[roomIds.Length + 1];
        for (var node = 2; node < firstMemberships.Length; node++)
            firstMemberships[node] += firstMemberships[node - 1];
        for (var room = 0; room < roomIds.Length; room++)
        {
            long size = firstSeats[room + 1] - firstSeats[room];
            firstTimes[room + 1] = firstTimes[room] + size * size;
            for (var seat = firstSeats[room]; seat < firstSeats[room + 1]; seat++)
            {
                memberships[firstMemberships[seats[seat] + 1]++] = new(
                    room,
                    firstSeats[room],
                    (int)size,
                    (int)(firstTimes[room] + (seat - firstSeats[room]) * size)
                );
            }
        }
        times = Segments <= MostKeptTimes ? new float[Segments] : null;
    }

    public Point[] Places { get; }

    /// <summary>How many segments a wave over all of it tries.</summary>
    public long Segments => firstTimes[^1];

    /// <summary>The nodes of each room.</summary>
    public IEnumerable<ArraySegment<int>> Rooms =>
        firstSeats.Zip(firstSeats.Skip(1), (first, end) => new ArraySegment<int>(seats, first, end - first));

    public static long Member(int roomId, int node) => (long)roomId << 32 | (uint)node;

    /// <summary>The nodes in the room of this id; none if there is no such room.</summary>
    public ReadOnlySpan<int> NodesIn(int roomId)
    {
        var room = Array.BinarySearch(roomIds, roomId);
        return room < 0 ? [] : seats.AsSpan(firstSeats[room]..firstSeats[room + 1]);
    }

    /// <summary>Adds a node's rooms to another network's members, where it is node <paramref name="copy"/>.</summary>
    public void CopyRooms(int node, int copy, List<long> members)
    {
        for (var k = firstMemberships[node]; k < firstMemberships[node + 1]; k++)
            members.Add(Member(roomIds[memberships[k].Room], copy));
    }

    /// <summary>Passes a wave on from a node that it has just settled.</summary>
    [MethodImpl(Lanes.Kernel)]
    public unsafe void Spread(int node, Wave wave)
    {
        fixed (double* arrivals = wave.Times)
        fixed (int* allSeats = seats)
        fixed (float* allTimes = times)
        {
            var now = arrivals[node];
            for (var k = firstMemberships[node]; k < firstMemberships[node + 1]; k++)
            {
                var (room, first, size, row) = memberships[k];
                for (var from = 0; from < size; from += 64)
                {
                    // The seats that may gain are marked with no branch. An unknown time is 0, so it marks its seat.
                    var others = allSeats + first + from;
                    var known = allTimes is null ? null : allTimes + row + from;
                    var marks = 0ul;
                    for (var seat = Math.Min(size - from, 64) - 1; seat >= 0; seat--)
                    {
                        marks =
                            marks << 1 | (now + (known is null ? 0 : known[seat]) < arrivals[others[seat]] ? 1ul : 0);
                    }

                    for (; marks != 0; marks &= marks - 1)
                    {
                        var seat = BitOperations.TrailingZeroCount(marks);
                        var time = known is null ? 0 : known[seat];
                        wave.Offer(others[seat], now + (time == 0 ? Measure(room, node, from + seat) : time), node);
                    }
                }
            }
        }
    }

    /// <summary> A segment is always measured from its lower seat, so that its time does not depend on who asks first.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private float Measure(int room, int node, int other)
    {
        var first = firstSeats[room];
        var one = seats.AsSpan(first).IndexOf(node);
        var from = Places[seats[first + Math.Min(one, other)]];
        var to = Places[seats[first + Math.Max(one, other)]];
        var time = (float)(isWalled[room] ? terrain.Time(from, to) : terrain.Medium.Time(from, to));
        if (times is null)
            return time;
        long size = firstSeats[room + 1] - first;
        times[firstTimes[room] + one * size + other] = time;
        times[firstTimes[room] + other * size + one] = time;
        return time;
    }

    /// <summary>A node's place in a room: the room's first seat and size, and where the node's times begin.</summary>
    private readonly record struct Membership(int Room, int FirstSeat, int Size, int Row);
}
