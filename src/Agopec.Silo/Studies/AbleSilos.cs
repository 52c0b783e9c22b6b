namespace Agopec.Silo.Studies;

/// <summary>
/// The silos that may be able to compute a study's runs: those that have called lately, and have declined none. Such a
/// silo may hold no lease for a while, as when its calls are slow.
/// </summary>
internal sealed class AbleSilos(TimeProvider clock)
{
    /// <summary>A silo that has not called for this long is taken to be gone.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, long> lastHeard = [];
    private readonly HashSet<string> unable = [];

    public bool Any => lastHeard.Any(silo => !unable.Contains(silo.Key) && !IsLongAgo(silo.Value));

    /// <summary>Notes a call from a silo. One of an earlier version gives no name.</summary>
    public void Heard(string? silo)
    {
        if (silo is null)
            return;
        if (!lastHeard.ContainsKey(silo))
            ForgetSilentSilos();
        lastHeard[silo] = clock.GetTimestamp();
    }

    /// <summary>Notes a declined run. If the silo gives no name, it may be any of them.</summary>
    public void Declined(string? silo) => unable.UnionWith(silo is null ? lastHeard.Keys : [silo]);

    public void Finished(string silo) => unable.Remove(silo);

    private bool IsLongAgo(long then) => clock.GetElapsedTime(then) > LongestSilence;

    /// <summary>Batch jobs come and go under new names.</summary>
    private void ForgetSilentSilos()
    {
        foreach (var (silo, _) in lastHeard.Where(silo => IsLongAgo(silo.Value)).ToList())
        {
            lastHeard.Remove(silo);
            unable.Remove(silo);
        }
    }
}
