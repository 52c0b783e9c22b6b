namespace Agopec.Core.Search.Stages;

/// <summary>What a run makes of earlier ones. The numbers are sent between silos.</summary>
internal enum InheritanceKind
{
    /// <summary>The run takes nothing, and makes starts of its own.</summary>
    Own = 0,

    /// <summary>The run hops on from a parent, at a pressure of its own.</summary>
    Revisit = 1,

    /// <summary>The run joins two parents along a line.</summary>
    Splice = 2,

    /// <summary>The run keeps a parent on one side of a line, and lays a new lattice on the other.</summary>
    Regrow = 3,

    /// <summary>The run only polishes a parent further.</summary>
    Polish = 4,

    /// <summary>The run makes starts of its own that have a symmetry of the problem.</summary>
    Symmetric = 5,
}

/// <summary>What a run takes from the elite.</summary>
/// <param name="Kind">What it does with its parents.</param>
/// <param name="Parents">Their centres.</param>
/// <param name="Cutoff">
/// The measured value that it must pass to join the elite, or 0 if any would. A layout that cannot is given up.
/// </param>
/// <param name="Best">
/// The elite's best measured value, or 0 if it has none. Where a polish is costly, only a layout that may pass this
/// gets one.
/// </param>
internal sealed record Inheritance(InheritanceKind Kind, Point[][] Parents, double Cutoff, double Best)
{
    public static Inheritance None { get; } = new(InheritanceKind.Own, [], 0, 0);

    /// <summary>Whether the run knows of no earlier run at all.</summary>
    public bool IsFresh => Best == 0;
}
