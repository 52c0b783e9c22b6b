using System.Globalization;
using Agopec.Core.Questions;
using Agopec.Core.Search.Ground;

namespace Agopec.Benchmarks;

/// <summary>
/// The times from one place to all cells of a raster, beside scikit-fmm and GRASS's r.cost where they are installed.
/// Debian's packages are python3-scikit-fmm and grass-core.
/// </summary>
internal static class WaveSpeeds
{
    private const int Side = 1000;
    private const int Repeats = 5;

    /// <summary>Reads the costs, and prints the least seconds that a march from the middle takes.</summary>
    private const string FastMarching = """
        import sys, timeit, numpy, skfmm
        speeds = 1 / numpy.loadtxt(sys.argv[1], skiprows=6)
        front = numpy.ones_like(speeds)
        front[len(front) // 2, len(front) // 2] = -1
        print(min(timeit.repeat(lambda: skfmm.travel_time(front, speeds), number=1, repeat=3)))
        """;

    /// <summary>
    /// Prints the seconds of r.cost in 16 directions, with its reading and writing of GRASS's own files.
    /// </summary>
    private const string CostSurface = """
        r.in.ascii --quiet input="$1" output=costs && g.region raster=costs
        began=$(date +%s%N)
        r.cost --quiet -k input=costs output=times start_coordinates=500,500 memory=2000
        echo "$(( $(date +%s%N) - began ))e-9"
        """;

    public static async Task Run()
    {
        var problem = MadeGround.LandCover(Side) with { Count = 20 };
        var ground = new Instance(problem).Metric.Ground!;
        var linking = await Bench.Seconds(() => Task.FromResult(ground.Graph(20, default)));
        var graph = ground.Graph(20, default);
        var wave = new GroundWave(graph);
        var least = double.PositiveInfinity;
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            wave.Reset();
            wave.Offer(graph.Paths.Region.Bounds.Centre);
            least = Math.Min(
                least,
                await Bench.Seconds(() =>
                {
                    wave.Run();
                    return Task.CompletedTask;
                })
            );
        }

        Console.WriteLine(
            $"a wave in 32 directions: {wave.Reached.Length / least / 1e6:F1} million cells a second, after {linking:F1} s to link the graph once"
        );

        using var space = new Workspace();
        var rows = string.Join('\n', problem.Speed.Raster!.Values.Chunk(Side).Select(row => string.Join(' ', row)));
        var costs = space.Write(
            "costs.asc",
            $"north: {Side}\nsouth: 0\neast: {Side}\nwest: 0\nrows: {Side}\ncols: {Side}\n{rows}\n"
        );
        await Peer("scikit-fmm", "/usr/bin/python3", space.Write("march.py", FastMarching), costs);
        await Peer(
            "r.cost -k",
            "grass",
            "--tmp-location",
            "XY",
            "--exec",
            "sh",
            space.Write("cost.sh", CostSurface),
            costs
        );
    }

    private static async Task Peer(string name, params string[] command)
    {
        try
        {
            using var peer = await Child.Run(command);
            var seconds = double.Parse(peer.Lines[^1], CultureInfo.InvariantCulture);
            Console.WriteLine($"{name}: {Side * Side / seconds / 1e6:F1} million cells a second");
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            Console.WriteLine($"{name} did not run: {fault.Message}");
        }
    }
}
