using Agopec.Core.Problems;
using Agopec.Core.Waves;
using BenchmarkDotNet.Attributes;

namespace Agopec.Benchmarks;

[MemoryDiagnoser, InProcess]
public class Kernels
{
    private Bench plain = null!,
        warped = null!;
    private DirichletCells cells = null!;
    private Point[] centres = [];

    [Params(100, 1000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var (arena, dice) = (new Arena(KnownField.All["warped"].Problem), new Dice(1));
        (plain, warped) = (new(new(Shape.Circle(0, 0, 1)), Count), new(arena.Problem, Count));
        (cells, centres) = (
            new(arena, WaveGrid.For(arena, 100.0 * Count, 1)),
            [.. Enumerable.Range(0, Count).Select(_ => arena.RandomPoint(dice))]
        );
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Bench.Steps)]
    public double PlainStep() => plain.Relax();

    [Benchmark(OperationsPerInvoke = Bench.Steps)]
    public double GeodesicStep() => warped.Relax();

    [Benchmark]
    public void Waves() => cells.Split(centres, default);
}
