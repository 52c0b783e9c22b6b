namespace Agopec.Core.Questions;

/// <summary>
/// How good an answer is, as its <see cref="Question"/> says. A greater score is better: first by its circles, and then
/// by its radius.
/// </summary>
/// <param name="Fitted">What its circles count for: their number, or a negative number where fewer are better.</param>
/// <param name="Radius">Its radius; negative where a smaller one is better.</param>
internal readonly record struct Score(int Fitted, double Radius) : IComparable<Score>
{
    public static bool operator <(Score left, Score right) => left.CompareTo(right) < 0;

    public static bool operator >(Score left, Score right) => left.CompareTo(right) > 0;

    public static bool operator <=(Score left, Score right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Score left, Score right) => left.CompareTo(right) >= 0;

    public int CompareTo(Score other) => (Fitted, Radius).CompareTo((other.Fitted, other.Radius));
}
