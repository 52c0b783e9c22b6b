namespace Agopec.Core.Problems;

/// <summary>A place on the globe: its longitude and latitude, and where it is in space.</summary>
internal readonly record struct GlobePlace(Point World, double X, double Y, double Z)
{
    public static GlobePlace Of(Chart chart, Point charted)
    {
        var world = chart.ToWorld(charted);
        var (x, y, z) = Ellipsoid.InSpace(world);
        return new(world, x, y, z);
    }

    /// <summary>The straight distance, through the globe.</summary>
    public double Chord(GlobePlace other) => new Point(new Point(X - other.X, Y - other.Y).Length, Z - other.Z).Length;

    /// <summary>How far it lies from the middle of the globe, in the direction of another place.</summary>
    public double HeightAlong(GlobePlace middle) =>
        (X * middle.X + Y * middle.Y + Z * middle.Z) / middle.Chord(default);

    /// <summary>Its projection on the level plane at another place.</summary>
    public Point SeenAbove(GlobePlace middle)
    {
        var meridian = new Point(middle.X, middle.Y);
        var up = new Point(meridian.Length, middle.Z).Unit;
        var turned = new Point(X, Y).Turned(meridian.Unit.Conjugate);
        return new(turned.Y, up.Cross(new(turned.X, Z)));
    }
}
