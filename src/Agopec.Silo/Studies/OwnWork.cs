using System.Collections.Concurrent;

namespace Agopec.Silo.Studies;

/// <summary>
/// The names that this process has listed as running. The silo keeps them, because the catalog's activation ends
/// whenever the silo that has its directory entry dies.
/// </summary>
internal sealed class OwnWork
{
    public ConcurrentDictionary<string, bool> Studies { get; } = new();

    public ConcurrentDictionary<string, bool> Sweeps { get; } = new();
}
