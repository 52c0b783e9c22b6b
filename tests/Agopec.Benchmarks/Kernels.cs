using Agopec.Core.Problems;
using Agopec.Core.Waves;
using BenchmarkDotNet.Attributes;

namespace Agopec.Benchmarks;

[MemoryDiagnoser, InProcess]
public class Kernels
{
    private Bench plain = null!;
    private Bench warped = null!;
    private DirichletCells cells = null!;
    private Point[] centres = [];

    [Params(100, 1000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var arena = new Arena(KnownField.All["warped"].Problem);
        var random = new SeededRandom(1);
        plain = new(new(Shape.Circle(0, 0, 1)), Count);
        warped = new(arena.Problem, Count);
        cells = new(
            arena,
            new WaveGrids(arena).For(Count, new(LeastNodes: 0, NodesPerCircle: 100, FeaturesPerStep: 1))
        );
        centres = [.. Enumerable.Range(0, Count).Select(_ => arena.RandomPoint(random))];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Bench.Steps)]
    public double PlainStep() => plain.Relax();

    [Benchmark(OperationsPerInvoke = Bench.Steps)]
    public double GeodesicStep() => warped.Relax();

    [Benchmark]
    public void Waves() => cells.Split(centres, default);
}
