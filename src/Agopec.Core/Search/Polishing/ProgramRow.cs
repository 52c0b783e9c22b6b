namespace Agopec.Core.Search.Polishing;

/// <summary>
/// A circle that a row of a <see cref="ContactProgram"/> depends on, and the row's gradient in its move.
/// </summary>
internal readonly record struct RowEnd(int Circle, Point Slope)
{
    /// <summary>Fills the place of an end that a row does not have.</summary>
    public static RowEnd None { get; } = new(-1, default);

    public bool Exists => Circle >= 0;
}

/// <summary>A linear constraint on the moves of up to three circles, which it names in rising order.</summary>
/// <param name="Slack">What it has to spare before any move.</param>
/// <param name="First">The first circle.</param>
/// <param name="Second">The second, or <see cref="RowEnd.None"/>.</param>
/// <param name="Third">The third, or <see cref="RowEnd.None"/>.</param>
internal readonly record struct ProgramRow(double Slack, RowEnd First, RowEnd Second, RowEnd Third)
{
    public static ProgramRow Of(double slack, RowEnd only) => new(slack, only, RowEnd.None, RowEnd.None);

    public static ProgramRow Of(double slack, RowEnd one, RowEnd other) =>
        one.Circle <= other.Circle ? new(slack, one, other, RowEnd.None) : new(slack, other, one, RowEnd.None);

    /// <summary>A row on any number of circles up to three. With none, it only limits the gain.</summary>
    public static ProgramRow Of(double slack, IEnumerable<RowEnd> ends) =>
        ends.OrderBy(end => end.Circle).ToArray() switch
        {
            [] => Of(slack, new RowEnd(0, default)),
            [var only] => Of(slack, only),
            [var first, var second] => Of(slack, first, second),
            var all => new(slack, all[0], all[1], all[2]),
        };
}
