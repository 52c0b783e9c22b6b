using Agopec.Benchmarks;
using BenchmarkDotNet.Running;

(string Usage, Func<string[], Task> Run)[] benchmarks =
[
    ("kernels                       BenchmarkDotNet on a search step and a wave", rest =>
        Task.FromResult(BenchmarkRunner.Run<Kernels>(args: rest))
    ),
    ("steps                         the cost of a search step, by n, metric and vector width", StepCosts.Run),
    ("processes                     start-up, memory, two workers, and a fine coast", _ => Processes.Run()),
    ("accuracy                      the verifier against three closed forms", _ => Accuracy.Run()),
    ("gap PROBLEM N RADIUS SECONDS  gap and time to a known radius, over five seeds, on one core", TimeToTarget.Run),
    ("cooperation PROBLEM N RADIUS SECONDS SEEDS    cooperating runs against independent ones", Cooperating.Run),
    ("ground    scattered land against a greedy pass, a road network, and verifying on a raster", _ => Ground.Run()),
    ("rasters                       the radius against time on rasters, and the speed of a wave", _ => Rasters.Run()),
    ("waves                         only the speed of a wave, beside scikit-fmm and r.cost", _ => WaveSpeeds.Run()),
    ("growth [WORD...]              seconds and memory to a first answer, as the job grows", Growth.Run),
    ("cover                         coverings beside the plain iteration, and the cost of a step", _ => Covers.Run()),
    ("sizes                         the least disc for a list, beside a greedy placement", _ => SizeLists.Run()),
    ("reach                         the demand that is reached, beside a greedy choice", _ => Siting.Reach()),
    ("rows                          the points in rows, beside a plain sweep", _ => Siting.Rows()),
    ("scaling PROBLEM SECONDS WORK SEED,... THREADS...    how much sooner a simulated cluster is", Scaling.Run),
    ("cluster                       scaling, overhead, throughput, latency and recovery", _ => ClusterCosts.Run()),
    ("distant PROBESECONDS...       eight silos with 20 ms between them; it needs root", DistantSilos.Run),
    ("viewers                       what 100 viewers of the web page cost a study", _ => Viewers.Run()),
    ("endurance MINUTES             n = 3000, with a silo killed every three minutes", Endurance.Run),
];
if (args.Length > 0 && Array.Find(benchmarks, benchmark => benchmark.Usage.Split(' ')[0] == args[0]).Run is { } run)
{
    await run(args[1..]);
    return 0;
}

Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine(benchmark.Usage));
return 2;
