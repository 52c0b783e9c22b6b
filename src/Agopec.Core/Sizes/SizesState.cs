using Agopec.Core.Search.Stages;

namespace Agopec.Core.Sizes;

/// <summary>The state of a search for a list of sizes.</summary>
internal sealed record SizesState(int Count, ulong RandomState) : SearchState(Count, RandomState)
{
    /// <summary>The temperature at which the annealing began, as a share of the pressure.</summary>
    public double FirstTemperature { get; init; }
}
