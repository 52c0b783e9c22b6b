using System.Text.Json.Serialization;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

internal enum Stage
{
    Start,
    Sweep,
    Hop,
    Tighten,
    Polish,
    Done,
}

/// <summary>
/// The stored checkpoint of a search: all that one for a fixed number of circles carries from one step to the next.
/// Nothing in it is ever changed.
/// </summary>
/// <param name="Count">The number of circles.</param>
/// <param name="RandomState">The state of the random numbers.</param>
internal sealed record SearchState(int Count, [property: JsonPropertyName("dice")] ulong RandomState)
{
    public Stage Stage { get; init; }

    /// <summary>Centres to begin from, of any count.</summary>
    public Point[]? Given { get; init; }

    /// <summary>Whether the starts are lattices.</summary>
    public bool Lattices { get; init; }

    /// <summary>Whether each such start is two lattices side by side.</summary>
    public bool Grains { get; init; }

    /// <summary>Whether it is, instead, two that grow from a square block in a corner.</summary>
    public bool Cornered { get; init; }

    /// <summary>The symmetry that hops keep, if there is one.</summary>
    public Orbits? Orbits { get; init; }

    /// <summary>The outer radius that lengths are scaled by.</summary>
    public double Unit { get; init; }

    public double Pressure { get; init; }

    /// <summary>
    /// Whether this run guards against pockets that are a little too small, by low pressures from the start.
    /// </summary>
    [JsonPropertyName("wary")]
    public bool GuardsPockets { get; init; }

    /// <summary>How many times the pressure has been lowered for more hops.</summary>
    public int Level { get; init; }

    public Layout? Current { get; init; }

    /// <summary>The best layout of this stage.</summary>
    public Layout? Leader { get; init; }

    public Polish? Polish { get; init; }

    /// <summary>The sweeps of the paper's method so far.</summary>
    public int Sweeps { get; init; }

    /// <summary>The sweeps or hops since the last gain.</summary>
    public int Idle { get; init; }

    /// <summary>The work spent in this stage.</summary>
    public long Work { get; init; }

    /// <summary>Centres that the last step put forward for the verifier.</summary>
    public Point[]? Candidate { get; init; }

    public SearchState Entering(Stage stage) => this with { Stage = stage, Idle = 0, Work = 0 };
}
