namespace Agopec.Core.Sizes.Soft;

/// <summary>The ways in which soft circles of several sizes are disturbed.</summary>
/// <param name="walls">The walls.</param>
/// <param name="sizes">The circles' sizes. Those of the movable ones come first, in falling order.</param>
/// <param name="movable">How many can move.</param>
/// <param name="isWhole">Whether they are all circles of the layout, and not a patch of it.</param>
internal sealed class SizeMoves(SoftWalls walls, double[] sizes, int movable, bool isWhole)
{
    /// <summary>The share of moves that swap two circles, where sizes differ.</summary>
    private const double SwapShare = 0.95;

    /// <summary>Of the other moves, the share that take a circle to a vacancy. The rest shake a few circles.</summary>
    private const double RelocationShare = 0.9;

    /// <summary>The chance that a swap passes over one more size.</summary>
    private const double FurtherChance = 0.35;

    /// <summary>A circle moves to the roomiest of this many random places.</summary>
    private const int Probes = 20;

    /// <summary>A place is tried this share of the circle's radius away from another circle.</summary>
    private const double ProbeOffset = 0.6;

    /// <summary>In a shaken circle's radii, how far its neighbours are shaken too.</summary>
    private const double ShakeReach = 3;

    /// <summary>The index of the first circle of each size, followed by the number of movable circles.</summary>
    private readonly int[] firsts =
    [
        .. Enumerable
            .Range(0, movable + 1)
            .Where(circle => circle == 0 || circle == movable || sizes[circle] != sizes[circle - 1]),
    ];

    private int Kinds => firsts.Length - 1;

    public void Disturb(Point[] centres, double extent, SeededRandom random)
    {
        // With few sizes, a swap is between very different circles and seldom pays.
        if (random.Chance(SwapShare * (Kinds - 1) / Kinds))
            Swap(centres, random);
        else if (random.Chance(RelocationShare))
            Relocate(centres, extent, random);
        else
            Shake(centres, extent, random);
    }

    /// <summary>Swaps two circles whose sizes are next to each other in the list, or nearly.</summary>
    private void Swap(Point[] centres, SeededRandom random)
    {
        var apart = 1;
        while (apart < Kinds - 1 && random.Chance(FurtherChance))
            apart++;
        var kind = random.Below(Kinds - apart);
        var (one, other) = (AnyOf(kind), AnyOf(kind + apart));
        (centres[one], centres[other]) = (centres[other], centres[one]);

        int AnyOf(int size) => firsts[size] + random.Below(firsts[size + 1] - firsts[size]);
    }

    /// <summary>Small circles are moved more often than large ones.</summary>
    private void Relocate(Point[] centres, double extent, SeededRandom random)
    {
        var kind =
            Array.BinarySearch(firsts, movable - 1 - (int)(random.Next() * random.Next() * movable)) is var found
            && found < 0
                ? ~found - 1
                : found;
        var circle = firsts[kind] + random.Below(firsts[kind + 1] - firsts[kind]);
        var scale = walls.Scale(extent);
        var best = (Place: centres[circle], Room: double.MinValue);
        for (var probe = 0; probe < Probes; probe++)
        {
            var beside = random.Below(movable);
            var offset = scale * (sizes[beside] + ProbeOffset * sizes[circle]) + 2 * walls.HalfGap;
            var place =
                isWhole && probe % 2 == 0
                    ? walls.RandomPlace(extent, random)
                    : centres[beside] + offset * random.InDisc().Unit;
            var room = double.MaxValue;
            for (var other = 0; other < centres.Length && room > best.Room; other++)
                room = double.MinNative(
                    room,
                    (centres[other] - place).Length - scale * sizes[other] - 2 * walls.HalfGap
                );
            room = room > best.Room ? Math.Min(room, walls.Depth(place, extent) - walls.Margin) : room;
            best = room > best.Room ? (place, room) : best;
        }
        centres[circle] = best.Place;
    }

    private void Shake(Point[] centres, double extent, SeededRandom random)
    {
        var chosen = random.Below(movable);
        var (middle, radius) = (centres[chosen], walls.Scale(extent) * sizes[chosen] + walls.HalfGap);
        for (var circle = 0; circle < movable; circle++)
        {
            if ((centres[circle] - middle).Length < ShakeReach * radius)
                centres[circle] += radius * random.InDisc();
        }
    }
}
