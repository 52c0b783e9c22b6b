using System.Text.Json.Serialization;
using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec.Silo.Storage;

// These records are part of the stored format, like those in StoredForms.cs.

/// <summary>A sweep. Its problem is the <see cref="StudyDefinition"/> under its id, and its rows are studies.</summary>
internal sealed record SweepHead(string Id, string Name, Method Method, long Seed, bool Independent)
{
    public StudyState State { get; init; }

    /// <summary>Whether it was cancelled, and some of its studies may still be running.</summary>
    public bool Cancelling { get; init; }

    /// <summary>In rising order of count.</summary>
    public required StoredRow[] Rows { get; init; }

    /// <summary>The last extension that was applied.</summary>
    public Guid? Extension { get; init; }

    /// <summary>Whether its studies may go on with another version of the solver.</summary>
    public bool AcceptsSolver { get; init; }

    /// <summary>The width of its rows' studies; null for the default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Width { get; init; }

    /// <summary>Rises with every write.</summary>
    public long Version { get; init; }

    /// <summary>The family of its rows' question. A head of any but the first has format 2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Goal Goal { get; init; }

    /// <summary>The format that its problem needs. It is 0 in a head that version 3 or an earlier one wrote.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int ProblemFormat { get; init; }

    /// <summary>The oldest format whose readers understand it.</summary>
    [JsonIgnore]
    public int Format => Math.Max(Math.Max(Question.Format, ProblemFormat), Width is null ? 0 : Records.WidthFormat);

    /// <summary>What each row asks, but for its count.</summary>
    [JsonIgnore]
    public Question Question => Question.Of(Goal, count: null, wantedRadius: null);
}

/// <summary>One count of a sweep.</summary>
internal sealed record StoredRow(int Count, StudyLimits Limits, RowStage Stage = RowStage.OwnRuns)
{
    public double? Radius { get; init; }

    /// <summary>The counts whose packings last bettered its radius.</summary>
    public int[]? SeededBy { get; init; }

    /// <summary>Why it cannot go on until the sweep is resumed.</summary>
    public RowStop? Stop { get; init; }
}

/// <summary>A row whose study was cancelled or failed.</summary>
internal sealed record RowStop(StudyState State, string Cause);
