using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>Centres in the problem's coordinates, with the radius that the verifier measured.</summary>
internal sealed record Verified(Point[] Centres, double Radius);

/// <summary>A run between two steps: all that a checkpoint needs.</summary>
/// <param name="Search">The search under way; null before the first step.</param>
/// <param name="Best">The best packing so far.</param>
/// <param name="TooMany">
/// When counting circles, the least count that the search failed to fit; negative for a covering.
/// </param>
/// <param name="Done">Whether the run has ended.</param>
internal sealed record RunState(
    SearchState? Search = null,
    Verified? Best = null,
    int TooMany = int.MaxValue,
    bool Done = false
);
