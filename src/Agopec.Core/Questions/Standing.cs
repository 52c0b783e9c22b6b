namespace Agopec;

/// <summary>How far the search has gone with an answer. The answer itself is verified in every case.</summary>
public enum Standing
{
    /// <summary>No run has ended yet, so more time is likely to give a much better answer.</summary>
    First,

    /// <summary>The study has few runs, or has lately gained.</summary>
    Improving,

    /// <summary>Of at least eight runs, the later half has gained nothing, or three independent starts agree.</summary>
    Settled,

    /// <summary>It reaches its bound, so no answer is better.</summary>
    Proved,
}

/// <summary>The rule for a <see cref="Standing"/>, and its words.</summary>
internal static class Standings
{
    /// <summary>With fewer runs than this, a lack of gains says nothing.</summary>
    private const int LeastRuns = 8;

    /// <summary>An answer is settled if this many independent starts reach it.</summary>
    private const int AgreeingStarts = 3;

    /// <param name="isProved">Whether the answer reaches its bound.</param>
    /// <param name="runs">The runs that have ended.</param>
    /// <param name="lastGain">The run that made the last gain; null if that is not known.</param>
    /// <param name="bestHits">The independent starts that reached the answer.</param>
    public static Standing Of(bool isProved, long runs, long? lastGain, long bestHits) =>
        isProved ? Standing.Proved
        : runs == 0 ? Standing.First
        : runs >= LeastRuns && (bestHits >= AgreeingStarts || lastGain < runs / 2) ? Standing.Settled
        : Standing.Improving;

    public static string InWords(this Standing standing) =>
        standing switch
        {
            Standing.First => "a quick first answer: no run has ended yet, so give it more time",
            Standing.Improving => "still improving: more time may give a better answer",
            Standing.Settled => "settled: further runs have found nothing better",
            _ => "proved: no answer is better",
        };
}
