using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>What a run is a pure function of, besides its problem.</summary>
/// <param name="Method">The search.</param>
/// <param name="Seed">The study's seed.</param>
/// <param name="Index">The run's number in its study.</param>
/// <param name="Start">Centres to begin from, in the problem's coordinates.</param>
internal sealed record RunPlan(Method Method, long Seed, long Index, Point[]? Start = null)
{
    /// <summary>The effort of fresh runs rises through a cycle of this many indices.</summary>
    private const int EffortCycle = 8;

    /// <summary>Fresh runs of odd index get this share of that rise, so that a short study has quick runs.</summary>
    private const double OddRunShare = 0.25;

    /// <summary>The effort of every run that builds on others. A long one would hold up all that wait for it.</summary>
    private const double DerivedEffort = 1.5;

    /// <summary>
    /// Runs lengthen by their first length each time that this many have gone. Short runs pass their finds on sooner,
    /// which pays early; longer ones lose less of their time to being leased and stored.
    /// </summary>
    private const int RunsPerGrowth = 32;

    /// <summary>The most that runs lengthen, as a factor. It keeps a study's time linear in its runs.</summary>
    private const int MostGrowth = 4;

    /// <summary>
    /// What it takes from earlier runs, in the problem's coordinates. A parent takes the place of the start.
    /// </summary>
    public Inheritance Inheritance { get; init; } = Inheritance.None;

    /// <summary>How much work it does, as a multiple of the first run's.</summary>
    public double Effort => Growth * (Inheritance.IsFresh ? FreshEffort : DerivedEffort);

    private double FreshEffort => 1 + Index % EffortCycle * (Index % 2 == 0 ? 1 : OddRunShare);

    private double Growth => Math.Min(1 + Index / RunsPerGrowth, MostGrowth);
}
