namespace Agopec;

/// <summary>Why an <see cref="InputException"/> was thrown.</summary>
public enum Refusal
{
    /// <summary>The input is malformed, unsound or over a limit.</summary>
    Invalid,

    /// <summary>No study or sweep has that name.</summary>
    Missing,

    /// <summary>The name belongs to another problem, or another process is working on the study.</summary>
    Conflict,

    /// <summary>
    /// The store has no room. The same call works once room is made, so a client gives this refusal as the inner
    /// exception of a ClusterUnavailableException.
    /// </summary>
    StoreFull,
}
