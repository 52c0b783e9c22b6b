using Agopec.Core.Problems;

namespace Agopec.Core.Search.Polishing;

/// <summary>Centres after a step of a polish.</summary>
/// <param name="Centres">The centres.</param>
/// <param name="Length">In radii, the longest move before the step was cut to its limit.</param>
/// <param name="Gain">The share of the radius that the step promised before it was cut.</param>
/// <param name="Cut">The share of the step that was taken.</param>
internal sealed record PolishStep(Point[] Centres, double Length, double Gain, double Cut);

/// <summary>
/// The step that packings and coverings are both polished by. It solves a <see cref="ContactProgram"/> of the caller's
/// rows, keeps centres within their area, and cuts the move to a limit.
/// </summary>
/// <param name="confines">The area that centres may not leave; null if the caller's rows see to that.</param>
/// <param name="affordable">The most multiplications of one factorisation. A larger program is not solved.</param>
internal sealed class NewtonStep(FeasibleSet? confines, double affordable)
{
    /// <summary>
    /// The edge of the area does not limit the radius, but centres may not cross it. It counts as a constraint this
    /// many times as steep, which a centre comes ever closer to as the gains fall.
    /// </summary>
    private const double EdgeSteepness = 30;

    private readonly ContactProgram program = new();

    /// <summary>Numbers centres in the order of a key, such as their x. Close numbers keep the matrix narrow.</summary>
    public static int[] Ranks(Point[] centres, Func<Point, double> key)
    {
        var ranks = new int[centres.Length];
        foreach (var (rank, centre) in Enumerable.Range(0, centres.Length).OrderBy(k => key(centres[k])).Index())
            ranks[centre] = rank;
        return ranks;
    }

    /// <summary>The step; null if the program is too large, or has no finite solution.</summary>
    /// <param name="frame">The centres, and how the rows refer to them.</param>
    /// <param name="rows">The constraints.</param>
    /// <param name="limits">How far the step may go.</param>
    /// <param name="stop">Abandons the step.</param>
    public PolishStep? Take(StepFrame frame, IEnumerable<ProgramRow> rows, StepLimits limits, CancellationToken stop)
    {
        var (centres, ranks, radii) = frame;
        var edges = Enumerable.Range(0, confines is null ? 0 : centres.Length).SelectMany(EdgesNear);

        // One more constraint stands for all those that were too slack to list.
        var unlisted = ProgramRow.Of(limits.LongestMove / 2, []);
        program.Set(centres.Length, rows.Concat(edges).Append(unlisted));
        if (program.Cost > affordable)
            return null;

        var gain = program.Solve(limits.Damping, Math.Min(limits.LastGain, limits.LongestMove), stop);
        var length = ranks.Max(rank => program.Move(rank).Length);
        if (!double.IsFinite(length))
            return null;
        var cut = Math.Min(1, limits.LongestMove / length);
        return new(
            [.. centres.Select((centre, k) => centre + cut * radii[k] * program.Move(ranks[k]))],
            length,
            gain,
            cut
        );

        IEnumerable<ProgramRow> EdgesNear(int centre) =>
            from edge in confines!.LimitsAround(centres[centre], limits.EdgeReach * radii[centre])
            let slack = EdgeSteepness * edge.Slack / radii[centre]
            select ProgramRow.Of(slack, new RowEnd(ranks[centre], EdgeSteepness * edge.Inward));
    }
}

/// <summary>The centres that a step moves.</summary>
/// <param name="Centres">The centres, on the chart.</param>
/// <param name="Ranks">The number by which rows name each.</param>
/// <param name="Radii">For each, the chart's length of a move of 1.</param>
internal sealed record StepFrame(Point[] Centres, int[] Ranks, double[] Radii);

/// <summary>How far a step may go. Lengths are in radii.</summary>
/// <param name="LongestMove">The longest move of a centre.</param>
/// <param name="EdgeReach">How far from a centre the edge of its area is heeded.</param>
/// <param name="Damping">The penalty on the squared moves.</param>
/// <param name="LastGain">What the last step promised, as a guess at this one's gain.</param>
internal readonly record struct StepLimits(double LongestMove, double EdgeReach, double Damping, double LastGain);
