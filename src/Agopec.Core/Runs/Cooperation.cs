using System.Text.Json.Serialization;

namespace Agopec.Core.Runs;

/// <summary>
/// The rule by which a study's runs build on earlier ones. It is stored with the study, and names runs only by their
/// indices, so the outcome does not depend on threads, silos or faults.
/// </summary>
/// <param name="Founders">The first runs, which depend on nothing.</param>
/// <param name="FreshEvery">After the founders, one run in this many depends on nothing. Such runs fill idle
/// threads.</param>
/// <param name="LeastLag">
/// Any other run reads only the runs more than a lag before it. A short lag gives more generations, and a long one lets
/// more threads work at once.
/// </param>
/// <param name="RunsPerLag">The lag grows by one in so many runs.</param>
/// <param name="MostLag">The lag that it grows to.</param>
internal sealed record Cooperation(int Founders, int FreshEvery, int LeastLag, int RunsPerLag, int MostLag)
{
    public static Cooperation Standard { get; } =
        new(Founders: 4, FreshEvery: 11, LeastLag: 3, RunsPerLag: 8, MostLag: 1024);

    /// <summary>
    /// So many first runs are fresh, and the lag is at least this, so that so many threads have work from the start. It
    /// is 0 in a study that was given none.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Width { get; init; }

    /// <summary>The standard rule at a width. One that the standard rule has anyway is not stored.</summary>
    public static Cooperation AtWidth(int width) => Standard with { Width = width > Standard.LeastLag ? width : 0 };

    public bool IsFresh(long index) => index < Math.Max(Founders, Width) || index % FreshEvery == 0;

    /// <summary>
    /// A run that is not fresh reads the runs below this index, and waits until all of them have ended.
    /// </summary>
    public long Horizon(long index) =>
        Math.Max(0, index - Math.Max(Width, Math.Min(LeastLag + index / RunsPerLag, MostLag)));
}
