using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>How small can a disc, a square or a strip be, and still hold these circles?</summary>
internal sealed record LeastContainer : ListQuestion
{
    public override string Title => "least container";

    public override Figure Measured => Figure.Size;

    public override bool IsAnsweredBy(double measured) => double.IsFinite(measured);

    public override Verifier Verifier(Instance instance) =>
        new ContainerVerifier(instance.Metric, instance.Domain.Problem.Container.Least!);

    public override double? PlainBound(Ask ask) => ((Ask.Enclose)ask).LeastSize();

    public override string Asked(Wording words) =>
        $"the least {words.MeasuredName} for {Counted.Of(Count, "circle")} {words.Size}";

    public override Answer Answer(Wording words, double? bound)
    {
        var least = words.Problem.Container.Least!;
        var width = least.FixedWidth is { } given ? Invariant($" and width {given:G12}{words.Unit}") : "";
        return new(
            $"{least.Phrase} {words.MeasuredValue}{width} holds {words.Things}",
            $"no {least.SizeName} below {Wording.RoundedDown(bound!.Value)}{words.Unit} can",
            words.Yield
        );
    }
}
