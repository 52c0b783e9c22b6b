using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>The candidate sites of a problem at constant speed, kept so that runs share them.</summary>
internal sealed class SiteSets(Domain domain)
{
    /// <summary>
    /// How many sets there are for each doubling of the radius. More fit it better, and are shared less.
    /// </summary>
    private const double RungsPerOctave = 16;

    private readonly Memo<double, SiteSet> byRadius = new(outerRadius => new(domain, outerRadius));

    /// <summary>Sites for circles of this outer radius or a little less, for a search whose radius changes.</summary>
    public SiteSet AtMost(double outerRadius)
    {
        // Only the radius's leading bits are kept. That is exact, where a logarithm would differ between machines.
        var rung = Math.ScaleB(1 / RungsPerOctave, Math.ILogB(outerRadius));
        return byRadius[Math.Floor(outerRadius / rung) * rung];
    }

    /// <summary>Sites for circles of just this outer radius.</summary>
    public SiteSet Exactly(double outerRadius) => byRadius[outerRadius];
}
