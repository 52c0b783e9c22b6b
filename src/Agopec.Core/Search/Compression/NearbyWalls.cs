using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// The walls near each circle. Circles move little from one question to the next, so each keeps the answer to a wider
/// question, and most are never put to the boundary's tree. The answers are the tree's own, in its order.
/// </summary>
internal sealed class NearbyWalls(Boundary boundary)
{
    /// <summary>
    /// Beside a wall, walls are fetched from this many times the distance asked for, so that the list lasts.
    /// </summary>
    private const double Wider = 1.6;

    /// <summary>The upper limit on that factor, where no wall is near.</summary>
    private const double Widest = 6;

    private readonly List<int> found = [];
    private (Point Place, double Reach, List<int>? Walls)[] known = [];

    /// <summary>The walls within reach of a circle's centre. Good until the next call.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> Of(int circle, Point place, double reach) =>
        circle < known.Length && known[circle].Walls is null && Covers(circle, place, reach)
            ? []
            : Search(circle, place, reach);

    [MethodImpl(Lanes.Inline)]
    private bool Covers(int circle, Point place, double reach)
    {
        var spare = known[circle].Reach - 1.001 * reach;
        return spare > 0 && (place - known[circle].Place).LengthSquared <= spare * spare;
    }

    [MethodImpl(Lanes.Kernel)]
    private ReadOnlySpan<int> Search(int circle, Point place, double reach)
    {
        Lanes.Reserve(ref known, circle + 1);
        ref var entry = ref known[circle];
        if (!Covers(circle, place, reach))
        {
            boundary.Near(place, Wider * reach, found);
            entry.Place = place;
            entry.Reach = found.Count > 0 ? Wider * reach : boundary.Distance(place, Widest * reach);
            entry.Walls?.Clear();
            if (found.Count > 0)
            {
                entry.Walls ??= [];
                entry.Walls.AddRange(found);
            }
        }

        found.Clear();
        foreach (var wall in CollectionsMarshal.AsSpan(entry.Walls))
        {
            if ((boundary.Walls[wall].Foot(place) - place).LengthSquared <= reach * reach)
                found.Add(wall);
        }

        return CollectionsMarshal.AsSpan(found);
    }
}
