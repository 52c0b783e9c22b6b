using System.Globalization;
using Agopec.Core.Questions;
using Agopec.Core.Verification;
using Agopec.Formats.Results;

namespace Agopec.Formats.Tests;

/// <summary>What is printed or written of an answer is true, and what is not true is found out.</summary>
public class StatementTests
{
    private static readonly Result Covering = Solved(KnownField.Square with { Cover = true, Radius = 0.4 });
    private static readonly Result Counting = Solved(KnownField.Square with { Radius = 0.2 });
    private static readonly Result Widest = Solved(KnownField.Square with { Count = 7 });

    [Fact]
    public void A_printed_figure_is_on_the_safe_side_and_within_its_last_digit()
    {
        var random = new SeededRandom(1);
        double[] edges = [14_957, 1, 0.1, 0.3, 999.96, 1000.04, 0.24999999999999997, -3.14159];
        foreach (var value in edges.Concat(Enumerable.Range(0, 2000).Select(_ => Math.Pow(10, random.Between(-8, 8)))))
        {
            var digits = 2 + random.Below(14);
            var lastDigit = Math.Abs(value) * Math.Pow(10, 1 - digits) * 1.2;
            Assert.InRange(
                double.Parse(Figure.PackingRadius.Safely(value, digits), CultureInfo.InvariantCulture),
                value - lastDigit,
                value
            );
            Assert.InRange(
                double.Parse(Figure.CoveringRadius.Safely(value, digits), CultureInfo.InvariantCulture),
                value,
                value + lastDigit
            );
        }
    }

    [Fact]
    public void A_radius_has_the_digits_that_keep_its_rounding_within_its_accuracy()
    {
        var packing = Widest.Packing with { Radius = 14_957, Accuracy = 2e-3 };
        Assert.Equal("14950", (Widest with { Packing = packing }).Wording.MeasuredValue);
    }

    [Fact]
    public void A_result_as_it_was_found_states_nothing_false() =>
        Assert.Empty(new[] { Covering, Counting, Widest }.SelectMany(Faults));

    [Fact]
    public void Each_edit_of_a_result_is_found_out()
    {
        var count = Covering.Packing.Centers.Count;
        (Result Edited, string Fault)[] edits =
        [
            (Covering with { Bound = count + 3 }, "refuted"),
            (Counting with { Bound = Counting.Packing.Centers.Count - 1 }, "refuted"),
            (Counting with { Bound = Counting.Packing.Centers.Count }, "can be proved"),
            (
                Covering with
                {
                    Packing = Covering.Packing with { Farthest = Covering.Packing.Centers[0] },
                },
                "not the farthest"
            ),
            (Covering with { Packing = Covering.Packing with { Farthest = new(7, 7) } }, "not in the region"),
            (Widest with { Packing = Widest.Packing with { Density = 0.9 } }, "density"),
            (Widest with { Packing = Widest.Packing with { Accuracy = 1e-30 } }, "accuracy"),
            (Widest with { Packing = Widest.Packing with { Rattlers = [0, 1, 2] } }, "loose"),
        ];
        Assert.All(edits, edit =>
            Assert.Contains(Faults(edit.Edited), fault => fault.Contains(edit.Fault, StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_given_site_in_a_hole_is_warned_of()
    {
        var problem = KnownField.Square with
        {
            Cover = true,
            Holes = [Shape.Circle(0.5, 0.5, 0.1)],
            SitePoints = [new(0.3, 0.5), new(2, 2)],
        };
        Assert.Empty(new Instance(problem).Domain.Warnings);
        Assert.Contains(
            "in a hole",
            Assert.Single(new Instance(problem with { SitePoints = [new(0.5, 0.5)] }).Domain.Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_poor_accuracy_on_the_globe_is_warned_of()
    {
        var instance = new Instance(new(Shape.Rectangle(0, 0, 40, 40)) { Crs = Crs.Wgs84, Count = 2 });
        var verifier = instance.NewVerifier();
        Assert.Null(verifier.Imprecision(verifier.Measure([new(10, 10), new(30, 30)])));
        Assert.NotNull(verifier.Imprecision(verifier.Measure([new(10, 10), new(10.0001, 10)])));
    }

    private static Result Solved(Problem problem) =>
        new(problem, new Solver(problem).Run(0)) { Bound = new Instance(problem).Bound };

    private static IEnumerable<string> Faults(Result result)
    {
        var instance = new Instance(result.Problem);
        var verifier = instance.NewVerifier();
        return new Statements(result, verifier.Measure(result.Packing.Centers), instance, isOfThisVersion: true).Faults(
            verifier
        );
    }
}
