using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// A polygon whose sides touch a round hole from outside, so that a path along it is a real path. Where another wall is
/// in the way of a side, the polygon hugs the hole more closely, until it passes the gap however narrow that is.
/// </summary>
internal static class TangentRing
{
    public static WallCorner[] Around(Disc disc, int sides, Barriers barriers)
    {
        List<WallCorner> corners = [];
        for (var side = 0; side < sides; side++)
            Add(Point.AtTurn((double)side / sides), Point.AtTurn((side + 1.0) / sides));
        return [.. corners];

        // The corner is where the tangents in two directions from the centre meet.
        void Add(Point first, Point last)
        {
            var middle = (first + last).Unit;
            var reach = disc.Radius / middle.Dot(first);
            var corner = disc.Centre + reach * middle;
            var isBlocked = barriers.IsCrossed(On(first), corner) || barriers.IsCrossed(corner, On(last));
            if (
                isBlocked
                && reach - disc.Radius > barriers.Rounding
                && !(IsHidden(first) && IsHidden(middle) && IsHidden(last))
            )
            {
                Add(first, middle);
                Add(middle, last);
            }
            else
            {
                corners.Add(new(corner, Juts: !barriers.IsCrossed(corner, corner)));
            }
        }

        Point On(Point direction) => disc.Centre + disc.Radius * direction;

        bool IsHidden(Point direction) => barriers.IsCrossed(On(direction), On(direction));
    }
}
