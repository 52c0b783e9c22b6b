using Agopec.Formats.Outlines;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Drawings;

/// <summary>What of a shape's appearance bears on the area that it bounds.</summary>
/// <param name="Fill">Null if its inside is not painted.</param>
/// <param name="Clip">The area outside which it is not shown; null if there is none.</param>
internal readonly record struct Look(Fill? Fill = null, Geometry? Clip = null);
