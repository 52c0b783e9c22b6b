namespace Agopec.Tests.Shared;

/// <summary>Property tests that try the same cases on every run, and shrink the first that fails.</summary>
internal static class Property
{
    private const int ShrinkingSeconds = 20;

    /// <summary>CsCheck's own seed fixes only its first case, so the cases are drawn here.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> assert, int count)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (var tried = 0; tried < count; tried++)
        {
            var seed = random.ToString();
            var drawn = cases.Generate(random, null, out _);
            if (Record.Exception(() => assert(drawn)) is not { } fault)
                continue;
            cases.Sample(assert, seed: seed, time: ShrinkingSeconds, threads: 1);
            Assert.Fail($"the case with the seed {seed} failed only once: {fault}");
        }
    }

    /// <summary>Evenly spread numbers. CsCheck's own favour round ones, which would put points on each other.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, int.MaxValue - 1].Select(k => low + (high - low) * (k + 0.5) / int.MaxValue);

    public static Gen<Point> PointIn(double left, double bottom, double right, double top) =>
        Gen.Select(Between(left, right), Between(bottom, top), (x, y) => new Point(x, y));

    public static Gen<Point> PointInDisc(double radius) =>
        PointIn(-radius, -radius, radius, radius).Where(p => p.Length < radius);
}
