using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>
/// The study that the fault tests disturb, and its runs as the solver gives them with no cluster at all.
/// </summary>
internal static class Undisturbed
{
    public const int Count = 45;
    public const int Runs = 44;

    public static Problem Problem { get; } = KnownField.Square with { Count = Count };

    public static double[] Radii =>
        field ??= [
            .. Enumerable
                .Range(0, Runs)
                .AsParallel()
                .AsOrdered()
                .Select(index => new Solver(Problem).Run(index).Radius),
        ];

    public static IEnumerable<double> Parse(Child command) =>
        command.Lines.Select(line => JsonElement.Parse(line).GetProperty("radius").GetDouble());
}
