using Fractions;

namespace Agopec.Core.Verification;

/// <summary>A point or a vector with rational coordinates.</summary>
internal readonly record struct ExactPoint(Fraction X, Fraction Y)
{
    public Fraction SquaredLength => Dot(this);

    public Point Rounded => new(X.ToDouble(), Y.ToDouble());

    public static ExactPoint operator +(ExactPoint a, ExactPoint b) => new(a.X + b.X, a.Y + b.Y);

    public static ExactPoint operator -(ExactPoint a, ExactPoint b) => new(a.X - b.X, a.Y - b.Y);

    public static ExactPoint operator *(Fraction factor, ExactPoint p) => new(factor * p.X, factor * p.Y);

    public Fraction Dot(ExactPoint other) => X * other.X + Y * other.Y;

    public Fraction Cross(ExactPoint other) => X * other.Y - Y * other.X;
}
