using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Verification;

namespace Agopec;

/// <summary>A packing, the problem that it answers, and how it was found.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Packing">The packing, as the verifier measured it.</param>
public sealed record Result(Problem Problem, Packing Packing)
{
    /// <summary>The search that found it.</summary>
    public Method? Method { get; init; }

    /// <summary>The seed of its study.</summary>
    public long? Seed { get; init; }

    /// <summary>The index of the run that found it; null if no run of its study did.</summary>
    public long? Run { get; init; }

    /// <summary>How far its study had gone with it; null if it comes from no study.</summary>
    public Standing? Standing { get; init; }

    /// <summary>The version of Agopec that found it.</summary>
    public string? Version { get; init; }

    /// <summary>When the problem asks how many circles fit: a count that no packing can exceed.</summary>
    public int? UpperBound
    {
        get => Question.Optimised == Figure.PackingCount ? (int?)Bound : null;
        init => Bound = value;
    }

    /// <summary>A count that no covering can be below, or a size that no least container can.</summary>
    public double? LowerBound => Question.Optimised.SeeksLeast ? Bound : null;

    /// <summary>When the problem asks for the most demand: an amount that no centres of this count exceed.</summary>
    public double? ReachedBound => Question.Optimised == Figure.Reached ? Bound : null;

    /// <inheritdoc cref="Question.Bound"/>
    internal double? Bound
    {
        get =>
            Question.PlainBound(Problem.Ask)
            ?? Question.Credible(StatedBound, Question.Score(Packing.Centers.Count, Packing.Measured.Value));
        init => StatedBound = value;
    }

    /// <summary>The bound as a file or a study gave it, even if the packing refutes it.</summary>
    internal double? StatedBound { get; private init; }

    /// <summary>
    /// A name for each centre: of its circle, or of the site that it stands at. None if they have no names.
    /// </summary>
    public IReadOnlyList<string> Names => Problem.SiteNames.Count > 0 ? OfSites(Problem.SiteNames) : Problem.Names;

    /// <summary>
    /// The number of centres in each named parcel, those with none too; null if the problem names no parcels.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Counts
    {
        get
        {
            var counted = ParcelNames.CountBy(name => name).ToDictionary();
            return Problem.Parcels?.All.ToDictionary(
                parcel => parcel.Name,
                parcel => counted.GetValueOrDefault(parcel.Name)
            );
        }
    }

    /// <summary>The parcel of each centre; none if the problem names no parcels.</summary>
    internal string[] ParcelNames => Problem.Parcels?.Of(Packing.Centers, Problem.Crs == Crs.Wgs84) ?? [];

    /// <summary>
    /// Each centre's row and its place in that row, both from 1; none unless the centres stand in rows.
    /// </summary>
    public IReadOnlyList<(int Row, int Place)> Rows
    {
        get
        {
            if (Problem.Ask.Grid is not { } grid || Packing.Bearing is not { } bearing)
                return [];
            var plane = new GroundPlane(Problem);
            return grid.Scaled(plane.Unit).Numbered(plane.ToPlane(Packing.Centers), bearing) ?? [];
        }
    }

    /// <summary>The options with which solve makes it again, beginning with --seed; null if none do.</summary>
    internal string? Recipe { get; init; }

    internal Question Question => Question.Of(Problem.Ask);

    internal Wording Wording => Wording.Of(Problem, Packing);

    internal Answer Answer => Question.Answer(Wording, Bound);

    internal double DrawnRadius => Question.DrawnRadius(Packing.Radius);

    /// <summary>The problem, with a least container at the size that was found.</summary>
    internal Problem SizedProblem => Problem.SizedTo(Packing.Size);

    /// <summary>Of a text for each given site, those of the sites at which the centres stand.</summary>
    internal string[] OfSites(IReadOnlyList<string> texts)
    {
        var byPlace = Problem.SitePoints.Zip(texts).DistinctBy(site => site.First).ToDictionary();
        return [.. Packing.Centers.Select(centre => byPlace.GetValueOrDefault(centre, ""))];
    }

    /// <summary>Whether its contacts are worth showing. The paper's method ends with no true ones.</summary>
    internal bool HasContacts => Question.HasContacts && Method != Agopec.Method.Paper;
}
