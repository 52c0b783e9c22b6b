namespace Agopec.Formats.Outlines;

/// <summary>Which parts of a figure's nested loops are painted.</summary>
internal enum FillRule
{
    /// <summary>Each loop inside another turns the paint off or on.</summary>
    EvenOdd,

    /// <summary>Only a loop that runs the other way does.</summary>
    NonZero,

    /// <summary>None does.</summary>
    Whole,
}

/// <summary>How a drawing paints the inside of a line.</summary>
/// <param name="Figure">Tells apart the elements or hatches of a drawing. One may have several loops.</param>
/// <param name="Rule">Which parts of the figure are painted.</param>
/// <param name="Paint">The colour or pattern, which is only compared.</param>
/// <param name="IsOutlined">Whether its lines are drawn too.</param>
internal sealed record Fill(int Figure, FillRule Rule, string Paint, bool IsOutlined);
