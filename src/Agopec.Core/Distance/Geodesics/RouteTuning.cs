using Agopec.Core.Distance.Waves;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// How closely a <see cref="WaveRoutes"/> looks. Each finer setting buys digits with time. The defaults are the
/// verifier's on a smooth field.
/// </summary>
internal sealed record RouteTuning
{
    public GridResolution Grid { get; init; } = new(LeastNodes: 30_000, NodesPerCircle: 150, FeaturesPerStep: 1);

    /// <summary>
    /// The share by which the waves may misjudge a time. Routes within it of the tightest are all bent.
    /// </summary>
    public double WaveError { get; init; } = 0.01;

    /// <summary>The length of a route's first pieces, in feature sizes.</summary>
    public double FirstPieceLength { get; init; } = 4;

    /// <summary>The most pieces that a route is first divided into.</summary>
    public int MostFirstPieces { get; init; } = 1024;

    /// <summary>The pieces double until they are this many times their first number.</summary>
    public int Refinement { get; init; } = 8;

    /// <summary>The pieces go on doubling until there are at least this many.</summary>
    public int LeastFinalPieces { get; init; } = 512;

    /// <summary>
    /// The pieces are doubled once more if the time may still be off by more than this share.
    /// </summary>
    public double ToleratedError { get; init; } = double.PositiveInfinity;

    /// <summary>Tightening stops at a gain of this share of the time.</summary>
    public double Tolerance { get; init; } = 1e-14;

    /// <summary>Whether the nearest of the many edges that draw a curved wall is sought, for the last digits.</summary>
    public bool FollowsCurvedWalls { get; init; } = true;

    /// <summary>The most steps of tightening.</summary>
    public int Steps { get; init; } = 100;

    /// <summary>
    /// How many times smaller the error is than the last extrapolation's change: 15 if the field is smooth.
    /// </summary>
    public double ExtrapolationGain { get; init; } = 15;
}
