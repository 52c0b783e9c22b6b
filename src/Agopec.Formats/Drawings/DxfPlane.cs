namespace Agopec.Formats.Drawings;

/// <summary>The plane in which a flat entity's own coordinates lie, seen from above.</summary>
internal static class DxfPlane
{
    /// <summary>
    /// The sine of the steepest tilt that is read, about 0.9°. It is also where DXF's "arbitrary axis algorithm"
    /// changes its rule.
    /// </summary>
    private const double SteepestTilt = 1.0 / 64;

    /// <summary>Under this sine, a tilt shortens lengths by less than 1e-8, and circles stay true ones.</summary>
    private const double SlightTilt = 1.4e-4;

    /// <summary>
    /// The map from the entity's coordinates. A plane that faces down, after a mirroring, turns x round.
    /// </summary>
    public static Affine Of(DxfEntity entity)
    {
        var upward = entity.Number(230, 1);
        var length = double.Hypot(entity.Point(210).Length, upward);
        if (length == 0)
            return Affine.Identity;
        var lean = 1 / length * entity.Point(210);
        upward /= length;
        if (lean.Length >= SteepestTilt)
            throw entity.Fault("it does not lie flat in the xy plane");

        var elevation = entity.Number(entity.Type == "LWPOLYLINE" ? 38 : 30);
        if (lean.Length < SlightTilt)
            return Affine.Scaling(Math.Sign(upward), 1) with { Origin = elevation * lean };

        // With the normal N, the x axis is the world's y × N, and the y axis is N × that.
        var norm = double.Hypot(upward, lean.X);
        return new(new(upward / norm, 0), new(-lean.X * lean.Y / norm, norm), elevation * lean);
    }
}
