namespace Agopec.Core.Search.Compression;

/// <summary>
/// An enthalpy of soft circles, as a function of their centres and of the extent R, which for equal circles is their
/// radius.
/// </summary>
/// <remarks>
/// The variables are (x, y) pairs, in <see cref="Unit"/>s. Pair 0 holds R, stretched so that its curvature is like a
/// centre's; pair i + 1 holds circle i; and at least one pair of padding follows.
/// </remarks>
internal abstract unsafe class Energy
{
    /// <summary>The travel time that counts as 1.</summary>
    public double Unit { get; set; }

    public double Pressure { get; set; }

    /// <summary>The work done so far. The unit is one circle's share of an evaluation at constant speed.</summary>
    public long Work { get; protected set; }

    /// <summary>The first variable is R times this.</summary>
    public double ExtentStretch { get; protected set; }

    /// <summary>How many vectors hold the variables; an even number.</summary>
    public int Vectors { get; protected set; }

    /// <summary>Takes on a layout and writes its variables. R is held fixed if any circle is frozen.</summary>
    public abstract void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables);

    public double Extent(Wide* z) => *(double*)z / ExtentStretch * Unit;

    public abstract void Read(Wide* z, Span<Point> centres);

    /// <summary>The enthalpy at <paramref name="z"/>, and its gradient.</summary>
    public abstract double Evaluate(Wide* z, Wide* gradient);

    /// <summary>Adds to each circle its share of the energy.</summary>
    public abstract void Stress(Wide* z, Span<double> stress);

    /// <summary>
    /// Brings whatever is held fixed between evaluations up to date. True if that may have changed the enthalpy.
    /// </summary>
    public virtual bool Refresh(Wide* z) => false;
}
