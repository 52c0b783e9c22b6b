namespace Agopec.Core.Regions;

/// <summary>
/// A turn about a centre, after a reflection in the level line through it if it <paramref name="Mirrors"/>.
/// </summary>
internal readonly record struct Isometry(Point Centre, Point Turn, bool Mirrors)
{
    public Point Of(Point place) => Centre + (Mirrors ? (place - Centre).Conjugate : place - Centre).Turned(Turn);
}
