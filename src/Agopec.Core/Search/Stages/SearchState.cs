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

/// <summary>What a run's strategy carries from one step to the next. Each strategy has a type of its own.</summary>
internal abstract record StrategyState;

/// <summary>
/// What every search for a fixed number of circles carries from one step to the next. It is never changed.
/// </summary>
/// <param name="Count">The number of circles.</param>
/// <param name="RandomState">The state of the random numbers.</param>
internal abstract record SearchState(int Count, ulong RandomState) : StrategyState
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

    /// <summary>The soft circles of the starts, the hops and the hardening.</summary>
    public CompressionState Compression { get; init; }

    /// <summary>Where the polish stands, once it has begun.</summary>
    public Polish? Polish { get; init; }
}

/// <summary>The changes of a state that all searches make. Each keeps the state's own type.</summary>
internal static class SearchStates
{
    extension<TState>(TState state)
        where TState : SearchState
    {
        public TState Entering(Stage stage) => state with { Stage = stage, Idle = 0, Work = 0 };

        public TState AtPressure(double pressure) =>
            state with
            {
                Compression = state.Compression with { Pressure = pressure },
            };

        /// <summary>
        /// Divides the pressure by a factor, and goes on from the leader at rest under that pressure.
        /// </summary>
        /// <param name="factor">The factor.</param>
        /// <param name="relax">Brings a state's leader to rest at the state's pressure.</param>
        public TState Decompressed(double factor, Func<TState, Layout> relax)
        {
            var lowered = state.AtPressure(state.Compression.Pressure / factor);
            var layout = relax(lowered);
            return lowered with { Current = layout, Leader = layout };
        }
    }
}

/// <summary>The settings under which a run's soft circles are compressed.</summary>
/// <param name="Pressure">The pressure.</param>
/// <param name="Level">How many times the pressure has been lowered for more hops.</param>
/// <param name="GuardsPockets">
/// Whether the run began at a low pressure, lest it fill pockets that are a little too small.
/// </param>
/// <param name="Orbits">The symmetry that hops keep, if there is one.</param>
internal readonly record struct CompressionState(double Pressure, int Level, bool GuardsPockets, Orbits? Orbits);
