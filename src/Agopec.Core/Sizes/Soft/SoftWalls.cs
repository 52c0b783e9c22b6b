namespace Agopec.Core.Sizes.Soft;

/// <summary>
/// The walls that hold soft circles of several sizes. One number, the <em>extent</em>, is under pressure: it is the
/// circles' scale, unless the walls move. Lengths are in units of a typical radius. One thread at a time.
/// </summary>
internal abstract class SoftWalls
{
    /// <summary>How many times stiffer a wall's spring is than a pair's.</summary>
    protected const double Weight = 2;

    /// <summary>Added to a distance that a force is divided by, so that it stays finite.</summary>
    protected const double LeastDistance = 1e-100;

    /// <summary>What each circle's radius grows by against other circles, whatever its scale.</summary>
    public double HalfGap { get; init; }

    /// <summary>What it grows by against the walls.</summary>
    public double Margin { get; init; }

    /// <summary>An extent at which the circles are about to jam.</summary>
    public double FirstExtent { get; init; } = 1;

    /// <summary>Whether the extent is the circles' scale.</summary>
    public virtual bool ScalesCircles => true;

    /// <summary>
    /// Whether the region may have pockets that are a little too small for a circle. Soft circles would settle in them,
    /// so their hops are made at a fixed extent, between hard walls.
    /// </summary>
    public virtual bool HasPockets => false;

    /// <summary>While walls that have pockets are hard, the scale at which they take the circles; else null.</summary>
    public double? HardScale { get; set; }

    public double Scale(double extent) => ScalesCircles ? extent : 1;

    /// <summary>How fast the enthalpy rises with the extent, for each unit of pressure.</summary>
    public virtual double Load(int count) => -count;

    /// <summary>About the square root of the enthalpy's curvature in the extent, over that in a centre.</summary>
    public virtual double Stretch(int count) => Math.Sqrt(6.0 * count);

    /// <summary>The distance from a place to the nearest wall; negative outside.</summary>
    public abstract double Depth(Point place, double extent);

    public abstract Point RandomPlace(double extent, SeededRandom random);

    /// <summary>Forgets the circles that were listed.</summary>
    public abstract void Clear();

    /// <summary>Lists the walls that a circle may meet before it has moved by a skin.</summary>
    public abstract void List(int circle, Point centre, double clearance, double skin, double extent);

    /// <summary>
    /// Adds the walls' forces to a gradient, and returns their energy and its derivative in the extent.
    /// </summary>
    /// <param name="centres">The centres.</param>
    /// <param name="sizes">Their radii at the scale 1.</param>
    /// <param name="extent">The extent.</param>
    /// <param name="swelling">What is added to each radius.</param>
    /// <param name="gradient">The gradient in the centres.</param>
    public abstract (double Energy, double Push) Press(
        ReadOnlySpan<Point> centres,
        double[] sizes,
        double extent,
        double swelling,
        Span<Point> gradient
    );
}
