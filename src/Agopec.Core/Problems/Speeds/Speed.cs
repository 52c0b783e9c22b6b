using Agopec.Core.Problems.Speeds;

namespace Agopec;

/// <summary>How fast one travels at each point. Distance is the least travel time.</summary>
public sealed class Speed
{
    private Speed() { }

    internal double Value { get; private init; }

    internal string? Text { get; private init; }

    internal Raster? Raster { get; private init; }

    internal RasterMeaning Meaning { get; private init; }

    internal Sampling Sampling { get; private init; }

    /// <summary>The unit of the times that it gives, if that was stated.</summary>
    internal TimeUnit? TimeUnit { get; private init; }

    /// <summary>Whether paths may pass between two slow or empty cells that touch at a corner.</summary>
    internal bool HasOpenCorners => Sampling == Sampling.Gis;

    internal bool IsConstant => Text is null && Raster is null;

    /// <summary>Whether distance is plain length.</summary>
    internal bool IsPlain => IsConstant && Value == 1 && TimeUnit is null;

    /// <summary>The same speed everywhere; 1 gives plain distance.</summary>
    /// <exception cref="InputException">The speed is not positive and finite.</exception>
    public static Speed Constant(double speed) =>
        speed is >= 1 / Limits.Magnitude and <= Limits.Magnitude
            ? new() { Value = speed }
            : throw new InputException(
                Invariant($"the speed must be positive, within the limits 1e-15 to 1e15, but is {speed}")
            );

    /// <summary>A formula in <c>x</c> and <c>y</c>, such as <c>2 * (1 + 0.03 * y)</c>.</summary>
    /// <exception cref="InputException">The formula cannot be read.</exception>
    public static Speed Formula(string formula)
    {
        var graph = new Graph();
        return graph.ValueOf(FormulaParser.Parse(formula, graph, graph.X, graph.Y)) is { } value
            ? Constant(value)
            : new() { Text = formula };
    }

    /// <summary>
    /// A raster: a value at the centre of each cell of a grid. NaN is an empty cell, which nothing enters.
    /// </summary>
    /// <param name="values">The values by row and column, with the top row first, as in a picture.</param>
    /// <param name="corner">The grid's lower left corner.</param>
    /// <param name="cell">A cell's width and height.</param>
    /// <param name="meaning">What the values are.</param>
    /// <param name="sampling">What the speed is between the centres.</param>
    /// <exception cref="InputException">The grid is empty or too large, or its cells have no size.</exception>
    public static Speed Grid(
        double[,] values,
        Point corner,
        Point cell,
        RasterMeaning meaning = RasterMeaning.Speed,
        Sampling sampling = Sampling.Smooth
    )
    {
        var rows = values.GetLength(0);
        var columns = values.GetLength(1);
        Raster.RequireShape(columns, rows, corner, cell);
        double[] fromBottom =
        [
            .. Enumerable.Range(0, rows * columns).Select(k => values[rows - 1 - k / columns, k % columns]),
        ];
        return FromRaster(new(columns, rows, corner, cell, fromBottom), meaning, sampling);
    }

    /// <summary>
    /// This speed, with its times labelled. Its lengths are in the unit of the coordinates, or metres on the globe.
    /// </summary>
    /// <param name="unit">s, min, h or d.</param>
    /// <exception cref="InputException">The unit is none of those.</exception>
    public Speed WithTimeUnit(string unit) =>
        new()
        {
            Value = Value,
            Text = Text,
            Raster = Raster,
            Meaning = Meaning,
            Sampling = Sampling,
            TimeUnit = TimeUnit.Parse(unit),
        };

    internal static Speed FromRaster(Raster raster, RasterMeaning meaning, Sampling sampling = Sampling.Smooth) =>
        new()
        {
            Raster = raster,
            Meaning = meaning,
            Sampling = sampling,
        };

    /// <summary>
    /// Adds this speed to a graph, at the point that the nodes <paramref name="x"/> and <paramref name="y"/> give.
    /// </summary>
    internal int ToNode(Graph graph, int x, int y)
    {
        if (Raster is not null)
            return graph.Sample(x, y);
        return Text is null ? graph.Constant(Value) : FormulaParser.Parse(Text, graph, x, y);
    }
}
