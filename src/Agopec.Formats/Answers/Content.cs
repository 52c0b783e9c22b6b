using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Answers;

/// <summary>What an answer hands the writers. Everything is in the problem's coordinates.</summary>
/// <param name="Centres">The centres, with their table.</param>
/// <param name="Areas">
/// The land that belongs to each centre, and then to each fixed one if those have any. Each is a valid shape, whose
/// longitudes run on across the antimeridian. They may take seconds.
/// </param>
internal sealed record Content(Places Centres, Lazy<Geometry[]> Areas)
{
    /// <summary>The layer of the centres that stood already.</summary>
    public const string FixedLayer = "fixed";

    /// <summary>The layer of the centres' areas.</summary>
    public const string AreasLayer = "outlines";

    /// <summary>The layer of the fixed centres' areas.</summary>
    public const string FixedAreasLayer = "fixed_outlines";

    /// <summary>The layer of the land that lies in no centre's area.</summary>
    public const string UnservedLayer = "unserved";

    /// <summary>The layer of the point that a covering reaches last.</summary>
    public const string FarthestLayer = "farthest";

    /// <summary>Whether the land outside the areas is a layer of its own.</summary>
    public bool HasUnservedLand { get; init; }

    /// <summary>Other points that belong with the answer. No layer is empty.</summary>
    public IReadOnlyList<Places> Marks { get; init; } = [];

    /// <summary>Each centre's circle, if the circles are round in these coordinates; else null.</summary>
    public IReadOnlyList<Disc>? Circles { get; init; }

    /// <summary>Whether a drawing for a workshop or a surveyor has a point at each centre.</summary>
    public bool DrawsCentres { get; init; }

    /// <summary>Whether such a drawing has the circles, or the areas where circles are not round.</summary>
    public bool DrawsOutlines { get; init; } = true;
}
