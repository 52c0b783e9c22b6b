using Agopec.Core.Regions;

namespace Agopec.Formats.Answers;

/// <summary>What an answer hands the writers. Everything is in the problem's coordinates.</summary>
/// <param name="Centres">The centres, with their table.</param>
/// <param name="Areas">
/// For each centre, the rings of the land that belongs to it; the outer ring comes first. They may take seconds.
/// </param>
internal sealed record Content(Places Centres, Lazy<Point[][][]> Areas)
{
    /// <summary>The layer of the centres that stood already.</summary>
    public const string FixedLayer = "fixed";

    /// <summary>The layer of the point that a covering reaches last.</summary>
    public const string FarthestLayer = "farthest";

    /// <summary>Other points that belong with the answer. No layer is empty.</summary>
    public IReadOnlyList<Places> Marks { get; init; } = [];

    /// <summary>Each centre's circle, if the circles are round in these coordinates; else null.</summary>
    public IReadOnlyList<Disc>? Circles { get; init; }

    /// <summary>Whether a drawing for a workshop or a surveyor has a point at each centre.</summary>
    public bool DrawsCentres { get; init; }

    /// <summary>Whether such a drawing has the circles, or the areas where circles are not round.</summary>
    public bool DrawsOutlines { get; init; } = true;
}
