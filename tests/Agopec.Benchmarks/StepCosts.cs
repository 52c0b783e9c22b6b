using System.Globalization;

namespace Agopec.Benchmarks;

internal static class StepCosts
{
    public static async Task Run(string[] args)
    {
        if (args is ["one"])
        {
            Console.WriteLine(Bench.Compare(new Bench(KnownField.Square, 1000))[0]);
            return;
        }

        var plain = Bench.Compare(
            new(KnownField.Square, 300),
            new(KnownField.Square, 3000),
            new(KnownField.Square, 30_000)
        );
        Console.WriteLine(
            $"constant speed, n = 300, 3000, 30000: {plain[0]:F0}, {plain[1]:F0}, {plain[2]:F0} µs a step"
        );
        Console.WriteLine($"n = 30000 over 3000: {plain[2] / plain[1]:F1}");
        foreach (var (name, field) in KnownField.All)
        {
            var costs = Bench.Compare(
                new(new(Shape.Circle(0, 0, 1)), 1000),
                new(field.Problem, 1000),
                new(field.Problem, 4000),
                new(field.Problem with { Speed = Speed.Formula(field.Polynomial) }, 1000)
            );
            Console.WriteLine(
                $"{name} over constant speed at n = 1000: {costs[1] / costs[0]:F1}; n = 4000 over 1000: {costs[2] / costs[1]:F1}; "
                    + $"by its closed form, over constant speed: {costs[3] / costs[0]:F1}"
            );
        }

        var widths = new List<double>();
        foreach (
            var setting in new[]
            {
                "DOTNET_EnableHWIntrinsic=1",
                "DOTNET_EnableAVX512=0",
                "DOTNET_EnableAVX2=0",
                "DOTNET_EnableHWIntrinsic=0",
            }
        )
        {
            widths.Add(
                double.Parse(
                    (await Child.Run(setting, Environment.ProcessPath!, "steps", "one")).Output,
                    CultureInfo.InvariantCulture
                )
            );
            Console.WriteLine($"{setting}: {widths[^1] / widths[0]:F2} times the cost of the widest vectors");
        }
    }
}
