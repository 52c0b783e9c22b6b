namespace Agopec.Core.Basics;

/// <summary>Hoare's selection, which finds a median without sorting.</summary>
internal static class Selection
{
    /// <summary>A stretch of up to this many keys is sorted.</summary>
    private const int MostSorted = 32;

    /// <summary>Uneven splits are given up for sorting after this many rounds, which bounds the worst case.</summary>
    private const int MostRounds = 64;

    /// <summary>Puts the smaller half of distinct keys first. A short span ends sorted.</summary>
    public static void Halve(Span<(double Value, int Index)> keys)
    {
        var median = keys.Length / 2;
        for (var round = 0; keys.Length > MostSorted && round < MostRounds; round++)
        {
            var smaller = Partition(keys);
            if (median < smaller)
            {
                keys = keys[..smaller];
            }
            else
            {
                keys = keys[smaller..];
                median -= smaller;
            }
        }
        keys.Sort();
    }

    /// <summary>Puts first the keys that are less than the one in the middle, and returns their number.</summary>
    private static int Partition(Span<(double Value, int Index)> keys)
    {
        var pivot = keys[keys.Length / 2];
        var smaller = 0;
        for (var k = 0; k < keys.Length; k++)
        {
            var key = keys[k];
            keys[k] = keys[smaller];
            keys[smaller] = key;
            var isLess = key.Value < pivot.Value | (key.Value == pivot.Value & key.Index < pivot.Index);
            smaller += isLess ? 1 : 0;
        }
        return smaller;
    }
}
