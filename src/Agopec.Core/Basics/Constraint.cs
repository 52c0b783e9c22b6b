namespace Agopec.Core.Basics;

/// <summary>
/// One constraint of a packing: the way from circle <paramref name="From"/> to circle <paramref name="To"/>, or to the
/// boundary. The slopes are the gradients of its travel time in the two centres.
/// </summary>
/// <param name="From">The first circle.</param>
/// <param name="To">The second circle, or <see cref="Boundary"/>.</param>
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
    public const int Boundary = -1;

    public bool IsPair => To != Boundary;
}
