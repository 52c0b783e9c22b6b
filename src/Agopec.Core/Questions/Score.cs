namespace Agopec.Core.Questions;

/// <summary>
/// How good an answer is, as its <see cref="Question"/> says. A greater score is better: first by its rank, and then by
/// its merit.
/// </summary>
/// <param name="Rank">What its circles count for: their number, or a negative number where fewer are better.</param>
/// <param name="Merit">The measured value, with the sign that makes a greater one better.</param>
internal readonly record struct Score(int Rank, double Merit) : IComparable<Score>
{
    public static bool operator <(Score left, Score right) => left.CompareTo(right) < 0;

    public static bool operator >(Score left, Score right) => left.CompareTo(right) > 0;

    public static bool operator <=(Score left, Score right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Score left, Score right) => left.CompareTo(right) >= 0;

    public int CompareTo(Score other) => (Rank, Merit).CompareTo((other.Rank, other.Merit));
}
