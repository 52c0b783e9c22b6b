using System.Text.Json.Serialization;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

internal enum Stage
{
    Start,

    [JsonStringEnumMemberName("Sweep")]
    Iterate,
    Hop,

    [JsonStringEnumMemberName("Tighten")]
    Harden,
    Polish,
    Done,
}

/// <summary>
/// All that a search for a fixed number of circles carries from one step to the next. It is never changed.
/// </summary>
/// <param name="Count">The number of circles.</param>
/// <param name="RandomState">The state of the random numbers.</param>
internal sealed record SearchState(int Count, ulong RandomState)
{
    public Stage Stage { get; init; }

    /// <summary>The work spent in this stage.</summary>
    public long Work { get; init; }

    /// <summary>The iterations or hops since this stage last gained.</summary>
    public int Idle { get; init; }

    /// <summary>Centres to begin from, of any count.</summary>
    public Point[]? Given { get; init; }

    /// <summary>The layout that the stage works on.</summary>
    public Layout? Current { get; init; }

    /// <summary>The best layout of this stage.</summary>
    public Layout? Leader { get; init; }

    /// <summary>Centres that the last step put forward for the verifier.</summary>
    public Point[]? Candidate { get; init; }

    /// <summary>The outer radius that lengths are scaled by.</summary>
    public double LengthScale { get; init; }

    /// <summary>
    /// The outer radius that <see cref="RaiseRadiusStage"/> aims at. It is that stage's length scale too.
    /// </summary>
    public double TargetRadius
    {
        get => LengthScale;
        init => LengthScale = value;
    }

    /// <summary>What <see cref="StartStage"/> drew for this run.</summary>
    public StartKind Starts { get; init; }

    /// <summary>The soft circles of the starts, the hops and the hardening.</summary>
    public CompressionState Compression { get; init; }

    /// <summary>The state of <see cref="PolishStage"/>.</summary>
    public Polish? Polish { get; init; }

    /// <summary>The iterations of the paper's method so far.</summary>
    public int PaperIterations { get; init; }

    /// <summary>
    /// In a covering, places that were found to be reached last, and that the samples of the land miss.
    /// </summary>
    public Point[]? Witnesses { get; init; }

    public SearchState Entering(Stage stage) => this with { Stage = stage, Idle = 0, Work = 0 };

    public SearchState AtPressure(double pressure) =>
        this with
        {
            Compression = Compression with { Pressure = pressure },
        };
}

/// <summary>The kind of a run's starts.</summary>
/// <param name="Lattices">Whether they are lattices.</param>
/// <param name="Grains">Whether each is two lattices side by side.</param>
/// <param name="Cornered">Whether it is, instead, two that grow from a square block in a corner.</param>
internal readonly record struct StartKind(bool Lattices, bool Grains, bool Cornered);

/// <summary>The settings under which a run's soft circles are compressed.</summary>
/// <param name="Pressure">The pressure.</param>
/// <param name="Level">How many times the pressure has been lowered for more hops.</param>
/// <param name="GuardsPockets">
/// Whether the run began at a low pressure, lest it fill pockets that are a little too small.
/// </param>
/// <param name="Orbits">The symmetry that hops keep, if there is one.</param>
internal readonly record struct CompressionState(double Pressure, int Level, bool GuardsPockets, Orbits? Orbits);
