using Agopec.Core.Questions;

namespace Agopec;

/// <summary>A packing, the problem that it answers, and how it was found.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Packing">The packing, as the verifier measured it.</param>
public sealed record Result(Problem Problem, Packing Packing)
{
    /// <summary>The search that found it.</summary>
    public Method? Method { get; init; }

    /// <summary>The seed of its study.</summary>
    public long? Seed { get; init; }

    /// <summary>The index of the run that found it; null if no run of its study did.</summary>
    public long? Run { get; init; }

    /// <summary>The version of Agopec that found it.</summary>
    public string? Version { get; init; }

    /// <summary>When the problem asks how many circles fit: a count that no packing can exceed.</summary>
    public int? UpperBound
    {
        get => Question.SeeksLeast ? null : Bound;
        init => Bound = value;
    }

    /// <summary>When it asks how few circles cover: a count that no covering can be below.</summary>
    public int? LowerBound => Question.SeeksLeast ? Bound : null;

    /// <inheritdoc cref="Question.Bound"/>
    internal int? Bound
    {
        get => Question.Credible(field, Question.Score(Packing.Centers.Count, Packing.Radius));
        init;
    }

    internal Question Question => Question.Of(Problem);

    internal Wording Wording => Wording.Of(Problem, Packing);

    internal Answer Answer => Question.Answer(Wording, Bound);

    internal double DrawnRadius => Question.DrawnRadius(Packing.Radius);

    /// <summary>Whether its contacts are worth showing. The paper's method ends with no true ones.</summary>
    internal bool HasContacts => Question.HasContacts && Method != Agopec.Method.Paper;
}
