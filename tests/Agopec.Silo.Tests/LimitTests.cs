using Agopec.Contracts;

namespace Agopec.Silo.Tests;

public class LimitTests
{
    private const double Hour = 3600;

    [Theory]
    [InlineData(StudyState.Running, 0.5, 9)]
    [InlineData(StudyState.Cancelled, 0.5, 1.5)]
    [InlineData(StudyState.Completed, 8.25, 9.25)]
    public void An_hour_more_for_a_study_of_eight(StudyState state, double hoursDone, double hoursInAll)
    {
        var study = Study(new(null, 8 * Hour, null)) with
        {
            State = state,
            Elapsed = TimeSpan.FromHours(hoursDone),
            RunsActive = 0,
        };
        Assert.Equal(hoursInAll * Hour, StudyLimits.Resumed(study, null, TimeSpan.FromHours(1)).Seconds);
    }

    [Fact]
    public void Neither_resuming_nor_submitting_again_ends_a_study_at_work_sooner()
    {
        var limits = Gen.Select(
            Gen.Long[1, 9].Nullable(),
            Property.Between(1, 9).Nullable(),
            Property.Between(1, 9).Nullable(),
            (runs, seconds, target) => new StudyLimits(runs, seconds, target)
        );
        Gen.Select(limits.Where(own => own != StudyLimits.None), limits)
            .Holds(
                drawn =>
                {
                    var study = Study(drawn.Item1);
                    var own = StudyLimits.Of(study);
                    var given = drawn.Item2;
                    var moreTime = given.Seconds is { } seconds ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
                    AssertNoSooner(own, own.RaisedTo(given).Sparing(study));
                    AssertNoSooner(own, StudyLimits.Resumed(study, given.Runs + (own.Runs ?? 0), moreTime));
                },
                count: 2000
            );

        static void AssertNoSooner(StudyLimits before, StudyLimits after)
        {
            Assert.NotEqual(StudyLimits.None, after);
            Assert.True(after.Runs is null || after.Runs >= before.Runs);
            Assert.True(after.Seconds is null || after.Seconds >= before.Seconds);
            Assert.True(after.Target is null || after.Target >= before.Target);
        }
    }

    private static StudyStatus Study(StudyLimits limits) =>
        new()
        {
            RunsActive = 1,
            RunLimit = limits.Runs,
            TimeLimit = limits.Seconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Target = limits.Target,
        };
}
