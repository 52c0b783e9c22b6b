using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;

namespace Agopec.Silo.Studies;

/// <summary>
/// A study's coordinator as silos and run grains see it. Every call may be repeated, and may come late.
/// </summary>
[Alias("agopec.run-desk")]
internal interface IRunCoordinator : IGrainWithStringKey
{
    /// <summary>A run for a free thread; null if there is none to give.</summary>
    /// <param name="solverVersion">The silo's solver.</param>
    /// <param name="silo">The silo's name. One of version 2 sends none.</param>
    /// <param name="atOnce">
    /// Whether other studies may have work, so that the thread should not wait for this one.
    /// </param>
    [Alias("lease")]
    Task<Lease?> Lease(int solverVersion, string? silo, bool atOnce);

    /// <summary>A long poll that keeps a lease alive. It answers early when the run should stop.</summary>
    [Alias("attend")]
    Task<Orders> Renew(RunId run, string? silo);

    /// <summary>Puts forward a run's best so far.</summary>
    [Alias("report")]
    Task Report(RunId run, Found found);

    /// <summary>Returns once the run is stored as finished.</summary>
    [Alias("finish")]
    Task Finish(RunId run, Found found, string silo, double seconds);

    /// <summary>Gives an unfinished run back.</summary>
    [Alias("release")]
    Task Release(RunId run);

    [Alias("fail")]
    Task Fail(RunId run, string silo, string cause);

    /// <summary>Gives back a run that this silo cannot compute, though another may.</summary>
    [Alias("decline")]
    Task Decline(RunId run, string cause, string? silo);
}

[GenerateSerializer, Immutable, Alias("agopec.run-id")]
internal sealed record RunId(string Study, long Index, int Solver)
{
    /// <summary>Its grain's key. Silos of different solver versions never share a grain.</summary>
    public string Key => $"{Study}-{Index}-{Solver}";
}

[GenerateSerializer, Immutable, Alias("agopec.lease")]
internal sealed record Lease(
    string Name,
    RunId Run,
    Method Method,
    long Seed,
    Orders Orders,
    InheritanceMessage? Inheritance = null
);

/// <summary>
/// An <see cref="InheritancePlan"/> as it is sent. A run that has one sends its centres back, for the elite.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.lineage")]
internal sealed record InheritanceMessage(int Kind, long[] Parents, long Family, double CutoffMerit, double BestMerit)
{
    public static InheritanceMessage? Of(InheritancePlan? plan) =>
        plan is null ? null : new((int)plan.Kind, plan.Parents, plan.Family, plan.CutoffMerit, plan.BestMerit);

    public InheritancePlan ToPlan() => new((InheritanceKind)Kind, Parents, Family, CutoffMerit, BestMerit);
}

/// <summary>
/// Whether to go on, and the incumbent's count and measured value: a packing below that need not be sent.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.orders")]
internal sealed record Orders(Order Order, Found? Incumbent);

internal enum Order
{
    Continue,

    /// <summary>The study is ending: hand in the best that can be had now.</summary>
    Conclude,

    /// <summary>The run is not wanted: it is finished, or its study is gone.</summary>
    Abandon,

    /// <summary>The study is ending: save the run's state, and hand in only what it has found already.</summary>
    SetAside,
}

/// <summary>A packing; its centres are left out when it cannot become the incumbent.</summary>
[GenerateSerializer, Immutable, Alias("agopec.found")]
internal sealed record Found(int Count, double Measured, double[]? Centres = null, long? Family = null);
