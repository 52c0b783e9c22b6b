using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// Chooses sites for a given count at constant speed. It fills at a target radius, raises the target each time that the
/// count is reached, and hands the last full layout to the polish.
/// </summary>
/// <remarks>The state's current layout is a packing at the target; its leader is the best of the full count.</remarks>
internal sealed class RaiseRadiusStage(SiteFilling filling, int count) : SiteStage
{
    /// <summary>The least share by which a reached radius is raised, times the root of the count.</summary>
    private const double LeastRise = 0.03;

    /// <summary>The share by which a run's first target lies above its parent's radius.</summary>
    private const double RiseOverParent = 2e-5;

    /// <summary>A target that was reached with less than this share of the budget came easily.</summary>
    private const double EasyShare = 1.0 / 8;

    /// <summary>
    /// A layout with this share too many circles is laid anew at a larger radius, not just stretched.
    /// </summary>
    private const double Surplus = 0.04;

    /// <summary>The most greedy passes that are made to find the first radius.</summary>
    private const int MostGuesses = 40;

    /// <summary>The greedy passes end once a radius that fits and one that does not are within this factor.</summary>
    private const double GuessPrecision = 1.1;

    /// <summary>The range of the factor by which a guess grows after it has fitted.</summary>
    private static readonly ValueRange GuessGrowth = new(1.06, 1.6);

    /// <summary>The range of the factor by which a guess shrinks after it has not.</summary>
    private static readonly ValueRange GuessShrinkage = new(0.6, 0.94);

    public override Point[] Greedy(double outerRadius) => filling.Greedy(outerRadius);

    /// <summary>The parent is the layout to beat.</summary>
    public override PackingState FromParent(PackingState first, double outerRadius) =>
        outerRadius > 0
            ? first with
            {
                Leader = new(first.Given!, outerRadius, 0),
                LengthScale = outerRadius * (1 + RiseOverParent),
            }
            : first;

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop) =>
        state.Leader is null ? Guessed(state, random, stop) : Raised(state, random, stop);

    /// <summary>Finds about the largest radius at which sites taken one after another reach the count.</summary>
    private PackingState Guessed(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var outerRadius = filling.Domain.TypicalRadius(count);
        Layout? fitted = null;
        var tooLarge = double.MaxValue;
        for (var guess = 0; guess < MostGuesses && !(tooLarge < GuessPrecision * fitted?.Radius); guess++)
        {
            stop.ThrowIfCancellationRequested();
            var centres = Greedy(outerRadius);
            if (centres.Length >= count)
                fitted = new(centres[..count], outerRadius, 0);
            else
                tooLarge = outerRadius;

            var (least, most) = centres.Length >= count ? GuessGrowth : GuessShrinkage;
            outerRadius *= Math.Clamp(Math.Sqrt((double)centres.Length / count), least, most);
            if (fitted is not null && (outerRadius >= tooLarge || outerRadius <= fitted.Radius))
                outerRadius = Math.Sqrt(fitted.Radius * tooLarge);
        }

        fitted ??= new([.. Enumerable.Range(0, count).Select(_ => filling.Domain.RandomPoint(random))], outerRadius, 0);
        return state with { LengthScale = fitted.Radius * (1 + Surplus), Leader = fitted, Candidate = fitted.Centres };
    }

    private PackingState Raised(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var target = state.LengthScale;
        var (centres, work) = filling.Fill(state, target, count, random, stop);
        state = state with { Given = null, Work = state.Work + work, Current = new(centres, target, 0) };
        if (centres.Length >= count)
            return WithHigherTarget(state, centres, random);
        if (state.Work < filling.Budget(count))
            return state;

        return state.Entering(Stage.Polish) with
        {
            LengthScale = state.Leader!.Radius,
            Current = null,
            Polish = new(state.Leader.Centres),
        };
    }

    /// <summary>The target rises as it last did while that came easily, and by half as much once it is hard.</summary>
    private PackingState WithHigherTarget(PackingState state, Point[] centres, SeededRandom random)
    {
        var reached = state.LengthScale;
        var surplus = (double)centres.Length / count - 1;
        var leader = new Layout([.. centres.OrderBy(_ => random.Next()).Take(count)], reached, 0);
        var usualRise = LeastRise / Math.Sqrt(count);
        var lastRise = Math.Max(usualRise, reached / state.Leader!.Radius - 1);
        var cameEasily = state.Work < filling.Budget(count) * EasyShare;
        var rise = Math.Max(surplus / 2, cameEasily ? lastRise : lastRise / 2);
        return state with
        {
            Leader = leader,
            LengthScale = reached * (1 + rise),
            Current = null,
            Given = surplus > Surplus ? null : centres,
            Work = state.Work / 2,
            Candidate = leader.Centres,
        };
    }
}
