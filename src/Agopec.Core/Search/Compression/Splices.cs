namespace Agopec.Core.Search.Compression;

/// <summary>Joins two layouts on ground that has no symmetry.</summary>
internal static class Splices
{
    /// <summary>The share of the first layout's centres that is replaced.</summary>
    private static readonly ValueRange ReplacedShare = new(0.15, 0.6);

    /// <summary>The centres of one layout on one side of a random line, and those of another beyond it.</summary>
    public static Point[] AlongLine(Point[] kept, Point[] others, SeededRandom random)
    {
        var across = random.InDisc().Unit;
        var cut = kept.Select(across.Dot).Order().ElementAt((int)(random.Within(ReplacedShare) * kept.Length));
        return
        [
            .. kept.Where(centre => centre.Dot(across) >= cut),
            .. others.Where(centre => centre.Dot(across) < cut),
        ];
    }
}
