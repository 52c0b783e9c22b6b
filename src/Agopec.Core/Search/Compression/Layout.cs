namespace Agopec.Core.Search.Compression;

/// <summary>
/// Soft circles at rest: their centres on the chart, their outer radius, and their enthalpy. The array is never
/// changed.
/// </summary>
internal sealed record Layout(Point[] Centres, double Radius, double Enthalpy);
