using System.Runtime.CompilerServices;

namespace Agopec.Core.Regions;

/// <summary>All that lies within reach of a segment.</summary>
internal readonly struct Swath(Point from, Point to, double reach)
{
    private readonly Box bounds = Box.Around(from, to).Grown(reach);
    private readonly Point normal = (to - from).Left.Unit;

    /// <summary>False only if the box is parted from it along an axis, or along the segment's normal.</summary>
    [MethodImpl(Lanes.Inline)]
    public bool MayMeet(in Box box)
    {
        var halfWidth = (Math.Abs(normal.X) * box.Width + Math.Abs(normal.Y) * box.Height) / 2;
        return bounds.Meets(box) && Math.Abs(normal.Dot(box.Centre - from)) <= halfWidth + reach;
    }
}
