namespace Agopec.Core.Regions;

/// <summary>
/// A container whose size is to be made least: a disc about the origin, or a square or a strip from it.
/// </summary>
internal abstract record LeastShape
{
    /// <summary>Its name in a problem file.</summary>
    public abstract string Key { get; }

    /// <summary>The words that come before its size, such as "a disc of diameter".</summary>
    public abstract string Phrase { get; }

    /// <summary>What its size is, such as "diameter".</summary>
    public abstract string SizeName { get; }

    /// <summary>The width that is given; null unless it is a strip.</summary>
    public virtual double? FixedWidth => null;

    public abstract Shape At(double size);

    /// <summary>The least size that holds all within a reach of a centre, as far as the walls that move can.</summary>
    public abstract double SizeFor(Point centre, double reach);

    /// <summary>The distance from a centre to the nearest wall that never moves; negative beyond it.</summary>
    public abstract double FixedDepth(Point centre);

    /// <summary>A size below which circles cannot lie in it.</summary>
    /// <param name="area">An area that the container must have.</param>
    /// <param name="pair">The sum of the two largest radii; 0 if there is only one circle.</param>
    /// <param name="inset">How far the circles keep from the walls. It may be negative.</param>
    public abstract double LeastSize(double area, double pair, double inset);
}

internal sealed record LeastDisc : LeastShape
{
    public override string Key => "circle";

    public override string Phrase => "a disc of diameter";

    public override string SizeName => "diameter";

    public override Shape At(double size) => Shape.Circle(0, 0, size / 2);

    public override double SizeFor(Point centre, double reach) => 2 * (centre.Length + reach);

    public override double FixedDepth(Point centre) => double.PositiveInfinity;

    /// <summary>Two circles need a diameter on which they lie side by side.</summary>
    public override double LeastSize(double area, double pair, double inset) =>
        2 * (inset + Math.Max(Math.Sqrt(area / Math.PI), pair));
}

internal sealed record LeastSquare : LeastShape
{
    public override string Key => "square";

    public override string Phrase => "a square of side";

    public override string SizeName => "side";

    public override Shape At(double size) => Shape.Rectangle(0, 0, size, size);

    public override double SizeFor(Point centre, double reach) => Math.Max(centre.X, centre.Y) + reach;

    public override double FixedDepth(Point centre) => Math.Min(centre.X, centre.Y);

    /// <summary>Two circles are furthest apart in opposite corners.</summary>
    public override double LeastSize(double area, double pair, double inset) =>
        2 * inset + Math.Max(Math.Sqrt(area), pair * (1 + Math.Sqrt(0.5)));
}

internal sealed record LeastStrip(double Width) : LeastShape
{
    public override string Key => "strip";

    public override string Phrase => "a strip of height";

    public override string SizeName => "height";

    public override double? FixedWidth => Width;

    public override Shape At(double size) => Shape.Rectangle(0, 0, Width, size);

    public override double SizeFor(Point centre, double reach) => centre.Y + reach;

    public override double FixedDepth(Point centre) => Math.Min(centre.Y, Math.Min(centre.X, Width - centre.X));

    /// <summary>Two circles that cannot lie side by side are lowest against opposite walls.</summary>
    public override double LeastSize(double area, double pair, double inset)
    {
        var width = Width - 2 * inset;
        var across = Math.Max(0, width - pair);
        var stacked = pair > across ? pair + Math.Sqrt(pair * pair - across * across) : 0;
        return 2 * inset + Math.Max(area / width, stacked);
    }
}
