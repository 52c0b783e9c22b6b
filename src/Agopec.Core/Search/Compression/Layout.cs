namespace Agopec.Core.Search.Compression;

/// <summary>Soft circles at rest. The array is never changed.</summary>
/// <param name="Centres">Their centres on the chart.</param>
/// <param name="Extent">
/// The number that the pressure acts on: the outer radius of equal circles, the scale of a list, or half a strip's
/// height.
/// </param>
/// <param name="Enthalpy">The energy of their overlaps, less the pressure's reward for the extent.</param>
internal sealed record Layout(Point[] Centres, double Extent, double Enthalpy)
{
    /// <summary>The extent of a layout of equal circles.</summary>
    public double Radius => Extent;
}
