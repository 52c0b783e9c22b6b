using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>The state of a search for the largest radius of equal circles.</summary>
internal sealed record PackingState(int Count, ulong RandomState) : SearchState(Count, RandomState)
{
    /// <summary>
    /// The outer radius that lengths are scaled by. While sites are chosen, it is the radius that is aimed at.
    /// </summary>
    public double LengthScale { get; init; }

    /// <summary>What <see cref="StartStage"/> drew for this run.</summary>
    public StartKind Starts { get; init; }

    /// <summary>The searches that this run has ended without verifying their layouts.</summary>
    public int Searches { get; init; }

    /// <summary>The best of their layouts, with its estimated radius.</summary>
    public Layout? Kept { get; init; }

    /// <summary>The iterations of the paper's method so far.</summary>
    public int PaperIterations { get; init; }
}

/// <summary>The kind of a run's starts.</summary>
/// <param name="Lattices">Whether they are lattices.</param>
/// <param name="Grains">Whether each is two lattices side by side.</param>
/// <param name="Cornered">Whether each is, instead, two lattices that grow from a square block in a corner.</param>
internal readonly record struct StartKind(bool Lattices, bool Grains, bool Cornered);
