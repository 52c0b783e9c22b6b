using System.Runtime.InteropServices;

namespace Agopec.Core.Sizes.Soft;

/// <summary>Walls that are so simple that a circle near any of them is tried against all.</summary>
internal abstract class ConvexWalls : SoftWalls
{
    private readonly List<int> near = [];

    /// <summary>The circles that may meet a wall.</summary>
    protected ReadOnlySpan<int> Near => CollectionsMarshal.AsSpan(near);

    public sealed override void Clear() => near.Clear();

    public sealed override void List(int circle, Point centre, double clearance, double skin, double extent)
    {
        if (Depth(centre, extent) < clearance + skin)
            near.Add(circle);
    }
}
