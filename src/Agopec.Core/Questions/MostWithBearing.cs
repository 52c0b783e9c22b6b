using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How many points fit, if none may lie in another's ellipse?</summary>
internal sealed record MostEllipses(WantedRadius Wanted) : MostThatFit(Wanted)
{
    public override int Format => 3;

    public override void RequireAnswerable(Instance instance) => instance.Stretched.Inner.RequireAnswerable();

    public override double? Bound(Instance instance) => instance.Stretched.Bound;

    public override Parcels Parcels(Domain domain) =>
        new(domain, Math.Max(domain.Ask.Ellipse!.Along, domain.Ask.Ellipse.Across) / 2);

    public override Verifier Verifier(Instance instance) => new BearingVerifier(instance.Metric, Wanted);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) => new StretchedStrategy(instance, plan);
}

/// <summary>How many circles or points fit, if all stand on one grid?</summary>
internal sealed record MostInRows(WantedRadius Wanted) : MostThatFit(Wanted)
{
    /// <summary>The most steps of the grid from the middle of the land to its edge.</summary>
    private const int MostSteps = 1_000_000;

    public override int Format => 3;

    public override string Title => "most in rows";

    public override bool MergesParcels => false;

    public override void RequireAnswerable(Instance instance)
    {
        var (domain, grid) = (instance.Domain, instance.Ask.Grid!);
        Limits.Require(
            Math.Floor(domain.TimeArea / (grid.Step * grid.Between)),
            Limits.Circles,
            "centres, which is about how many fit,",
            "rows"
        );
        Limits.Require(
            Math.Floor(domain.Region.Bounds.Size / domain.Slowest / Math.Min(grid.Step, grid.Between)),
            MostSteps,
            "steps across the land",
            "rows"
        );
    }

    /// <summary>With one spacing, the bound on free placement holds for rows too.</summary>
    public override double? Bound(Instance instance) => instance.Ask.Ellipse is null ? base.Bound(instance) : null;

    public override Verifier Verifier(Instance instance) => new BearingVerifier(instance.Metric, Wanted);

    public override RunStrategy Strategy(Instance instance, RunPlan plan) => new RowsStrategy(instance, plan);

    public override string Asked(Wording words) => base.Asked(words) + Rows(words.Problem, words.Problem.Bearing);

    /// <summary>
    /// Rows keep their spacing to the last bit, which rounding down would turn from 150 into 149.999.
    /// </summary>
    public override string InWords(double measured, Wording words) => Invariant($"{measured:G13}{words.Unit}");

    public override Answer Answer(Wording words, double? bound)
    {
        var free = base.Answer(words, bound);
        return free.Fits
            ? free with
            {
                Headline = free.Headline + Rows(words.Problem, words.Packing.Bearing),
                Quality = bound is null ? "verified" : $"{free.Quality}, in rows or placed freely",
            }
            : free;
    }

    private static string Rows(Problem problem, double? bearing) =>
        $", in {(problem.Rows == RowPattern.Square ? "square" : "staggered")} rows"
        + (bearing is null ? "" : Invariant($" at a bearing of {bearing:0.##}°"));
}
