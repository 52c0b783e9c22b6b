namespace Agopec.Core.Distance.Integration;

/// <summary>Where a formula jumps or is steep, so that a shortest path has a corner there.</summary>
internal sealed partial class FormulaIntegrator
{
    /// <summary>In steep tiles, a seam is marked each time the slowness has changed by this share.</summary>
    private const double SteepSeamChange = 0.1;

    /// <summary>How far to the side a sliding point looks for its seam, as a share of its move.</summary>
    private const double SlideReach = 0.5;

    /// <summary>A ramp up to this many times as wide as the thickest band counts as a jump.</summary>
    private const int RampBands = 4;

    /// <summary>In radians: seams through a place that are nearer to parallel than this are one seam.</summary>
    private const double LeastSeamAngle = 0.01;

    /// <summary>The slowness beyond a seam is sampled at this share of the way to the next piece's middle.</summary>
    private const double JumpProbeShare = 1e-4;

    /// <summary>Beside constant ground, a smaller relative change of slowness is a kink and no jump.</summary>
    private const double LeastSeamJump = 1e-3;

    /// <summary>Two directions that no cut is likely to have.</summary>
    private static readonly Point[] ProbeDirections =
    [
        new(0.7648421872844885, 0.644217687237691),
        new(-0.644217687237691, 0.7648421872844885),
    ];

    public override void Seams(Point from, Point to, List<Seam> found)
    {
        found.Clear();
        var pieces = Pieces(from, to);
        var marked = pieces[0].Slowness;
        for (var k = 1; k < pieces.Length; k++)
        {
            var before = parts[pieces[k - 1].Tile];
            var after = parts[pieces[k].Tile];
            var isSteep = before.IsSteep || after.IsSteep;
            var besideConstant = before.Slowness > 0 || after.Slowness > 0;
            var change = Math.Abs(pieces[k].Slowness / (isSteep ? marked : pieces[k - 1].Slowness) - 1);
            if (isSteep && change <= SteepSeamChange)
                continue;
            marked = pieces[k].Slowness;
            if (isSteep)
                found.Add(new(pieces[k].Enters, (after.IsSteep ? after : before).Line.Normal.Left, IsJump: false));
            else if (besideConstant && change > LeastJump && Jumps(from, to, pieces[k - 1], pieces[k]))
                found.Add(new(pieces[k].Enters, parts[pieces[k].EntryCut].Line.Normal.Left, IsJump: true));
        }

        if (found.Count > 1 && found.Exists(seam => !seam.IsJump))
            MergeRamps(to - from, pieces, found);
    }

    public override int SeamsThrough(Point place, Span<Point> directions)
    {
        var seams = (scratch ??= new()).Seams;
        var count = 0;
        foreach (var direction in ProbeDirections)
        {
            var reach = rampWidth * direction;
            Seams(place - reach, place + reach, seams);
            foreach (var seam in seams)
            {
                if (count == 0 || (count == 1 && Math.Abs(seam.Along.Cross(directions[0])) > LeastSeamAngle))
                    directions[count++] = seam.Along;
            }
        }
        var tile = parts[Pieces(place, place)[0].Tile];
        if (count == 0 && tile.IsSteep)
            directions[count++] = tile.Line.Normal.Left;
        return count;
    }

    public override Point Slide(Point place, Point move)
    {
        var moved = place + move;
        var aside = SlideReach * move.Left;
        var seams = (scratch ??= new()).Seams;
        Seams(moved - aside, moved + aside, seams);
        var nearest = double.MaxValue;
        foreach (var seam in seams)
        {
            var offset = 2 * seam.Share - 1;
            if (seam.IsJump && Math.Abs(offset) < Math.Abs(nearest))
                nearest = offset;
        }
        return nearest <= 1 ? moved + nearest * aside : moved;
    }

    /// <summary>
    /// Replaces the seams of each narrow ramp with one jump, at the ramp's fast foot. Vertices that lay so close
    /// together could not slide along a curve as one.
    /// </summary>
    private void MergeRamps(Point along, ReadOnlySpan<Piece> pieces, List<Seam> seams)
    {
        var kept = 0;
        for (int first = 0, last; first < seams.Count; first = last + 1)
        {
            var width = rampWidth / Math.Abs(along.Cross(seams[first].Along));
            for (last = first; last + 1 < seams.Count && seams[last + 1].Share - seams[first].Share <= width; )
                last++;

            var steep = seams.FindIndex(first, last + 1 - first, seam => !seam.IsJump);
            var isRamp = last > first && steep >= 0;
            if (isRamp && FastFoot(pieces, seams[first].Share, seams[last].Share, width) is { } foot)
            {
                seams[kept++] = new(foot, seams[steep].Along, IsJump: true);
                continue;
            }

            for (var k = first; k <= last; k++)
                seams[kept++] = seams[k];
        }
        seams.RemoveRange(kept, seams.Count - kept);
    }

    /// <summary>
    /// Where the steep tiles end on the faster side of a stretch; null if they go on for more than a width.
    /// </summary>
    private double? FastFoot(ReadOnlySpan<Piece> pieces, double first, double last, double width)
    {
        var before = 0;
        while (before + 1 < pieces.Length && pieces[before + 1].Enters < first)
            before++;
        var after = before;
        while (after + 1 < pieces.Length && pieces[after].Enters < last)
            after++;

        while (before > 0 && parts[pieces[before].Tile].IsSteep && first - pieces[before].Enters < width)
            before--;
        while (after + 1 < pieces.Length && parts[pieces[after].Tile].IsSteep && pieces[after].Exits - last < width)
            after++;

        var (fast, foot) =
            pieces[before].Slowness < pieces[after].Slowness
                ? (before, pieces[before].Exits)
                : (after, pieces[after].Enters);
        return parts[pieces[fast].Tile].IsSteep ? null : foot;
    }

    /// <summary>Whether the slowness jumps between two pieces, of which one at least is constant.</summary>
    private bool Jumps(Point from, Point to, in Piece before, in Piece after)
    {
        if (parts[before.Tile].Slowness > 0 && parts[after.Tile].Slowness > 0)
            return true;
        var (constant, varying) = parts[before.Tile].Slowness > 0 ? (before, after) : (after, before);
        var justInside = after.Enters + JumpProbeShare * ((varying.Enters + varying.Exits) / 2 - after.Enters);
        return Math.Abs(field.SlownessAt(from + justInside * (to - from)) / constant.Slowness - 1) > LeastSeamJump;
    }
}
