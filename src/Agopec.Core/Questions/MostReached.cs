using Agopec.Core.Verification;
using Agopec.Core.Verification.Reach;

namespace Agopec.Core.Questions;

/// <summary>A question about the demand that centres reach.</summary>
internal abstract record ReachQuestion : Question
{
    public override Figure Measured => Figure.Reached;

    public override bool GainsByMoreCentres => true;

    public override int Format => 3;

    public override string DensityName => "share reached";

    public override Verifier Verifier(Instance instance) =>
        new ReachVerifier(instance.Metric, instance.ReachModel.Catchments);

    /// <summary>The share that is reached, before and after.</summary>
    protected static string Shares(Wording words)
    {
        var (packing, demand) = (words.Packing, words.Problem.Demand!);
        var (before, after) = (
            demand.ShareInWords(packing.ReachedBefore ?? 0),
            demand.ShareInWords(packing.Reached ?? 0)
        );
        var count = packing.Centers.Count;
        if (count == 0)
            return $"The existing sites reach {after} of the demand {words.Size}";
        return words.Problem.Fixed.Count == 0
            ? $"{words.Things} {words.Verb} {after} of the demand {words.Size}"
            : $"{Counted.Of(count, "new site raises", "new sites raise")} the share {words.Size} from {before} to {after}";
    }
}

/// <summary>How much demand can this many centres reach? It is the maximal covering problem.</summary>
internal sealed record MostReached : ReachQuestion
{
    public override string Title => "most demand reached";

    public override bool IsAnsweredBy(double measured) => double.IsFinite(measured);

    public override void RequireAnswerable(Instance instance) => instance.Domain.Sites.RequireRoomFor(Count ?? 0);

    public override double? Bound(Instance instance) =>
        Count is { } count ? instance.ReachModel.MostReached(count) : null;

    public override bool ReachesBound(Score score, double? bound) => score.Merit >= bound * (1 - 1e-10);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) =>
        new MostReachedStrategy(instance, plan, Count!.Value);

    public override Problem AnsweredBy(Problem problem, int count) => problem with { Count = count > 0 ? count : null };

    public override string Brief(Score score) => $"reached {Demand.InWords(score.Merit)}";

    public override string Asked(Wording words) =>
        $"the most demand that {Counted.Of(Count, "site reaches", "sites reach")} {words.Size}";

    public override Answer Answer(Wording words, double? bound)
    {
        var reached = $"{words.MeasuredValue} are reached";
        var isTelling =
            bound < (words.Problem.Demand!.Total - words.Packing.Unreachable) * (1 - 1e-9)
            || ReachesBound(new(0, words.Packing.Reached ?? 0), bound);
        if (bound is not { } most || !isTelling)
            return new(Shares(words), reached);
        return new(
            Shares(words),
            ReachesBound(new(0, words.Packing.Reached ?? 0), most)
                ? $"{reached}, and no other choice reaches more"
                : $"{reached}, and no choice reaches more than {Demand.InWords(Math.Ceiling(most))}"
        );
    }
}
