namespace Agopec.Core.Search.Polishing;

/// <summary>The numbers of the polish. Lengths and gains are in radii. The defaults are for constant speed.</summary>
internal sealed record PolishTuning
{
    /// <summary>The lower limit on <see cref="SettledGain"/>.</summary>
    private const double LeastSettledGain = 1.5e-3;

    /// <summary><see cref="SettledGain"/> is at least this many times <see cref="LeastGain"/>.</summary>
    private const double SettledGains = 100;

    /// <summary>For ground so bumpy that a linear model holds only on average.</summary>
    public static PolishTuning Bumpy { get; } =
        new()
        {
            LeastGain = 5e-5,
            AcceptedLoss = _ => 0,
            BlamesCircles = true,
            DisappointingShortfall = 1,
            SteadyShrink = 0.7,
            TrustGrowth = 1,
            StepsPerCheckpoint = 25,
            Rounds = 8,
            HeededSlack = 2,
            FirstTrust = 0.02,
            FirstDamping = 4,
            MostSteps = (_, _) => 25,
        };

    /// <summary>
    /// The gain that is too small to go on for. Below the constraints' own error, steps would only follow noise.
    /// </summary>
    public double LeastGain { get; init; } = 1e-13;

    /// <summary>
    /// What a step of this length may lose to a curved wall or metric and still be taken; the next wins it back.
    /// </summary>
    public Func<double, double> AcceptedLoss { get; init; } = step => 0.3 * step * step;

    /// <summary>The trust region shrinks after a step that falls short by this share of what it promised.</summary>
    public double DisappointingShortfall { get; init; } = 0.7;

    /// <summary>
    /// The factor by which it then shrinks; null to shrink it to half the step, and damp the next one more.
    /// </summary>
    public double? SteadyShrink { get; init; }

    /// <summary>The factor by which the trust region grows after a step that it cut short.</summary>
    public double TrustGrowth { get; init; } = 1.5;

    /// <summary>The largest trust region. A larger one lists more constraints.</summary>
    public double LargestTrust { get; init; } = 0.15;

    /// <summary>
    /// The most steps, for a run's effort and whether its count is large. They buy digits, not better layouts.
    /// </summary>
    public Func<double, bool, double> MostSteps { get; init; } =
        (effort, large) => large ? 16 + Math.Min(4 * effort, 100) : 160;

    /// <summary>The most full listings of the constraints between two checkpoints.</summary>
    public int Rounds { get; init; } = 1;

    /// <summary>After a round that gains less than this, another listing would find nothing new but noise.</summary>
    public double SettledGain => Math.Max(LeastSettledGain, SettledGains * LeastGain);

    /// <summary>The steps that are taken from each full listing.</summary>
    public int StepsPerCheckpoint { get; init; } = 8;

    /// <summary>In trust regions: a constraint with more slack than this is left out of a step.</summary>
    public double HeededSlack { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether a step that falls short holds back the circles at fault, not all. Each listing must then follow from the
    /// last, constraint by constraint.
    /// </summary>
    public bool BlamesCircles { get; init; }

    /// <summary>The trust region of the first step.</summary>
    public double FirstTrust { get; init; } = 0.1;

    /// <summary>The damping of the first step.</summary>
    public double FirstDamping { get; init; } = 0.02;

    /// <summary>A polish that is about to begin, and may gain about so much.</summary>
    public Polish From(Point[] centres, double gain) =>
        new(centres, FirstTrust, FirstDamping, Math.Min(gain, FirstTrust));

    /// <summary>A polish that goes on from an earlier one, with a small trust region.</summary>
    public Polish Resumed(Point[] centres) => new(centres, FirstTrust / 4, FirstDamping, LeastGain);
}
