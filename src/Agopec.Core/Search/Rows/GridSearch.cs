using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Rows;

/// <summary>
/// Where a grid lies: the direction of its rows, and one of its points in the frame that is turned so.
/// </summary>
internal readonly record struct GridPose(Point Heading, Point Offset)
{
    public Point InPlane(Point onGrid) => (onGrid + Offset).Turned(Heading);
}

/// <summary>
/// Finds the pose in which the most points of a grid have room, by branch and bound over its offset and its bearing.
/// Within a box of poses a point moves only so far, so most points are in or out for all of it, and only the others are
/// looked at again when the box is halved. One thread at a time.
/// </summary>
internal sealed class GridSearch(RowLand land)
{
    /// <summary>Boxes are not halved once a point moves by less than this many times the land's tolerance.</summary>
    private const double LeastMove = 0.5;

    private readonly RowGrid grid = land.Grid;

    /// <summary>The undecided points of the boxes from the first to the present one, one box after another.</summary>
    private readonly List<Point> undecided = [];
    private double boldness;
    private long mostWork;

    /// <summary>The count that a pose must beat.</summary>
    public int Count { get; set; }

    /// <summary>The pose that raised <see cref="Count"/> last; null if none has.</summary>
    public GridPose? Best { get; private set; }

    /// <summary>How many places have been measured.</summary>
    public long Work { get; private set; }

    /// <summary>The points that have room in a pose.</summary>
    public List<Point> Points(GridPose pose)
    {
        List<Point> points = [];
        Sort(new(pose, default, 0), points);
        return points.Concat(undecided).Where(point => land.Slack(pose, point) >= 0).Select(pose.InPlane).ToList();
    }

    /// <summary>Tries the one pose in which a point of the grid lies on a place.</summary>
    public void TryThrough(Point place, Point heading)
    {
        var turned = place.Turned(heading.Conjugate);
        var row = Math.Round(turned.Y / grid.Between);
        Search(
            new(new(heading, turned - grid.At(Math.Round(turned.X / grid.Step - grid.Shift * row), row)), default, 0),
            0,
            0
        );
    }

    /// <summary>Searches all offsets, at the bearings within a share of a full turn from a heading.</summary>
    /// <param name="heading">The heading.</param>
    /// <param name="turn">The share.</param>
    /// <param name="thoroughness">
    /// A box is given up unless this share of the points that its middle leaves out would make a new best. At 1 nothing
    /// better is missed.
    /// </param>
    /// <param name="work">The most places that are measured.</param>
    public void SearchAround(Point heading, double turn, double thoroughness, long work) =>
        Search(new(new(heading, default), new(grid.Step / 2, grid.Between / 2), turn), thoroughness, work);

    private void Search(PoseBox box, double thoroughness, long work)
    {
        (boldness, mostWork) = (thoroughness, Work + work);
        var sure = Sort(box, null);
        Descend(Evaluate(box, sure, 0, undecided.Count));
    }

    private void Descend(Node node)
    {
        var most = node.Sure + node.End - node.Start;
        if (
            node.AtMiddle + boldness * (most - node.AtMiddle) < Count + 1
            || Work > mostWork
            || node.Box.Move(land.Reach) < LeastMove * land.Tolerance
        )
            return;

        var kept = undecided.Count;
        var (low, high) = node.Box.Halves(land.Reach);
        var (one, other) = (
            Evaluate(low, node.Sure, node.Start, node.End),
            Evaluate(high, node.Sure, node.Start, node.End)
        );
        var isOtherBetter =
            other.AtMiddle + other.Sure + other.End - other.Start > one.AtMiddle + one.Sure + one.End - one.Start;
        Descend(isOtherBetter ? other : one);
        Descend(isOtherBetter ? one : other);
        undecided.RemoveRange(kept, undecided.Count - kept);
    }

    /// <summary>
    /// Sorts the points that a larger box left undecided, and counts those that have room in this one's middle.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private Node Evaluate(PoseBox box, int sure, int start, int end)
    {
        var (first, atMiddle) = (undecided.Count, sure);
        for (var k = start; k < end; k++)
        {
            var point = undecided[k];
            var (slack, move) = (land.Slack(box.Middle, point), box.Move(point.Length + land.Cell));
            atMiddle += slack >= 0 ? 1 : 0;
            if (slack >= move)
                sure++;
            else if (slack >= -move)
                undecided.Add(point);
        }

        Work += 1 + end - start;
        if (atMiddle > Count)
            (Count, Best) = (atMiddle, box.Middle);
        return new(box, sure, atMiddle, first, undecided.Count);
    }

    /// <summary>
    /// Sorts the whole grid in blocks. It returns how many points have room in all of a box, and may list them.
    /// </summary>
    private int Sort(PoseBox box, List<Point>? listed)
    {
        undecided.Clear();
        var rows = (int)Math.Ceiling((land.Reach + land.Cell) / grid.Between);
        var places = (int)Math.Ceiling((land.Reach + land.Cell) / grid.Step) + 1;
        return Block(-places, places, -rows, rows);

        int Block(int left, int right, int bottom, int top)
        {
            if (left == right && bottom == top)
            {
                undecided.Add(At(left, bottom));
                return 0;
            }

            var middle = new Point(
                (left + (double)right + grid.Shift) * grid.Step / 2,
                (bottom + (double)top) * grid.Between / 2
            );
            var half = new Point(
                (right - (double)left + grid.Shift) * grid.Step / 2,
                (top - (double)bottom) * grid.Between / 2
            );
            var (slack, move) = (
                land.Slack(box.Middle, middle),
                half.Length + box.Move(middle.Length + half.Length + land.Cell)
            );
            Work++;
            if (slack < -move)
                return 0;
            if (slack >= move)
            {
                listed?.AddRange(
                    from row in Enumerable.Range(bottom, top - bottom + 1)
                    from place in Enumerable.Range(left, right - left + 1)
                    select At(place, row)
                );
                return (right - left + 1) * (top - bottom + 1);
            }

            var (across, up) = ((left + right) >> 1, (bottom + top) >> 1);
            return left < right && (half.X >= half.Y || bottom == top)
                ? Block(left, across, bottom, top) + Block(across + 1, right, bottom, top)
                : Block(left, right, bottom, up) + Block(left, right, up + 1, top);
        }

        Point At(int place, int row) => new((place + grid.Shift * (row & 1)) * grid.Step, row * grid.Between);
    }

    /// <summary>A box whose undecided points lie in a stretch of the list.</summary>
    private readonly record struct Node(PoseBox Box, int Sure, int AtMiddle, int Start, int End);

    /// <summary>The poses within half an offset, and within a share of a full turn, of a middle one.</summary>
    private readonly record struct PoseBox(GridPose Middle, Point Half, double Turn)
    {
        /// <summary>
        /// How far a point at this distance from the origin may be from where it is in the middle pose.
        /// </summary>
        public double Move(double distance) => Half.Length + Math.Tau * Turn * distance;

        public (PoseBox, PoseBox) Halves(double reach)
        {
            var (heading, offset) = Middle;
            if (Math.Tau * Turn * reach > Math.Max(Half.X, Half.Y))
            {
                var turn = Point.AtTurn(Turn / 2);
                return (
                    new(new(heading.Turned(turn.Conjugate), offset), Half, Turn / 2),
                    new(new(heading.Turned(turn), offset), Half, Turn / 2)
                );
            }

            var step = Half.X > Half.Y ? new Point(Half.X / 2, 0) : new(0, Half.Y / 2);
            return (
                new(new(heading, offset - step), Half - step, Turn),
                new(new(heading, offset + step), Half - step, Turn)
            );
        }
    }
}
