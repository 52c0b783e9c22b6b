namespace Agopec.Core.Basics;

/// <summary>The range from which a tuned number is drawn.</summary>
internal readonly record struct ValueRange(double Low, double High);
