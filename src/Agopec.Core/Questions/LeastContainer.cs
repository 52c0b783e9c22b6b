using Agopec.Core.Metrics;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How small can a disc, a square or a strip be, and still hold these circles?</summary>
internal sealed record LeastContainer(int Count) : ListQuestion(Count)
{
    public override string FigureName => "size";

    public override bool SeeksLeast => true;

    public override bool IsAnsweredBy(double radius) => double.IsFinite(radius);

    public override Verifier Verifier(Metric metric) =>
        new ContainerVerifier(metric, metric.Domain.Problem.Container.Least!);

    public override Packing Restored(Problem problem, Packing stored) =>
        stored with
        {
            Size = stored.Radius,
            Radius = problem.Sizes.Max(),
        };

    public override string Asked(Wording words) => $"the least {words.MeasuredName} for {Count} circles {words.Size}";

    public override Answer Answer(Wording words, int? bound)
    {
        var least = words.Problem.Container.Least!;
        var width = least.FixedWidth is { } given ? Invariant($" and width {given:G12}{words.Unit}") : "";
        return new(
            $"{least.Phrase} {words.MeasuredValue}{width} holds {words.Things}",
            $"no {least.SizeName} below {Wording.RoundedDown(words.Problem.LeastSize!.Value)}{words.Unit} can",
            words.Yield
        );
    }
}
