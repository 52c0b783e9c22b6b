using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// The candidate sites of a problem at constant speed, for spacings on a ladder, so that runs share them.
/// </summary>
internal sealed class SiteSets(Arena arena)
{
    private const double RungsPerOctave = 12;

    private readonly Memo<int, SiteSet> byRung = new(rung => new(arena, Math.Pow(2, rung / RungsPerOctave)));
    private readonly Lazy<SiteSet> wanted = new(() => new(arena, arena.Problem.WantedRadius!.Value + arena.Gap / 2));

    /// <summary>Sites for circles of this outer radius, or a little less.</summary>
    public SiteSet For(double outerRadius) =>
        arena.Problem.WantedRadius is null
            ? byRung[(int)Math.Floor(RungsPerOctave * Math.Log2(outerRadius))]
            : wanted.Value;
}
