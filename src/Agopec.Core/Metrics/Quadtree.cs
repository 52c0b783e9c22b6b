namespace Agopec.Core.Metrics;

/// <summary>What is known of one box of a quadtree.</summary>
/// <param name="Bound">A count that the box cannot exceed; infinite if none is known.</param>
/// <param name="Divides">Whether its quarters may give a lower one.</param>
internal readonly record struct BoxBound(double Bound, bool Divides);

/// <summary>The walks through a box and its quarters by which counts are bounded.</summary>
internal static class Quadtree
{
    /// <summary>The lesser of a box's own bound and, if it divides, the sum of its quarters' bounds.</summary>
    /// <param name="box">The box.</param>
    /// <param name="judge">Judges a box that is so many divisions deep. It is called depth first.</param>
    /// <param name="depth">The depth of <paramref name="box"/>.</param>
    public static double Bound(Box box, Func<Box, int, BoxBound> judge, int depth = 0)
    {
        var (own, divides) = judge(box, depth);
        return divides ? Math.Min(own, box.Quarters().Sum(quarter => Bound(quarter, judge, depth + 1))) : own;
    }

    /// <summary>The boxes that a test lets through, from the largest down. Only those are divided.</summary>
    public static IEnumerable<Box> LargestFirst(Box root, Func<Box, bool> isOpen)
    {
        Queue<Box> waiting = new([root]);
        while (waiting.TryDequeue(out var box))
        {
            if (!isOpen(box))
                continue;
            yield return box;
            Array.ForEach(box.Quarters(), waiting.Enqueue);
        }
    }
}
