using Agopec.Core.Covering;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Reaching;
using Agopec.Core.Regions;
using Agopec.Core.Sizes;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// A problem made ready for computing: checked, with its metric and its question. All runs of a study share one.
/// </summary>
internal sealed class Instance
{
    /// <summary>Raised when bounds are found to have been false, so that stored ones are worked out again.</summary>
    public const int BoundVersion = 2;

    private readonly Lazy<Parcels?> parcels;
    private readonly Lazy<double?> bound;
    private readonly Lazy<CoverModel> coverModel;
    private readonly Lazy<SizesModel> sizesModel;
    private readonly Lazy<StretchedProblem> stretched;
    private Lazy<ReachModel> reachModel;
    private readonly Lazy<Instance?> equalCircles;

    /// <exception cref="InputException">The problem is unsound.</exception>
    public Instance(Problem problem)
    {
        Metric = Metric.For(problem);
        Question = Question.Of(Domain.Ask);
        parcels = new(() => MayHaveParcels && Question.Parcels(Domain) is { Count: > 1 } several ? several : null);
        bound = new(() => Question.Bound(this));
        coverModel = new(() => new(Metric));
        sizesModel = new(() => SizesModel.For(Metric));
        reachModel = new(() => new(Metric));
        stretched = new(() => new(Domain));
        equalCircles = new(() => SizesModel.AsEqualCircles is { } equal ? new(equal) : null);
        RequireRoomForPoints();
    }

    public Problem Problem => Domain.Problem;

    public Domain Domain => Metric.Domain;

    public Ask Ask => Domain.Ask;

    /// <summary>How distance is measured.</summary>
    public Metric Metric { get; }

    /// <summary>What is wanted.</summary>
    public Question Question { get; }

    /// <inheritdoc cref="Question.Bound"/>
    public double? Bound => bound.Value;

    /// <inheritdoc cref="Covering.CoverModel"/>
    public CoverModel CoverModel => coverModel.Value;

    /// <inheritdoc cref="Reaching.ReachModel"/>
    public ReachModel ReachModel => reachModel.Value;

    /// <inheritdoc cref="StretchedProblem"/>
    public StretchedProblem Stretched => stretched.Value;

    /// <inheritdoc cref="Sizes.SizesModel"/>
    public SizesModel SizesModel => sizesModel.Value;

    /// <inheritdoc cref="SizesModel.AsEqualCircles"/>
    public Instance? EqualCircles => equalCircles.Value;

    /// <summary>Whether a packing that is worse in all may yet be better in one parcel. It is quick to ask.</summary>
    public bool MayHaveParcels =>
        Question.MergesParcels && Domain.PathsAreStraight && Domain.Region.Outline.NumGeometries > 1;

    /// <inheritdoc cref="Question.Verifier"/>
    public Verifier NewVerifier() => Question.Verifier(this);

    /// <summary>
    /// Takes on the graphs and tables of an instance whose problem differs from this one's only in its count. It
    /// changes no result. Call it before the instance is shared between threads.
    /// </summary>
    public void ShareGroundOf(Instance other)
    {
        Metric.ShareGroundOf(other.Metric);
        reachModel = other.reachModel;
    }

    /// <inheritdoc cref="Question.RequireAnswerable"/>
    public void RequireAnswerable() => Question.RequireAnswerable(this);

    public Score Score(Verified packing) => Question.Score(packing.Centres.Length, packing.Measured);

    /// <summary>
    /// Where the land falls into separate parcels: the better of two packings in each parcel, which is
    /// <paramref name="kept"/> itself if the other is better in none. Null if there are no parcels, or if the outcome
    /// is no answer.
    /// </summary>
    public Verified? MergeParcels(Verified? kept, Verified found, Verifier verifier)
    {
        if (!Question.IsAnsweredBy(found.Measured) || parcels.Value is not { } separate)
            return null;

        var keptCentres = kept is not null && Question.IsAnsweredBy(kept.Measured) ? kept.Centres : [];
        var merged = separate.Combine(keptCentres, found.Centres);
        if (merged.SequenceEqual(keptCentres))
            return kept;

        var measured = verifier.Value(merged);
        return Question.IsAnsweredBy(measured) ? new(merged, measured) : null;
    }

    /// <summary>
    /// How many points can stand where nothing limits their spacing: one in each part that no fixed centre is in.
    /// </summary>
    private int UnboundedPoints()
    {
        if (Domain.PathsAreStraight)
            return Domain.Fixed.Length == 0 ? 1 : 0;
        var standing = Polygons.Factory.CreateMultiPointFromCoords(
            Array.ConvertAll(Domain.Fixed, Polygons.ToCoordinate)
        );
        var parts = Domain.JoinedGrounds();
        var withLand = parts.Count == 1 ? parts : parts.Where(part => part.Intersects(Domain.Region.Outline));
        return withLand.Count(part => !part.Intersects(standing));
    }

    private void RequireRoomForPoints()
    {
        if (Ask is not Ask.Spread)
            return;
        if (Domain.Margin > 0 && Domain.Feasible.SomePlace is null)
            throw new InputException("the margin leaves no room for a point", "margin");

        var apart = UnboundedPoints();
        if (Problem.Count <= apart)
        {
            var cause =
                Problem.Count == 1
                    ? "one point has nothing to keep away from"
                    : $"{apart} points can stand where no path joins them";
            throw new InputException($"{cause}, so the spacing has no limit; ask for at least {apart + 1}", "n");
        }
    }
}
