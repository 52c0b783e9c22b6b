using Agopec.Core.Distance.Waves;
using Agopec.Core.Metrics;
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
        var domain = Metric.For(KnownField.All["warped"].Problem).Domain;
        var random = new SeededRandom(1);
        plain = new(new(Shape.Circle(0, 0, 1)), Count);
        warped = new(domain.Problem, Count);
        cells = new(
            domain,
            new WaveGrids(domain).For(Count, new(LeastNodes: 0, NodesPerCircle: 100, FeaturesPerStep: 1))
        );
        centres = [.. Enumerable.Range(0, Count).Select(_ => domain.RandomPoint(random))];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Bench.Steps)]
    public double PlainStep() => plain.Relax();

    [Benchmark(OperationsPerInvoke = Bench.Steps)]
    public double GeodesicStep() => warped.Relax();

    [Benchmark]
    public void Waves() => cells.Split(centres, default);
}
