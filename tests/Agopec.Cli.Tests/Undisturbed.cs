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

    private static readonly List<double> Computed = [];

    public static Problem Problem { get; } = KnownField.Square with { Count = Count };

    private static IEnumerator<double> Study { get; } =
        new SerialStudy(new(Problem), 1, Cooperation.Standard)
            .Runs()
            .Select(run => run.Packing.Measured)
            .GetEnumerator();

    /// <summary>The radii of the first <see cref="Runs"/> runs.</summary>
    public static double[] Radii => First(Runs);

    public static double[] First(int runs)
    {
        lock (Computed)
        {
            while (Computed.Count < runs && Study.MoveNext())
                Computed.Add(Study.Current);
            return [.. Computed.Take(runs)];
        }
    }

    public static IEnumerable<double> Parse(Child command) =>
        command.Lines.Select(line => JsonElement.Parse(line).GetProperty("radius").GetDouble());
}
