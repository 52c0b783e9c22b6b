namespace Agopec.Core.Basics;

/// <summary>
/// One constraint of a packing: the way from circle <paramref name="From"/> to circle <paramref name="To"/>, or to the
/// boundary. The slopes are the gradients of its travel time in the two centres.
/// </summary>
/// <param name="From">The first circle.</param>
/// <param name="To">The second circle, <see cref="Boundary"/>, or what <see cref="ToFixed"/> gives.</param>
/// <param name="Radius">The largest radius that this constraint allows, with gap or margin taken off.</param>
/// <param name="FromSlope">The gradient in the first centre.</param>
/// <param name="ToSlope">The gradient in the second centre.</param>
/// <param name="Error">An estimate of the error of <paramref name="Radius"/>.</param>
internal readonly record struct Constraint(
    int From,
    int To,
    double Radius,
    Point FromSlope,
    Point ToSlope,
    double Error = 0
)
{
    /// <summary>What <c>To</c> is for a constraint between a circle and the boundary.</summary>
    public const int Boundary = -1;

    /// <summary>Whether both ends can move.</summary>
    public bool IsPair => To >= 0;

    public bool IsWall => To == Boundary;

    /// <summary>Turns a fixed centre's index into the end that stands for it, and back.</summary>
    public static int ToFixed(int index) => -2 - index;
}
