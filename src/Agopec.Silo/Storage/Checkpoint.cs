using System.Text.Json.Serialization;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Sizes;

namespace Agopec.Silo.Storage;

// These records are part of the stored format, like those in StoredForms.cs.

/// <summary>
/// A run's state, which only the same version of the solver can go on from, and the seconds spent on it.
/// </summary>
internal sealed record Checkpoint(int Solver, double Seconds, StoredRunState State)
{
    public static Checkpoint Of(int solver, double seconds, RunState state)
    {
        var (search, tooMany) = state.Progress switch
        {
            MostThatFitState fitting => (fitting.Search, fitting.TooMany),
            FewestThatCoverState covering => (covering.Search, -covering.TooFew),
            var other => (other as SearchState, int.MaxValue),
        };
        var best = state.Best is { } found ? new StoredAnswer(found.Centres, found.Measured) : null;
        return new(solver, seconds, new(search is null ? null : StoredSearch.Of(search), best, tooMany, state.Done));
    }

    /// <summary>The stored form does not say which strategy it belongs to, so the problem must.</summary>
    public RunState ToRunState(Instance instance)
    {
        StrategyState? progress = State.Search is not { } search
            ? null
            : instance.Question switch
            {
                FewestThatCover => new FewestThatCoverState(search.ToCovering(), TooFew: -State.TooMany),
                MostThatFit and not MostInRows => new MostThatFitState(search.ToPacking(), State.TooMany),
                LeastRadius => search.ToCovering(),
                ReachQuestion or MostInRows => search.ToLevelled(),
                ListQuestion when instance.EqualCircles is null => search.ToSizes(),
                _ => search.ToPacking(),
            };
        return new(progress, State.Best is { } best ? new(best.Centres, best.Radius) : null, State.Done);
    }
}

/// <summary>A <see cref="RunState"/> as it is stored.</summary>
internal sealed record StoredRunState(StoredSearch? Search, StoredAnswer? Best, int TooMany, bool Done);

/// <summary>A <see cref="Verified"/> as it is stored.</summary>
internal sealed record StoredAnswer(Point[] Centres, double Radius);

/// <summary>A <see cref="Layout"/> as it is stored.</summary>
internal sealed record StoredLayout(Point[] Centres, double Radius, double Enthalpy)
{
    public static StoredLayout? Of(Layout? layout) =>
        layout is null ? null : new(layout.Centres, layout.Extent, layout.Enthalpy);

    public Layout ToLayout() => new(Centres, Radius, Enthalpy);
}

/// <summary>A <see cref="SearchState"/> as it is stored, with the fields of all searches side by side.</summary>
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
    StoredLayout? Current,
    StoredLayout? Leader,
    Polish? Polish,
    int Sweeps,
    int Idle,
    long Work,
    Point[]? Candidate,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Point[]? Witnesses = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Searches = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] StoredLayout? Kept = null
)
{
    public static StoredSearch Of(SearchState state)
    {
        var common = new StoredSearch(
            state.Count,
            Dice: state.RandomState,
            state.Stage,
            state.Given,
            Lattices: false,
            Grains: false,
            Cornered: false,
            state.Compression.Orbits,
            Unit: 0,
            state.Compression.Pressure,
            Wary: state.Compression.GuardsPockets,
            state.Compression.Level,
            StoredLayout.Of(state.Current),
            StoredLayout.Of(state.Leader),
            state.Polish,
            Sweeps: 0,
            state.Idle,
            state.Work,
            state.Candidate
        );
        return state switch
        {
            PackingState packing => common with
            {
                Unit = packing.LengthScale,
                Lattices = packing.Starts.Lattices,
                Grains = packing.Starts.Grains,
                Cornered = packing.Starts.Cornered,
                Sweeps = packing.PaperIterations,
                Searches = packing.Searches,
                Kept = StoredLayout.Of(packing.Kept),
            },
            CoverState cover => common with
            {
                Unit = cover.LengthScale,
                Lattices = cover.StartsOnLattices,
                Witnesses = cover.Witnesses,
            },
            LevelledState levelled => common with { Sweeps = levelled.Level },
            SizesState sizes => common with { Unit = sizes.FirstTemperature },
            _ => common,
        };
    }

    public PackingState ToPacking() =>
        Filled(
            new PackingState(Count, Dice)
            {
                LengthScale = Unit,
                Starts = new(Lattices, Grains, Cornered),
                PaperIterations = Sweeps,
                Searches = Searches,
                Kept = Kept?.ToLayout(),
            }
        );

    public CoverState ToCovering() =>
        Filled(
            new CoverState(Count, Dice)
            {
                LengthScale = Unit,
                StartsOnLattices = Lattices,
                Witnesses = Witnesses,
            }
        );

    public LevelledState ToLevelled() => Filled(new LevelledState(Count, Dice) { Level = Sweeps });

    public SizesState ToSizes() => Filled(new SizesState(Count, Dice) { FirstTemperature = Unit });

    /// <summary>Adds the fields that all searches have.</summary>
    private TState Filled<TState>(TState own)
        where TState : SearchState =>
        own with
        {
            Stage = Stage,
            Given = Given,
            Compression = new(Pressure, Level, GuardsPockets: Wary, Orbits),
            Current = Current?.ToLayout(),
            Leader = Leader?.ToLayout(),
            Polish = Polish,
            Idle = Idle,
            Work = Work,
            Candidate = Candidate,
        };
}
