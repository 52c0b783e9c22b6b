using Agopec.Silo.Runs;

namespace Agopec.Silo.Tests;

public class FairShareTests
{
    private readonly ManualClock clock = new();

    [Fact]
    public void A_new_study_takes_half_the_threads_of_a_busy_silo_and_no_more()
    {
        var (share, large) = Serving(threads: 4);
        var moved = Enumerable.Range(0, 4).Select(_ => share.Reserve(large)).OfType<Share>().ToList();
        Assert.Equal(["small", "small"], moved.Select(study => study.Name));
    }

    [Fact]
    public void Studies_take_turns_on_a_single_thread()
    {
        var (share, large) = Serving(threads: 1);
        var small = share.Reserve(large)!;
        share.Ended(large, takenOver: true);
        share.Began(small);
        Assert.Null(share.Reserve(small, FairShare.Turn / 2));
        Assert.Same(large, share.Reserve(small, FairShare.Turn));
    }

    [Fact]
    public void A_study_with_nothing_to_give_is_left_alone_for_a_moment()
    {
        var (share, large) = Serving(threads: 2);
        share.Unreserve(share.Reserve(large)!, large);
        Assert.Null(share.Reserve(large));
        clock.Advance(1);
        Assert.NotNull(share.Reserve(large));
    }

    [Fact]
    public void A_silo_that_declines_a_studys_runs_rests_from_it_longer_each_time()
    {
        var share = new FairShare(clock);
        share.SetStudies(["large"]);
        share.Declined("large");
        share.Declined("large");
        clock.Advance(1.5);
        Assert.Null(share.Reserve());
        clock.Advance(1);
        Assert.NotNull(share.Reserve());
    }

    private (FairShare, Share) Serving(int threads)
    {
        var share = new FairShare(clock);
        share.SetStudies(["large"]);
        var large = Enumerable.Range(0, threads).Select(_ => share.Reserve()!).ToList();
        large.ForEach(share.Began);
        share.SetStudies(["large", "small"]);
        return (share, large[0]);
    }
}
