using Agopec.Silo.Studies;

namespace Agopec.Silo.Runs;

/// <summary>How a run's time on a silo ended, and so what is left to tell its coordinator.</summary>
internal abstract record RunOutcome
{
    public abstract Task Tell(IRunCoordinator coordinator, RunId run);

    /// <summary>It has been handed in, or is not wanted. Nothing is left to tell.</summary>
    public sealed record Settled : RunOutcome
    {
        public override Task Tell(IRunCoordinator coordinator, RunId run) => Task.CompletedTask;
    }

    /// <summary>Its state is saved, for any silo to go on from.</summary>
    public sealed record SetAside : RunOutcome
    {
        public override Task Tell(IRunCoordinator coordinator, RunId run) => coordinator.Release(run);
    }

    /// <summary>This silo cannot compute it, though another may.</summary>
    public sealed record Declined(string Silo, string Cause) : RunOutcome
    {
        public override Task Tell(IRunCoordinator coordinator, RunId run) => coordinator.Decline(run, Cause, Silo);
    }

    /// <summary>It threw.</summary>
    public sealed record Failed(string Silo, string Cause) : RunOutcome
    {
        public override Task Tell(IRunCoordinator coordinator, RunId run) => coordinator.Fail(run, Silo, Cause);
    }
}
