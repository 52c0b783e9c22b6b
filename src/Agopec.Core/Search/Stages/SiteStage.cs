namespace Agopec.Core.Search.Stages;

/// <summary>
/// The stage that chooses a layout among candidate sites. It takes the place of starts, hops and hardening, on ground
/// where soft circles cannot find their way.
/// </summary>
internal abstract class SiteStage : SearchStage
{
    /// <summary>
    /// Whether, asked how many fit, it finds the count by itself. If not, it packs each count that it is given.
    /// </summary>
    public abstract bool FindsCount { get; }

    /// <summary>A quick packing of this outer radius: sites taken one after another.</summary>
    public abstract Point[] Greedy(double outerRadius);
}
