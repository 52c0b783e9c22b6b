using Agopec.Core.Metrics;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Ground;

namespace Agopec.Core.Tests;

/// <summary>The graph and the table of sites, each against a plain search.</summary>
public class GroundPartTests
{
    private const int Count = 30;

    private static readonly Problem Roads = MadeGround.Roads(100) with { Count = Count };

    private static readonly SearchGround Ground = Metric.For(Roads).Ground!;

    public static TheoryData<string> Questions => [.. Problems.Keys];

    private static Dictionary<string, Problem> Problems =>
        new()
        {
            ["radius"] = MadeGround.Roads(50) with { Count = 12, Gap = 1, Margin = 0.5 },
            ["count"] = MadeGround.LandCover(40) with { Radius = 25 },
            ["points"] = MadeGround.Terrain(40) with { Count = 8, Points = true, Fixed = [new(20, 20)] },
            ["covering"] = MadeGround.Roads(40) with { Count = 6, Cover = true },
            ["fewest"] = MadeGround.Terrain(30) with { Radius = 12, Cover = true },
        };

    [Fact]
    public void A_wave_has_the_times_of_a_search_with_a_heap()
    {
        var graph = Ground.Graph(Count, default);
        var source = graph.Nodes.At(17, 23);
        var wave = new GroundWave(graph);
        wave.Offer(source, 0);

        wave.Run();

        Assert.Equal(PlainTimes(graph, source), wave.Times);
    }

    [Fact]
    public void A_row_is_close_to_a_whole_wave_although_landmarks_cut_its_own_short()
    {
        var ground = Ground.ForSites(Count, default);
        var table = ground.Table(ground.HopedRadius(Count), Ground.SiteStep(Count), Count).Sites;
        var reader = new TableReader(table);
        Assert.NotEmpty(table.Landmarks.Nodes);

        foreach (var site in table.Grid.Sites.Where((_, index) => index % 211 == 0))
        {
            var times = PlainTimes(table.Graph, table.Grid.Nodes[site]);
            foreach (var other in table.Grid.Sites)
            {
                var excess =
                    reader[site].TicksTo(other) / table.TicksPerTime
                    - Math.Min(times[table.Grid.Nodes[other]], table.Horizon);
                Assert.InRange(excess / table.Horizon, -1e-3, 0.015);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Questions))]
    public void A_run_that_moves_to_another_process_at_each_step_ends_with_the_same_bits(string question)
    {
        var plan = new RunPlan(Method.Refined, Seed: 3, Index: 1);
        var whole = new Run(new(Problems[question]), plan);
        whole.Continue(default);

        // The second instance has none of the first one's rows, and each of its runs none of the earlier one's buffers.
        var instance = new Instance(Problems[question]);
        var state = new RunState();
        while (!state.Done)
        {
            var resumed = new Run(instance, plan, state);
            resumed.Advance(default);
            state = resumed.State;
        }

        Assert.Equal(whole.State.Best!.Centres, state.Best!.Centres);
    }

    [Fact]
    public void The_rows_of_a_sweep_share_their_ground_and_keep_their_results()
    {
        var problem = Problems["radius"];
        var first = new Instance(problem with { Count = 13 });
        new Run(first, new(Method.Refined, 1, 0)).Continue(default);
        var sharing = new Instance(problem);
        sharing.Metric.ShareGroundOf(first.Metric);
        var run = new Run(sharing, new(Method.Refined, 1, 0));

        run.Continue(default);

        Assert.Same(first.Metric.Ground, sharing.Metric.Ground);
        Assert.Equal(new Solver(problem).Run(0).Centers, run.State.Best!.Centres);
    }

    private static float[] PlainTimes(GroundGraph graph, int source)
    {
        var times = new float[graph.Nodes.Count];
        Array.Fill(times, float.PositiveInfinity);
        var queue = new PriorityQueue<int, float>([(source, times[source] = 0)]);
        while (queue.TryDequeue(out var node, out var now))
        {
            for (var slot = 0; slot < GroundGraph.LinksPerNode && now == times[node]; slot++)
            {
                var other = node + (slot / 8 - GraphNodes.Reach) * graph.Nodes.Width + slot % 8 - GraphNodes.Reach;
                var time =
                    now + GroundGraph.Decoded(graph.Links[node * GroundGraph.LinksPerNode + slot], graph.LeastBits[0]);
                if (time < graph.LongestTime && time < times[other])
                    queue.Enqueue(other, times[other] = time);
            }
        }

        return times;
    }
}
