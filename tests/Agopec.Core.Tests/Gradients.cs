using Agopec.Core.Search.Compression;

namespace Agopec.Core.Tests;

internal static class Gradients
{
    private const double Step = 1e-6;

    /// <summary>Holds an energy's gradient, in the extent and in every centre, against central differences.</summary>
    public static unsafe void AssertMatch(Energy energy, Point[] centres, double extent)
    {
        var (z, gradient, unused) = (new AlignedVectors(), new AlignedVectors(), new AlignedVectors());
        energy.Load(centres, centres.Length, extent, z);
        gradient.Reserve(energy.Vectors);
        unused.Reserve(energy.Vectors);
        energy.Evaluate(z.Start, gradient.Start);
        var steepest = 0.0;
        foreach (var k in Enumerable.Range(2, 2 * centres.Length).Append(0))
        {
            z.Numbers[k] += Step;
            var above = energy.Evaluate(z.Start, unused.Start);
            z.Numbers[k] -= 2 * Step;
            var below = energy.Evaluate(z.Start, unused.Start);
            z.Numbers[k] += Step;
            Assert.Equal((above - below) / (2 * Step), gradient.Numbers[k], 1e-5);
            steepest = k == 0 ? steepest : Math.Max(steepest, Math.Abs(gradient.Numbers[k]));
        }
        Assert.True(steepest > 0.01, "no circle feels a force");
    }
}
