using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>Do these circles fit in the region, and by what factor could they all grow?</summary>
internal sealed record LargestScale : ListQuestion
{
    public override string Title => "fit of a list";

    public override Figure Measured => Figure.Scale;

    public override bool IsAnsweredBy(double measured) => measured > 0;

    public override Verifier Verifier(Instance instance) => new ScaleVerifier(instance.Metric);

    public override string Asked(Wording words) =>
        $"whether {Counted.Of(Count, "circle")} {words.Size} {(Count == 1 ? "fits" : "fit")}";

    public override Answer Answer(Wording words, double? bound)
    {
        var scale = words.Packing.Measured.Value;
        if (!IsAnsweredBy(scale))
            return new($"found no way to fit {words.Things} of any size with this gap and margin", Fits: false);
        if (scale >= 1 - WantedRadius.Tolerance)
            return new(
                $"{words.Things} {words.Verb}, and could be {Wording.RoundedDown(Math.Max(1, scale))} times as large",
                words.Accuracy,
                words.Yield
            );

        var isProved = words.Packing.Density > 1 - words.Packing.BarrierDensity;
        var verdict = isProved ? $"there is no room for {words.Things}" : $"found no way to fit {words.Things}";
        return new($"{verdict}; the largest scale that was found is {words.MeasuredValue}", words.Accuracy)
        {
            Caution = "the circles do not fit: the files have them at their full size, where they overlap",
        };
    }
}
