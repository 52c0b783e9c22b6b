namespace Agopec.Core.Search.Stages;

/// <summary>What a run makes of earlier ones. The numbers are sent between silos.</summary>
internal enum InheritanceKind
{
    /// <summary>Nothing: it makes starts of its own.</summary>
    Own = 0,

    /// <summary>It hops on from a parent, at a pressure of its own.</summary>
    Revisit = 1,

    /// <summary>It joins two parents along a line.</summary>
    Splice = 2,

    /// <summary>It keeps a parent on one side of a line, and lays a new lattice on the other.</summary>
    Regrow = 3,

    /// <summary>It only polishes a parent further.</summary>
    Polish = 4,

    /// <summary>It makes starts of its own that have a symmetry of the problem.</summary>
    Symmetric = 5,
}

/// <summary>What a run takes from the elite.</summary>
/// <param name="Kind">What it does with its parents.</param>
/// <param name="Parents">Their centres.</param>
/// <param name="Cutoff">The radius that it must pass to join the elite. A layout that cannot is given up.</param>
/// <param name="BestRadius">
/// The elite's best radius. Where a polish is costly, only a layout that may pass it gets one.
/// </param>
internal sealed record Inheritance(InheritanceKind Kind, Point[][] Parents, double Cutoff, double BestRadius)
{
    public static Inheritance None { get; } = new(InheritanceKind.Own, [], 0, 0);

    /// <summary>Whether the run knows of no earlier run at all.</summary>
    public bool IsFresh => BestRadius == 0;
}
