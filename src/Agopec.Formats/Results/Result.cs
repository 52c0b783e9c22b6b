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

    /// <summary>A count that no covering can be below, or a size that no least container can.</summary>
    public double? LowerBound => Problem.LeastSize ?? (Question.SeeksLeast ? Bound : null);

    /// <inheritdoc cref="Question.Bound"/>
    internal int? Bound
    {
        get => Question.Credible(field, Question.Score(Packing.Centers.Count, Packing.Measured));
        init;
    }

    internal Question Question => Question.Of(Problem);

    internal Wording Wording => Wording.Of(Problem, Packing);

    internal Answer Answer => Question.Answer(Wording, Bound);

    internal double DrawnRadius => Question.DrawnRadius(Packing.Radius);

    /// <summary>Each circle's radius, as it is drawn and cut, and its name, which may be empty.</summary>
    internal (double Radius, string Name)[] Circles()
    {
        var (sizes, common) = (Problem.Sizes, DrawnRadius);
        return
        [
            .. Packing.Centers.Select(
                (_, circle) =>
                    (sizes.Count > 0 ? sizes[circle] : common, Problem.Names.Count > 0 ? Problem.Names[circle] : "")
            ),
        ];
    }

    /// <summary>The problem, with a least container at the size that was found.</summary>
    internal Problem SizedProblem => Problem.SizedTo(Packing.Size);

    /// <summary>Whether its contacts are worth showing. The paper's method ends with no true ones.</summary>
    internal bool HasContacts => Question.HasContacts && Method != Agopec.Method.Paper;
}
