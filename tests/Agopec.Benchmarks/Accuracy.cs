namespace Agopec.Benchmarks;

internal static class Accuracy
{
    public static Task Run()
    {
        foreach (var (name, field) in KnownField.All)
        {
            foreach (var count in new[] { 3, 30, 200 })
            {
                var packing = new Solver(field.Problem with { Count = count }).Run(0);
                var error = Math.Abs(packing.Radius / field.Radius(packing.Centers) - 1);
                Console.WriteLine(
                    $"{name}, n = {count}: true error {error:0e0}, stated accuracy {packing.Accuracy:0e0}"
                );
            }
        }

        return Task.CompletedTask;
    }
}
