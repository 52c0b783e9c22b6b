using System.Text.Json.Serialization;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Silo.Storage;

// These records are part of the stored format, like those in StoredForms.cs.

/// <summary>
/// A run's state, which only the same version of the solver can go on from, and the seconds spent on it.
/// </summary>
internal sealed record Checkpoint(int Solver, double Seconds, StoredRunState State)
{
    public static Checkpoint Of(int solver, double seconds, RunState state) =>
        new(
            solver,
            seconds,
            new(state.Search is { } search ? StoredSearch.Of(search) : null, state.Best, state.TooMany, state.Done)
        );

    public RunState ToRunState() => new(State.Search?.ToState(), State.Best, State.TooMany, State.Done);
}

/// <summary>A <see cref="RunState"/> as it is stored.</summary>
internal sealed record StoredRunState(StoredSearch? Search, Verified? Best, int TooMany, bool Done);

/// <summary>A <see cref="SearchState"/> as it is stored, with all stages' fields side by side.</summary>
internal sealed record StoredSearch(
    int Count,
    ulong Dice,
    Stage Stage,
    Point[]? Given,
    bool Lattices,
    bool Grains,
    bool Cornered,
    Orbits? Orbits,
    double Unit,
    double Pressure,
    bool Wary,
    int Level,
    Layout? Current,
    Layout? Leader,
    Polish? Polish,
    int Sweeps,
    int Idle,
    long Work,
    Point[]? Candidate,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Point[]? Witnesses = null
)
{
    public static StoredSearch Of(SearchState state) =>
        new(
            state.Count,
            Dice: state.RandomState,
            state.Stage,
            state.Given,
            state.Starts.Lattices,
            state.Starts.Grains,
            state.Starts.Cornered,
            state.Compression.Orbits,
            Unit: state.LengthScale,
            state.Compression.Pressure,
            Wary: state.Compression.GuardsPockets,
            state.Compression.Level,
            state.Current,
            state.Leader,
            state.Polish,
            Sweeps: state.PaperIterations,
            state.Idle,
            state.Work,
            state.Candidate,
            state.Witnesses
        );

    public SearchState ToState() =>
        new(Count, RandomState: Dice)
        {
            Stage = Stage,
            Given = Given,
            Starts = new(Lattices, Grains, Cornered),
            LengthScale = Unit,
            Compression = new(Pressure, Level, GuardsPockets: Wary, Orbits),
            Current = Current,
            Leader = Leader,
            Polish = Polish,
            PaperIterations = Sweeps,
            Idle = Idle,
            Work = Work,
            Candidate = Candidate,
            Witnesses = Witnesses,
        };
}
