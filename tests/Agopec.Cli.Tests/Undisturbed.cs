using System.Text.Json;
using Agopec.Core.Runs;

namespace Agopec.Cli.Tests;

/// <summary>
/// The study that the fault tests disturb, and its runs as the solver gives them with no cluster at all.
/// </summary>
internal static class Undisturbed
{
    public const int Count = 45;
    public const int Runs = 110;

    public static Problem Problem { get; } = KnownField.Square with { Count = Count };

    public static double[] Radii =>
        field ??= [
            .. new SerialStudy(new(Problem), 1, Cooperation.Standard)
                .Runs()
                .Take(Runs)
                .Select(run => run.Packing.Radius),
        ];

    public static IEnumerable<double> Parse(Child command) =>
        command.Lines.Select(line => JsonElement.Parse(line).GetProperty("radius").GetDouble());
}
