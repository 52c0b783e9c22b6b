using Agopec.Contracts;

namespace Agopec.Silo.Tests;

/// <summary>Calls that cross each other, in an order that is drawn from a seed.</summary>
public class InterleavingTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    /// <summary>A study that has not ended this long after its limit is taken to hang.</summary>
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(45);

    private readonly AgopecClient client = cluster.Client;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Every_study_ends_however_limits_resumptions_cancels_and_deletions_fall(ulong seed)
    {
        var random = new SeededRandom(seed);
        var name = $"interleaved {seed}";
        var problem = KnownField.Square with { Count = 20, Holes = [Shape.Circle(0.3, 0.4, 0.1)] };
        TimeSpan Moment() => TimeSpan.FromSeconds(random.Between(0.01, 0.15));
        Task Submit() => client.SubmitAsync(problem, new() { Name = name, Time = Moment() });

        await Submit();
        for (var step = 0; step < 30; step++)
        {
            await Task.Delay(Moment() * random.Below(2));
            switch (random.Below(5))
            {
                case 0:
                    await client.CancelAsync(name);
                    break;
                case 1:
                    await client.DeleteAsync(name);
                    await Submit();
                    break;
                case 2:
                    await client.ResumeAsync(name, moreTime: Moment());
                    break;
                default:
                    await client.ResumeAsync(name, moreTime: Moment());
                    await Ends(name);
                    break;
            }
        }
        await Ends(name);
    }

    /// <summary>The second problem is the smaller square, which the offered centres lie outside of.</summary>
    [Fact]
    public async Task A_packing_that_was_offered_to_a_deleted_study_does_not_reach_its_namesake()
    {
        const string name = "namesake";
        const int across = 120;
        var large = new Problem(Shape.Rectangle(0, 0, 100, 100)) { Radius = 0.4 };
        var small = KnownField.Square with { Count = 2 };
        var grid = Enumerable
            .Range(0, across * across)
            .Select(k => 100.0 / across * new Point(k % across + 0.5, k / across + 0.5));
        await client.SubmitAsync(large, new() { Name = name, Runs = 1 });
        await client.CancelAsync(name);

        var grain = cluster.Grains.GetGrain<IStudyGrain>(name);
        var offers = Task.WhenAll(Enumerable.Range(0, 8).Select(_ => grain.Offer(Incumbent.Flatten(grid))));
        await client.DeleteAsync(name);
        await client.SubmitAsync(small, new() { Name = name, Runs = 1 });
        await ((Task)offers).ContinueWith(_ => { }, TaskScheduler.Default);
        await Ends(name);
        Assert.Equal(2, (await client.GetResultAsync(name))!.Packing.Centers.Count);
    }

    private async Task Ends(string name)
    {
        using var patience = new CancellationTokenSource(Hang);
        await client.WatchAsync(name, patience.Token).CountAsync(patience.Token);
        Assert.NotEqual(StudyState.Running, (await client.GetStatusAsync(name)).State);
    }
}
