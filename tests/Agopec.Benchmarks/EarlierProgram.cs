using System.Globalization;
using System.Text.Json;

namespace Agopec.Benchmarks;

/// <summary>This program beside an earlier build of it: the time that each takes to the same radius.</summary>
internal static class EarlierProgram
{
    /// <summary>Both are timed to this share of the radius with which the earlier one ends.</summary>
    private const double TargetShare = 0.999;

    public static async Task Run(string[] args)
    {
        var (earlier, problem, count, seconds) = (args[0], args[1], args[2], args[3]);
        var final = await Solve(earlier, [problem, "-n", count, "--time", seconds]);
        var target = TargetShare * final.Radius;
        string[] toTarget = [problem, "-n", count, "--time", seconds, "--target", Invariant($"{target:R}")];
        var then = await Solve(earlier, toTarget);
        var now = await Solve(Child.Agopec, toTarget);
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Path.GetFileNameWithoutExtension(problem)}, n = {count}, to the radius {target:G6}: "
                    + $"the earlier program has {then.Radius:G6} after {then.Seconds:F1} s, "
                    + $"and this one {now.Radius:G6} after {now.Seconds:F1} s; the ratio is {then.Seconds / now.Seconds:F1}"
            )
        );
    }

    /// <summary>The radius that a program reports, and its time as a whole process.</summary>
    private static async Task<(double Radius, double Seconds)> Solve(string program, string[] arguments)
    {
        using var space = new Workspace();
        using var solve = new Child([program, "solve", .. arguments, "--store", space["store"], "--json"]);
        var seconds = await Bench.Seconds(() => solve.Exit());
        return (JsonElement.Parse(solve.Output).GetProperty("radius").GetDouble(), seconds);
    }
}
