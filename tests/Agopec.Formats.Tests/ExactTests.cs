using System.Globalization;
using System.Numerics;
using Agopec.Core.Questions;
using Agopec.Formats.Results;

namespace Agopec.Formats.Tests;

/// <summary>
/// Claims that doubles cannot decide. The second opinion works in whole numbers, on the text of the file.
/// </summary>
public sealed class ExactTests : IDisposable
{
    private const string Tiny = "0000000000000000000000001";
    private readonly Workspace space = new();

    [Fact]
    public void Every_submission_is_exactly_true_and_its_radius_is_all_but_the_largest() =>
        Gen.Select(
                Gen.Bool,
                Property.Between(-3, 4),
                Property.PointIn(-50, -50, 50, 50),
                Gen.Int[1, 14],
                Gen.Int[0, 99]
            )
            .Holds(
                drawn =>
                {
                    var (round, power, offset, count, run) = drawn;
                    var size = Math.ScaleB(Math.Round(Math.Pow(10, power) * 4096), -12);
                    var (x, y) = (Math.Round(offset.X) * size, Math.Round(offset.Y) * size);
                    var problem = new Problem(
                        round ? Shape.Circle(x, y, size) : Shape.Rectangle(x, y, x + size, y + size)
                    )
                    {
                        Count = count,
                    };
                    var packing = new Solver(problem).Run(run);
                    ResultFile.Save(new(problem, packing), space["best.pck"]);

                    var lines = File.ReadAllLines(space["best.pck"]);
                    Assert.True(HoldsInWholeNumbers(lines, round));
                    Assert.Equal(packing.Radius / size, double.Parse(lines[0], CultureInfo.InvariantCulture), 1e-12);
                    Assert.Empty(Faults(space["best.pck"], ProblemFile.ToJson(problem)));
                },
                count: 40
            );

    /// <summary>Each fits exactly at its radius, by a 3-4-5 triangle where it touches at a slant.</summary>
    [Theory]
    [InlineData("""{"container": {"rectangle": [0.1, 0.1, 0.7, 0.7]}}""", "0.4 0.4", "0.3")]
    [InlineData("""{"container": {"rectangle": [0, 0, 9, 9]}, "gap": 0.1}""", "4.1 4.1\n4.4 4.5", "0.2")]
    [InlineData("""{"container": {"circle": [0, 0, 0.7]}, "margin": 0.1}""", "0.3 0.4", "0.1")]
    [InlineData("""{"container": {"polygon": [[0, 0], [4, 0], [0, 3]]}}""", "1.5 1.5", "0.3")]
    [InlineData("""{"container": {"circle": [0, 0, 9]}, "holes": [{"circle": [0.3, 0.4, 0.2]}]}""", "0 0", "0.3")]
    [InlineData("""{"container": {"circle": [0, 0, 9]}, "holes": [{"rectangle": [0.3, 0.4, 1, 1]}]}""", "0 0", "0.5")]
    [InlineData("""{"container": {"circle": [0, 0, 9]}, "fixed": [[0.3, 0.4]], "speed": 2.5}""", "0 0", "0.1")]
    [InlineData("""{"container": {"rectangle": [0, 0, 0.3, 0.4]}, "points": true}""", "0 0\n0.3 0.4", "0.25")]
    [InlineData("""{"container": {"circle": [0, 0, 1.00000000000000000001]}}""", "0 0", "1.00000000000000000001")]
    public void An_exact_fit_holds_and_a_hair_more_does_not(string problem, string centres, string radius)
    {
        var file = space.Write("centres.txt", $"x y\n{centres}\n");
        Assert.Empty(Faults(file, problem, radius));
        Assert.NotEmpty(Faults(file, problem, radius + Tiny));
    }

    [Fact]
    public void A_centre_a_hair_off_is_seen_in_a_table_with_decimal_commas_and_in_a_result()
    {
        const string Square = """{"container": {"rectangle": [0, 0, 1, 1]}}""";
        foreach (var (hair, faults) in new[] { ("", 0), (Tiny, 1) })
        {
            var table = space.Write("centres.csv", $"x;y;radius\n0,5{hair};0,5;0,5\n");
            var result = space.Write(
                "result.json",
                $$"""{"radius": 0.5, "centers": [[0.5{{hair}}, 0.5]], "problem": {{Square}} }"""
            );
            Assert.Equal((faults, faults), (Faults(table, Square).Count, Faults(result, Square).Count));
        }
    }

    [Theory]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "speed": "2 + x"}""", "0.5", "constant speed")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}}""", "1e-999999999", "limit")]
    [InlineData("""{"container": {"rectangle": [-1, -1, 1, 1.00000000000000000001]}}""", "0.5", "told apart")]
    public void What_cannot_be_decided_is_refused(string problem, string radius, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => Faults(space.Write("centres.txt", "x y\n0 0\n"), problem, radius))
                .Message,
            StringComparison.Ordinal
        );

    public void Dispose() => space.Dispose();

    private static List<(int From, int To)> Faults(string file, string problemText, string? radius = null)
    {
        var instance = new Instance(ProblemFile.Parse(problemText));
        return new ExactClaim(Claim.Load(file).In(instance, _ => { }), instance.Problem, problemText, radius).Faults();
    }

    private static bool HoldsInWholeNumbers(string[] lines, bool round)
    {
        var one = Whole("1.0");
        var radius = Whole(lines[0]);
        var centres = lines[2..]
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(cells => (X: Whole(cells[0]), Y: Whole(cells[1])))
            .ToList();
        var inside = centres.TrueForAll(centre =>
            round
                ? Square(centre.X) + Square(centre.Y) <= Square(one - radius)
                : 2 * (BigInteger.Max(BigInteger.Abs(centre.X), BigInteger.Abs(centre.Y)) + radius) <= one
        );
        var pairs = centres.SelectMany((first, index) => centres.Skip(index + 1).Select(second => (first, second)));
        return inside
            && pairs.All(pair =>
                Square(pair.first.X - pair.second.X) + Square(pair.first.Y - pair.second.Y) >= Square(2 * radius)
            );

        static BigInteger Square(BigInteger value) => value * value;

        static BigInteger Whole(string number)
        {
            var parts = number.Split('.');
            return BigInteger.Parse(parts[0] + parts[1].PadRight(40, '0'), CultureInfo.InvariantCulture);
        }
    }
}
