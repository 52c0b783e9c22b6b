using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Finds where a path's segments graze corners, so that they can bend there when their ends move. Such a corner shows
/// as a jump or a barrier on a line just beside the segment. One thread at a time.
/// </summary>
internal sealed class GrazedCorners(PathSpace paths)
{
    /// <summary>As a share of a segment's length: how far beside it a corner counts as touched.</summary>
    private const double TouchingShare = 1e-3;

    private readonly List<Seam> seams = [];

    /// <summary>A copy of a path, with a vertex at the first corner that each segment grazes on either side.</summary>
    public List<Point> WithVertices(List<Point> path)
    {
        List<Point> result = [path[0]];
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            var aside = TouchingShare * (to - from).Left;
            double?[] touches = [FirstTouch(from + aside, to + aside), FirstTouch(from - aside, to - aside)];
            result.AddRange(touches.OfType<double>().Order().Select(share => from + share * (to - from)));
            result.Add(to);
        }
        return result;
    }

    /// <summary>The share of a line at which it first meets a jump or a barrier, clear of its ends.</summary>
    private double? FirstTouch(Point from, Point to)
    {
        const double clear = 20 * TouchingShare;
        Point At(double share) => from + share * (to - from);

        var free = clear;
        var barred = 1 - clear;
        if (paths.IsBarred(At(free), At(barred)) && !paths.IsBarred(At(free), At(free)))
        {
            while (barred - free > TouchingShare)
            {
                var middle = (free + barred) / 2;
                (free, barred) = paths.IsBarred(At(clear), At(middle)) ? (free, middle) : (middle, barred);
            }
            return barred;
        }

        paths.Integrator.Seams(from, to, seams);
        var first = seams.FindIndex(seam => seam is { IsJump: true, Share: > clear and < 1 - clear });
        return first < 0 ? null : seams[first].Share;
    }
}
