using ProjNet.CoordinateSystems.Transformations;

namespace Agopec.Formats.Systems;

/// <summary>ProjNET's transforms on points.</summary>
internal static class Transforms
{
    /// <summary>A point that has no image becomes NaN.</summary>
    public static Point Apply(this MathTransform transform, Point point)
    {
        try
        {
            var (x, y) = transform.Transform(point.X, point.Y);
            return new(x, y);
        }
        catch (Exception fault) when (fault is ArgumentException or ArithmeticException)
        {
            return new(double.NaN, double.NaN);
        }
    }
}
