using Agopec.Client;
using Agopec.Contracts;
using StackExchange.Redis;

namespace Agopec.Silo.Tests;

public class OutageTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    public static TheoryData<string, int, int> Timeouts =>
        new()
        {
            { "", 3000, 10_000 },
            { ",connectTimeout=20000,asyncTimeout=60000", 20_000, 60_000 },
            { ",syncTimeout=45000", 3000, 45_000 },
        };

    [Fact]
    public async Task An_outage_is_tried_again_and_an_error_in_the_program_is_not()
    {
        Queue<Exception> faults = new([
            new TimeoutException(),
            new RedisException("down"),
            new InvalidOperationException("Attempt to access an invalid activation: [Activation: S127.0.0.1]"),
            new Polly.Timeout.TimeoutRejectedException(),
            new InsufficientMemoryException(),
            new KeyNotFoundException(),
            new TimeoutException(),
        ]);
        await Assert.ThrowsAsync<KeyNotFoundException>(() =>
            Retry.Call<bool>(() => throw faults.Dequeue(), Retry.Quick, null, default)
        );
        Assert.Single(faults);
    }

    [Fact]
    public async Task An_error_in_a_grain_reaches_its_caller_at_once_with_its_stack()
    {
        var study = cluster.Grains.GetGrain<IStudyGrain>("unsound");
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            Retry.Call(() => study.Submit(null!), Retry.Slow, null, default)
        );
        Assert.Contains("StudyChecker", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Timeouts))]
    public void A_users_timeouts_for_redis_stand(string given, int connect, int command)
    {
        var options = RedisAccess.Options(new("test", $"127.0.0.1:1{given}"));
        Assert.Equal((connect, command), (options.ConnectTimeout, options.AsyncTimeout));
    }
}
