using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>Centres in the problem's coordinates, with the value that the verifier measured of them.</summary>
internal sealed record Verified(Point[] Centres, double Measured);

/// <summary>A run between two steps: all that a checkpoint needs.</summary>
/// <param name="Progress">The state of its strategy; null before the first step.</param>
/// <param name="Best">The best answer so far.</param>
/// <param name="Done">Whether the run has ended.</param>
internal sealed record RunState(StrategyState? Progress = null, Verified? Best = null, bool Done = false);
